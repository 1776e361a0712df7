using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace OrmGen.Infrastructure;

/// <summary>The values that a view of a database was given for its boundary scopes. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScopeValues
{
    internal static readonly ScopeValues None = new([]);

    private readonly object[] _latestFirst;

    private ScopeValues(object[] latestFirst) => _latestFirst = latestFirst;

    /// <summary>Finds the value that was given last among those of a type.</summary>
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

        value = default;
        return false;
    }

    internal ScopeValues With(object value) => new([value, .. _latestFirst]);
}
