using System.Runtime.CompilerServices;

namespace OrmGen;

public abstract partial class Database
{
    /// <summary>Runs a hook at an event of every model, after the model's own, or at a connection event.</summary>
    /// <returns>An object whose disposal removes the hook.</returns>
    [OverloadResolutionPriority(2)]
    public IDisposable AddHook(On on, Func<HookContext, Task> hook) => Core.Hooks.Add(null, on, hook);

    /// <inheritdoc cref="AddHook(On, Func{HookContext, Task})"/>
    [OverloadResolutionPriority(1)]
    public IDisposable AddHook(On on, Func<HookContext, ValueTask> hook) => AddHook(on, Asynchronous(hook));

    /// <inheritdoc cref="AddHook(On, Func{HookContext, Task})"/>
    public IDisposable AddHook(On on, Action<HookContext> hook) => AddHook(on, Asynchronous(hook));

    internal static Func<HookContext, Task> Asynchronous(Func<HookContext, ValueTask> hook)
    {
        ArgumentNullException.ThrowIfNull(hook);
        return context => hook(context).AsTask();
    }

    internal static Func<HookContext, Task> Asynchronous(Action<HookContext> hook)
    {
        ArgumentNullException.ThrowIfNull(hook);
        return context =>
        {
            hook(context);
            return Task.CompletedTask;
        };
    }
}

public sealed partial class Table<TModel, TColumns>
{
    /// <summary>Runs a hook at an event of this model, on this database and all its views, after the model's own.</summary>
    /// <returns>An object whose disposal removes the hook.</returns>
    [OverloadResolutionPriority(2)]
    public IDisposable AddHook(On on, Func<HookContext, Task> hook) => Database.Core.Hooks.Add(_model, on, hook);

    /// <inheritdoc cref="AddHook(On, Func{HookContext, Task})"/>
    [OverloadResolutionPriority(1)]
    public IDisposable AddHook(On on, Func<HookContext, ValueTask> hook) => AddHook(on, Database.Asynchronous(hook));

    /// <inheritdoc cref="AddHook(On, Func{HookContext, Task})"/>
    public IDisposable AddHook(On on, Action<HookContext> hook) => AddHook(on, Database.Asynchronous(hook));

    /// <summary>Runs a hook with the object, at an event that is about one.</summary>
    /// <returns>An object whose disposal removes the hook.</returns>
    [OverloadResolutionPriority(2)]
    public IDisposable AddHook(On on, Func<TModel, HookContext, Task> hook)
    {
        ArgumentNullException.ThrowIfNull(hook);
        return AddHook(AboutOne(on), context => hook((TModel)context.Model!, context));
    }

    /// <inheritdoc cref="AddHook(On, Func{TModel, HookContext, Task})"/>
    [OverloadResolutionPriority(1)]
    public IDisposable AddHook(On on, Func<TModel, HookContext, ValueTask> hook)
    {
        ArgumentNullException.ThrowIfNull(hook);
        return AddHook(AboutOne(on), context => hook((TModel)context.Model!, context));
    }

    /// <inheritdoc cref="AddHook(On, Func{TModel, HookContext, Task})"/>
    public IDisposable AddHook(On on, Action<TModel, HookContext> hook)
    {
        ArgumentNullException.ThrowIfNull(hook);
        return AddHook(AboutOne(on), context => hook((TModel)context.Model!, context));
    }

    private On AboutOne(On on) => on <= On.AfterFind ? on : throw new ArgumentException($"{on} is not about one {_model.Name}. Use a hook that takes only the context.", nameof(on));
}
