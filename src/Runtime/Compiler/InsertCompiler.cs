namespace OrmGen.Internal;

/// <summary>What an insert does about a row with the same unique key: nothing, when there is no <paramref name="On"/>, or an update.</summary>
internal sealed record Conflict(ColumnMapping[]? On, ColumnMapping[] Update)
{
    public static Conflict Ignore { get; } = new(null, []);
}

/// <summary>The kind of insert. <paramref name="GeneratesKey"/> leaves the key to the database.</summary>
internal readonly record struct InsertKind(ModelMapping Model, bool GeneratesKey, bool ReturnsValues, Conflict? Conflict);

/// <summary>An insert of one row, whose parameters are the <see cref="Written"/> columns and whose result is the <see cref="Returned"/> ones.</summary>
internal sealed class InsertPlan(Statement statement, InsertKind kind, ColumnMapping[] written, ColumnMapping[] returned) : Plan(statement)
{
    public InsertKind Kind => kind;

    public ColumnMapping[] Written => written;

    public ColumnMapping[] Returned => returned;

    /// <summary>The same insert with nothing returned, for a provider that has a quicker way to learn a generated key.</summary>
    public required Statement WithoutReturning { get; init; }

    /// <summary>Whether the database has nothing to say about each row but its generated key.</summary>
    public bool IsPlain => kind.Conflict is null && Array.TrueForAll(returned, column => column.Generation == ValueGeneration.Key);
}

/// <summary>Writes INSERT, with its conflict clause.</summary>
internal static class InsertCompiler
{
    public static InsertPlan Compile(SqlDialect dialect, InsertKind kind)
    {
        var model = kind.Model;
        var written = Array.FindAll(model.Columns, column => column.IsWritable && !(kind.GeneratesKey && column.Generation == ValueGeneration.Key));
        var returned = !kind.ReturnsValues ? [] : Array.FindAll(model.Columns, column => !written.Contains(column) || (column.IsKey && kind.Conflict?.On is not null));
        var values = written.Length == 0
            ? "DEFAULT VALUES"
            : $"({Names(written)}) VALUES ({string.Join(", ", written.Select((_, i) => dialect.Parameter(i + 1)))})";
        var insert = $"INSERT INTO {dialect.Table(model)} {values}{(written.Length == 0 ? "" : OnConflict(kind))}";

        List<string> results = [.. returned.Select(column => SqlDialect.Quote(column.Name))];
        if (!kind.GeneratesKey && model.GeneratedIntegerKey is { } key && dialect.ContinueKeysAfter(key, SqlDialect.Quote(key.Name)) is { } continued)
        {
            results.Add(continued);
        }
        else if (results.Count == 0 && kind.Conflict is not null)
        {
            // A row in the result is how a written row is told from a skipped one.
            results.Add("1");
        }

        Statement Create(string text) => new(text) { Model = model, Writes = true, Results = Array.ConvertAll(returned, column => column.Description) };
        return new(Create(results.Count == 0 ? insert : $"{insert} RETURNING {string.Join(", ", results)}"), kind, written, returned) { WithoutReturning = Create(insert) };
    }

    public static void WriteShape(ShapeWriter shape, InsertKind kind)
    {
        shape.Write(ShapeTag.From, kind.Model);
        shape.Write((kind.GeneratesKey ? 1 : 0) | (kind.ReturnsValues ? 2 : 0) | (kind.Conflict is null ? 0 : 4));
        if (kind.Conflict is { On: { } on, Update: var update })
        {
            shape.Write(on.Length);
            foreach (var column in on.Concat(update))
            {
                shape.Write(column.Index);
            }
        }
    }

    private static string OnConflict(InsertKind kind)
    {
        if (kind.Conflict is not { On: { } on, Update: var update })
        {
            return kind.Conflict is null ? "" : " ON CONFLICT DO NOTHING";
        }

        // Both engines pick a partial index only when its condition is repeated.
        var index = kind.Model.IsUniqueOn(on) ? null : Array.Find(kind.Model.Indexes, index => index.IsUnique && index.Columns.ToHashSet().SetEquals(on));

        // With nothing to change, an update that changes nothing still makes the row come back.
        var assignments = (update.Length > 0 ? update : on[..1]).Select(column => $"{SqlDialect.Quote(column.Name)} = excluded.{SqlDialect.Quote(column.Name)}");
        return $" ON CONFLICT ({Names(on)}){(index is null ? "" : $" WHERE {index.Where}")} DO UPDATE SET {string.Join(", ", assignments)}";
    }

    private static string Names(ColumnMapping[] columns) => string.Join(", ", columns.Select(column => SqlDialect.Quote(column.Name)));
}
