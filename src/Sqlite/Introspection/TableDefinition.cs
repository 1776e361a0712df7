namespace OrmGen.Sqlite;

/// <summary>One constraint of a column or table, or a column's default or collation.</summary>
/// <param name="Tokens">All of it, with its name.</param>
/// <param name="Column">The column that it is written on, if it is.</param>
internal sealed record Clause(List<SqlToken> Tokens, string? Column)
{
    public string? Name => Tokens[0].Is("CONSTRAINT") ? Tokens[1].Name : null;

    public bool IsForeignKey => Is("FOREIGN") || Is("REFERENCES");

    /// <summary>The columns of a key.</summary>
    public string[] Columns => Column is not null ? [Column] : [.. Group.Items().Select(item => item[0].Name)];

    /// <summary>The table that a foreign key refers to.</summary>
    public string Target => Tokens[Tokens.FindIndex(token => token.Is("REFERENCES")) + 1].Name;

    public SqlToken Group => Tokens.Find(token => token.IsGroup);

    public static Clause Of(string sql, string? column = null) => new(SqlToken.Split(sql), column);

    public bool Is(string keyword) => Tokens.Skip(Name is null ? 0 : 2).Take(1).Any(token => token.Is(keyword));

    public bool Has(string keyword) => Tokens.Exists(token => token.Is(keyword));

    public bool IsOn(IEnumerable<string> columns) => Columns.SequenceEqual(columns, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether it is a constraint that cannot stay when the column goes.</summary>
    public bool Needs(string column) => Is("CHECK")
        ? SqlToken.Mention([Group], column)
        : (IsForeignKey || Is("PRIMARY") || Is("UNIQUE")) && Columns.Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>Its name; for a key or a check that has none, the one that OrmGen would give it.</summary>
    public string? NameIn(string table) => Name
        ?? (IsForeignKey ? SchemaNames.For(table, Columns, "fkey") : Is("UNIQUE") ? SchemaNames.For(table, Columns, "key") : Is("CHECK") ? AsCheck().NameIn(table) : null);

    public CheckDescription AsCheck() => new(Name, SqlToken.Join(SqlToken.Split(Group.Inside)));

    public override string ToString() => SqlToken.Join(Tokens);
}

internal sealed class ColumnDefinition(string name, string type, List<Clause> clauses)
{
    public string Name => name;

    public string Type { get; set; } = type;

    public List<Clause> Clauses => clauses;

    /// <summary>The comments that follow it, which are the only ones that SQLite has for a column.</summary>
    public string Comments { get; set; } = "";

    public bool IsComputed => clauses.Exists(clause => clause.Is("GENERATED") || clause.Is("AS"));

    public override string ToString() =>
        string.Join(' ', ((string[])[SqlDialect.Quote(name), Type, .. clauses.Select(clause => clause.ToString()), Comments]).Where(part => part.Length > 0));
}

/// <summary>A CREATE TABLE statement, taken apart only as far as editing needs, so that whatever OrmGen does not know about is kept.</summary>
internal sealed class TableDefinition
{
    private static readonly string[] TableKeywords = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];
    private static readonly string[] ColumnKeywords = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "NOT", "NULL", "DEFAULT", "COLLATE", "REFERENCES", "GENERATED", "AS"];

    private readonly List<SqlToken> _options;

    private TableDefinition(List<SqlToken> options) => _options = options;

    public List<ColumnDefinition> Columns { get; } = [];

    public List<Clause> Constraints { get; } = [];

    public IEnumerable<Clause> AllClauses => Columns.SelectMany(column => column.Clauses).Concat(Constraints);

    public Clause? PrimaryKey => AllClauses.FirstOrDefault(clause => clause.Is("PRIMARY"));

    public bool HasRowId => !_options.Exists(token => token.Is("WITHOUT"));

    /// <summary>The column that is another name for the row id, which SQLite therefore generates.</summary>
    public ColumnDefinition? RowIdColumn => HasRowId && PrimaryKey is { Columns: [var name] } key && !key.Has("DESC") && Column(name) is { } column
        && column.Type.Equals("INTEGER", StringComparison.OrdinalIgnoreCase) ? column : null;

    public bool HasSequence => PrimaryKey is { } key && SqlToken.Mention(key.Tokens, "AUTOINCREMENT");

    /// <summary>Null for a view or a virtual table.</summary>
    public static TableDefinition? Parse(string sql)
    {
        var tokens = SqlToken.Split(sql);
        if (!tokens[1].Is("TABLE"))
        {
            return null;
        }

        var body = tokens.FindIndex(token => token.IsGroup);
        var table = new TableDefinition(tokens[(body + 1)..]);
        foreach (var item in tokens[body].Items())
        {
            if (Array.Exists(TableKeywords, item[0].Is))
            {
                table.Constraints.AddRange(Parts(item, TableKeywords).Skip(1).Select(part => new Clause(part, null)));
            }
            else
            {
                table.Columns.Add(ParseColumn(item));
                table.Columns[^1].Comments = item[^1].CommentsAfter();
            }
        }

        return table;
    }

    public static ColumnDefinition ParseColumn(List<SqlToken> tokens)
    {
        var parts = Parts(tokens[1..], ColumnKeywords);
        return new(tokens[0].Name, SqlToken.Join(parts[0]), [.. parts.Skip(1).Select(part => new Clause(part, tokens[0].Name))]);
    }

    public ColumnDefinition? Column(string name) => Columns.Find(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Returns whether there was any such clause.</summary>
    public bool Remove(Predicate<Clause> match) => Constraints.RemoveAll(match) + Columns.Sum(column => column.Clauses.RemoveAll(match)) > 0;

    public string ToSql(string name) =>
        $"CREATE TABLE {SqlDialect.Quote(name)} ({string.Join(", ", Columns.Select(column => column.ToString()).Concat(Constraints.Select(clause => clause.ToString())))}) {SqlToken.Join(_options)}".TrimEnd();

    /// <summary>What comes before the first clause, and then each clause.</summary>
    private static List<List<SqlToken>> Parts(List<SqlToken> tokens, string[] keywords)
    {
        List<List<SqlToken>> parts = [[]];
        for (var i = 0; i < tokens.Count; i++)
        {
            if (Array.Exists(keywords, tokens[i].Is) && !Continues(parts[^1]) && !(tokens[i].Is("NOT") && i + 1 < tokens.Count && tokens[i + 1].Is("DEFERRABLE")))
            {
                parts.Add([]);
            }

            parts[^1].Add(tokens[i]);
        }

        return parts;
    }

    /// <summary>Whether a keyword that comes next belongs to this clause, as in CONSTRAINT x CHECK, NOT NULL, DEFAULT NULL, SET DEFAULT and ALWAYS AS.</summary>
    private static bool Continues(List<SqlToken> clause) => clause switch
    {
        [] => false,
        [var first] when first.Is("CONSTRAINT") => true,
        [var first, _] when first.Is("CONSTRAINT") => true,
        [.., var before, var last] when last.Is("DEFAULT") => !before.Is("SET"),
        [.., var last] => last.Is("NOT") || last.Is("DEFAULT") || last.Is("SET") || last.Is("ALWAYS"),
    };
}
