using System.Text;

namespace OrmGen;

public static partial class Sql
{
    private const int LongestName = 63;

    /// <summary>A fragment of SQL whose holes become columns or parameters. Its text goes to either engine as written.</summary>
    public static Expr<T> Raw<T>(SqlText sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        var type = SqlTypeRegistry.Get<T>();
        return new(EnumHoles.Marked(UnzonedTimes.Marked(ComparedValues.In(sql.ToNode(type.Storage)))), type);
    }

    /// <summary>Calls a function of the database. Arguments are expressions, or values that become parameters.</summary>
    /// <exception cref="InvalidQueryException">The name is not made of plain identifiers.</exception>
    public static Expr<T> Fn<T>(string name, params ReadOnlySpan<object?> arguments)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!name.Split('.').All(part => part is [not (>= '0' and <= '9'), ..] && part.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')))
        {
            throw new InvalidQueryException($"'{name}' is not a function name. Use letters, digits and underscores, or write the call with Sql.Raw.");
        }

        var call = Unsafe(name + "(");
        for (var i = 0; i < arguments.Length; i++)
        {
            call.AppendLiteral(i == 0 ? "" : ", ");
            call.AppendFormatted(arguments[i]);
        }

        call.AppendLiteral(")");
        return Raw<T>(call);
    }

    /// <summary>A table or column name, quoted, for a hole in raw SQL.</summary>
    public static SqlText Identifier(string name) => new(new IdentifierNode(null, CheckedName(name)));

    /// <summary>A table in a schema, quoted, for a hole in raw SQL.</summary>
    public static SqlText Identifier(string schema, string name) => new(new IdentifierNode(CheckedName(schema), CheckedName(name)));

    /// <summary>Takes a string as SQL, with no protection. Never build it from input that you do not control.</summary>
    public static SqlText Unsafe(string sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        var text = new SqlText(sql.Length, 0);
        text.AppendLiteral(sql);
        return text;
    }

    private static string CheckedName(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        try
        {
            return Encoding.UTF8.GetByteCount(TextType.Storable(name)) <= LongestName
                ? name
                : throw new ValueRefusedException($"is longer than the {LongestName} bytes that PostgreSQL keeps of a name. Use a shorter one.");
        }
        catch (ValueRefusedException refused)
        {
            throw refused.For("Sql.Identifier");
        }
    }
}
