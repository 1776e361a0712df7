using System.Collections.Concurrent;

namespace OrmGen.Postgres;

/// <summary>
/// Remembers which tables have a trigger or rule that can store something in place of a row, and then report no row. Only writes
/// to those pay for a <see cref="StatementGuard"/>.
/// </summary>
internal sealed class Diversions
{
    // The bits of pg_trigger.tgtype.
    private const int Insert = 4;
    private const int Delete = 8;
    private const int Update = 16;
    private const int Any = Insert | Delete | Update;

    // Bits 1 and 2 mark a trigger before each row. A view or a foreign table may lead to any table.
    private static readonly Statement Question = new(
        """
        WITH RECURSIVE tree(id) AS (SELECT to_regclass($1)::oid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = id)
        SELECT coalesce(bit_or(CASE WHEN relhasrules OR relkind = 'f' THEN 28 ELSE tgtype END), 0)
        FROM tree JOIN pg_class c ON c.oid = id LEFT JOIN pg_trigger ON tgrelid = id AND tgtype & 3 = 3
        """)
    { Slots = [0], Results = ["a test of the schema"], IsQuery = true };

    private readonly ConcurrentDictionary<ModelMapping, int> _events = [];

    public static ValueCommand<int> Ask(ModelMapping model) =>
        new(new(new(Question), [(ValueNode)Sql.Value(PostgresDialect.Instance.Table(model)).Node]), Sql.Value(0));

    public bool Knows(ModelMapping model) => _events.ContainsKey(model);

    public void Learn(ModelMapping model, int events) => _events[model] = events;

    /// <summary>For a table that has turned out to divert a row after all.</summary>
    public void Suspect(ModelMapping model) => _events[model] = Any;

    public bool MayDivert(Command command)
    {
        var events = command is InsertCommand insert ? (insert.Plan.Kind.Conflict is null ? Insert : Insert | Update)
            : command.Statement.Text.StartsWith("DELETE", StringComparison.Ordinal) ? Delete
            : Update;
        return (_events.GetValueOrDefault(command.Statement.Model!, Any) & events) != 0;
    }

    /// <summary>Forgets all before raw SQL or a migration that may add a trigger or rule. A false alarm costs a query for each table.</summary>
    public void NoteBefore(Statement statement)
    {
        if (statement is { Model: null, IsQuery: false, Text: var text } && (Has(text, "trigger") || Has(text, " rule ") || Has(text, " view ")))
        {
            _events.Clear();
        }
    }

    private static bool Has(string text, string word) => text.Contains(word, StringComparison.OrdinalIgnoreCase);
}
