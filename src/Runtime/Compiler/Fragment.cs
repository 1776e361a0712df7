namespace OrmGen.Internal;

internal enum FragmentKind
{
    /// <summary>A table's column, which an index may cover and which another program may have written.</summary>
    Column,

    /// <summary>A value from the application, in exactly the provider's own format.</summary>
    Parameter,

    /// <summary>A call, or anything else that needs no parentheses.</summary>
    Atom,

    /// <summary>An operation that binds more tightly than AND.</summary>
    Operation,

    Junction,
}

/// <summary>A column, and the alias of its table.</summary>
internal sealed record ColumnOrigin(string Alias, ColumnMapping Column);

/// <summary>A piece of SQL with its type. In an interpolated string it brings the parentheses that it needs.</summary>
internal sealed record Fragment(string Text, Storage Storage, FragmentKind Kind)
{
    /// <summary>Set for a value that is read as text but compared as another type.</summary>
    public OwnForm? Own { get; init; }

    /// <summary>For a column of one of the engine's own types, the bare column and that type, in which a dialect may compare it.</summary>
    public (string Text, string Type)? Native { get; init; }

    /// <summary>Set for a column that a query names.</summary>
    public ColumnOrigin? Origin { get; init; }

    /// <summary>Wraps text from a dialect.</summary>
    public static Fragment Of(string text, Storage storage) => new(text, storage, IsOneCall(text) ? FragmentKind.Atom : FragmentKind.Operation);

    public override string ToString() => Kind is FragmentKind.Operation or FragmentKind.Junction ? $"({Text})" : Text;

    private static bool IsOneCall(string text)
    {
        var open = text.IndexOf('(');
        if (open < 0 || !text.Take(open).All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
        {
            return false;
        }

        var (depth, quote) = (0, '\0');
        for (var i = open; i < text.Length; i++)
        {
            var c = text[i];
            quote = quote == c ? '\0' : quote == '\0' && c is '\'' or '"' ? c : quote;
            depth += quote != '\0' ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
            if (depth == 0)
            {
                return i == text.Length - 1;
            }
        }

        return false;
    }
}
