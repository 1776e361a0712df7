using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace OrmGen.Infrastructure;

/// <summary>The values that a view of a database was given for its boundary scopes. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScopeValues
{
    private readonly object[] _latestFirst;
    private readonly Func<IServiceProvider, object?>[] _sources;
    private readonly IServiceProvider? _services;

    internal ScopeValues(object[] latestFirst, Func<IServiceProvider, object?>[] sources, IServiceProvider? services) =>
        (_latestFirst, _sources, _services) = (latestFirst, sources, services);

    /// <summary>Finds the value that was given last among those of a type, or else one from the caller's services.</summary>
    public bool TryGet<T>([MaybeNullWhen(false)] out T value)
    {
        foreach (var candidate in _latestFirst)
        {
            if (candidate is T match)
            {
                value = match;
                return true;
            }
        }

        foreach (var source in _services is null ? [] : _sources)
        {
            if (source(_services!) is T match)
            {
                value = match;
                return true;
            }
        }

        value = default;
        return false;
    }

    internal ScopeValues With(object value) => new([value, .. _latestFirst], _sources, _services);

    internal ScopeValues From(IServiceProvider services) => new(_latestFirst, _sources, services);
}
