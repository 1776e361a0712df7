namespace OrmGen.Internal;

/// <summary>The hooks that were added to one database. It is read far more often than changed, so it is copied on change.</summary>
internal sealed class HookRegistry
{
    private readonly Lock _sync = new();
    private Entry[] _entries = [];

    public static long MaskOf(params ReadOnlySpan<On> events)
    {
        var mask = 0L;
        foreach (var on in events)
        {
            mask |= 1L << (int)on;
        }

        return mask;
    }

    /// <summary>Whether the model or the database has a hook for any of the events.</summary>
    public bool Has(ModelMapping? model, long events)
    {
        foreach (var entry in _entries)
        {
            if (entry.AppliesTo(model, events))
            {
                return true;
            }
        }

        return model is not null && (model.HookEvents & events) != 0;
    }

    public IDisposable Add(ModelMapping? model, On on, Func<HookContext, Task> hook)
    {
        ArgumentNullException.ThrowIfNull(hook);
        if (!Enum.IsDefined(on) || (model is not null && on >= On.BeforeConnect))
        {
            throw new ArgumentException($"{on} is not an event of a model. Add a connection hook to the database itself.", nameof(on));
        }

        var entry = new Entry(this, model, new(on, context => new(hook(context))));
        lock (_sync)
        {
            _entries = [.. _entries, entry];
        }

        return entry;
    }

    /// <summary>Runs the model's own hooks, then those added for the model, then those added for all.</summary>
    public async Task RunAsync(On on, HookContext context)
    {
        var (model, events) = (context.Mapping, MaskOf(on));
        var added = _entries.Where(entry => entry.AppliesTo(model, events)).OrderBy(entry => entry.Model is null).Select(entry => entry.Hook);
        foreach (var hook in (model?.Hooks ?? []).Where(hook => (hook.Events & events) != 0).Concat(added))
        {
            context.Event = on;
            await hook.Run(context).ConfigureAwait(false);
        }
    }

    private sealed class Entry(HookRegistry registry, ModelMapping? model, HookMapping hook) : IDisposable
    {
        public ModelMapping? Model => model;

        public HookMapping Hook => hook;

        public bool AppliesTo(ModelMapping? target, long events) => (hook.Events & events) != 0 && (model is null || model == target);

        public void Dispose()
        {
            lock (registry._sync)
            {
                registry._entries = Array.FindAll(registry._entries, entry => entry != this);
            }
        }
    }
}
