namespace OrmGen.Internal;

/// <summary>What an insert does about a row with the same unique key: nothing, when there is no <paramref name="On"/>, or an update.</summary>
internal sealed record Conflict(ColumnMapping[]? On, ColumnMapping[] Update)
{
    public static Conflict Ignore { get; } = new(null, []);
}

/// <summary>The kind of insert. <paramref name="GeneratesKey"/> leaves the key to the database.</summary>
internal readonly record struct InsertKind(ModelMapping Model, bool GeneratesKey, bool ReturnsValues, Conflict? Conflict)
{
    /// <summary>The part of the key that is otherwise never written, but that an upsert needs in order to meet its row.</summary>
    public ColumnMapping? GeneratedTarget => Conflict?.On is { } on ? Array.Find(on, static column => column is { IsKey: true, Generation: ValueGeneration.OnInsert }) : null;
}

/// <summary>An insert of one row, whose parameters are the <see cref="Written"/> columns and whose result is the <see cref="Returned"/> ones.</summary>
internal sealed class InsertPlan(Statement statement, InsertKind kind, ColumnMapping[] written, ColumnMapping[] returned) : Plan(statement)
{
    public InsertKind Kind => kind;

    public ColumnMapping[] Written => written;

    public ColumnMapping[] Returned => returned;

    /// <summary>The properties that the insert sets in an object.</summary>
    public ColumnMapping[] Changed { get; } = [.. returned.Union(Stamps.SetOnInsert(kind.Model))];

    /// <summary>The same insert with nothing returned, for a provider that has a quicker way to learn a generated key.</summary>
    public required Statement WithoutReturning { get; init; }

    /// <summary>The same insert for a fixed number of rows, once a provider has asked for it.</summary>
    public Statement? ForGroup { get; set; }

    /// <summary>Whether the database has nothing to say about each row but its generated key.</summary>
    public bool IsPlain => kind.Conflict is null && Statement.BoundaryAt < 0 && Array.TrueForAll(returned, column => column.Generation == ValueGeneration.Key);
}

/// <summary>Writes INSERT, with its conflict clause.</summary>
internal static class InsertCompiler
{
    public static InsertPlan Compile(Compilation compilation, InsertKind kind)
    {
        var (model, dialect) = (kind.Model, compilation.Dialect);
        var written = Array.FindAll(model.Columns, column => column.Generation == ValueGeneration.Key || column == kind.GeneratedTarget ? !kind.GeneratesKey : column.IsWritable);

        var returned = !kind.ReturnsValues ? [] : Array.FindAll(
            model.Columns, column => !written.Contains(column) || column.IsRoundedCheck || MayDifferAfterUpsert(kind, column));

        var statement = new StatementWriter(compilation) { LeadingParameters = written.Length };
        var target = SelectWriter.ForTarget(statement, QueryModel.Of(model.From, null), dialect.Qualifier(model));
        var boundary = statement.Scopes.Boundary(target.Query);
        var insert = written.Length == 0
            ? $"INSERT INTO {dialect.Table(model)} DEFAULT VALUES"
            : Insert(dialect, written, [Values(statement, target, written, kind.Conflict?.On ?? [])]) + OnConflict(kind, target.Root, boundary);

        List<string> results = [.. returned.Select(column => dialect.Read(new(SqlDialect.Quote(column.Name), column.Storage, FragmentKind.Column), column).Text)];
        if (boundary is not null)
        {
            statement.BoundaryAt = results.Count;
            results.Add(statement.Operations.Apply(SqlOp.IsTrue, Storage.Boolean, boundary).Text);
        }

        if (ContinueKeys(dialect, kind, written) is { } continued)
        {
            results.Add(continued);
        }
        else if (results.Count == 0 && kind.Conflict is not null)
        {
            // A row in the result is how a written row is told from a skipped one.
            results.Add("1");
        }

        Statement Finish(string text) => statement.Finish(text, model, returned.Select(column => column.Description), writes: true);
        var (withoutReturning, returning) = (Finish(insert), string.Join(", ", results));
        statement.Returning = returned.Length > 0 || boundary is not null ? returning : null;
        return new(Finish(results.Count == 0 ? insert : $"{insert} RETURNING {returning}"), kind, written, returned) { WithoutReturning = withoutReturning };
    }

    /// <summary>A plain insert of several rows, whose parameters are the columns of one row after another.</summary>
    public static string Insert(SqlDialect dialect, ColumnMapping[] written, int rows) =>
        Insert(dialect, written, Enumerable.Range(0, rows).Select(row => written.Select((_, i) => dialect.Parameter((row * written.Length) + i + 1))));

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

    private static string Insert(SqlDialect dialect, ColumnMapping[] written, IEnumerable<IEnumerable<string>> rows)
    {
        var overriding = Array.Exists(written, column => column.Generation != ValueGeneration.None && column.Storage.IsInteger) ? dialect.OverridingGeneratedKey : "";
        var values = rows.Select(row => $"({string.Join(", ", row.Zip(written, dialect.Store))})");
        return $"INSERT INTO {dialect.Table(written[0].Model)} ({Names(written)}){overriding} VALUES {string.Join(", ", values)}";
    }

    /// <summary>An upsert meets its row only if it spells the unique key as that row does.</summary>
    private static IEnumerable<string> Values(StatementWriter statement, SelectWriter target, ColumnMapping[] written, ColumnMapping[] on)
    {
        var (dialect, stored) = (statement.Dialect, new AliasedTable(written[0].Model, "stored", target));
        Fragment Given(ColumnMapping column) => new(dialect.Parameter(Array.IndexOf(written, column) + 1), column.Storage, FragmentKind.Parameter);
        string AsStored(ColumnMapping column)
        {
            var isSameKey = statement.Operations.AllEqual(Array.ConvertAll(on, stored.Column), Array.ConvertAll(on, Given));
            return $"coalesce((SELECT {stored.Bare(column)} FROM {dialect.Table(stored.Model)} AS {stored.Alias} WHERE {isSameKey.Text}), {Given(column)})";
        }

        var isGiven = Array.TrueForAll(on, written.Contains);
        return written.Select(column => isGiven && on.Contains(column) && dialect.HasSpellings(column.Storage) ? AsStored(column) : Given(column).Text);
    }

    /// <summary>A view has no sequence. Only an upsert looks at the stored key, since that takes the right to read it.</summary>
    private static string? ContinueKeys(SqlDialect dialect, InsertKind kind, ColumnMapping[] written) =>
        kind is { GeneratesKey: false, Model: { IsView: false, GeneratedIntegerKey: { } key } }
            ? dialect.ContinueKeysAfter(key, kind.Conflict?.On is null ? dialect.Parameter(Array.IndexOf(written, key) + 1) : SqlDialect.Quote(key.Name))
            : null;

    /// <summary>
    /// An upsert may have hit a row whose key, times and version are not the object's. With the row's version the object
    /// counts as current, so it also takes the values that were left as they are.
    /// </summary>
    private static bool MayDifferAfterUpsert(InsertKind kind, ColumnMapping column) => kind.Conflict is { On: not null, Update: var updated }
        && (column.IsKey
            || column.Role is ColumnRole.CreatedAt or ColumnRole.DeletedAt or ColumnRole.Version
            || ((kind.Model.Version is not null || kind.Model.HasGeneratedCheck) && column.Role == ColumnRole.None && !updated.Contains(column)));

    private static string OnConflict(InsertKind kind, AliasedTable existing, Fragment? boundary)
    {
        if (kind.Conflict is not { On: { } on, Update: var update })
        {
            return kind.Conflict is null ? "" : " ON CONFLICT DO NOTHING";
        }

        // Both engines pick a partial index only when its condition is repeated.
        var index = kind.Model.IsUniqueOn(on) ? null : Array.Find(kind.Model.Indexes, index => index.IsUnique && index.Columns.ToHashSet().SetEquals(on));

        // A generated key that has met its row is equal already, and may refuse any assignment.
        var model = kind.Model;
        var copied = update.Where(column => column.Generation == ValueGeneration.None || !on.Contains(column))
            .Union(model.UpdatedAt is { } updatedAt ? [updatedAt] : []).Where(column => column != model.Version);
        List<string> assignments = [.. copied.Select(column => $"{SqlDialect.Quote(column.Name)} = {Given(existing, column)}")];

        // The object is about to be reported as stored, so its row is revived, whatever the object remembers of a delete.
        if (model.DeletedAt is { } deletedAt && !copied.Contains(deletedAt))
        {
            assignments.Add($"{SqlDialect.Quote(deletedAt.Name)} = NULL");
        }

        if (model.Version is { } version)
        {
            var current = version.Storage.IsNullable ? $"coalesce({existing.Column(version)}, 0)" : existing.Column(version).Text;
            assignments.Add($"{SqlDialect.Quote(version.Name)} = {current} + 1");
        }

        // With nothing to change, an update that changes nothing still makes the row come back.
        if (assignments.Count == 0)
        {
            var name = SqlDialect.Quote(model.AssignableOr(on[0]).Name);
            assignments.Add($"{name} = {existing.Alias}.{name}");
        }

        return $" ON CONFLICT ({Names(on)}){(index is null ? "" : $" WHERE {DeclaredSql.Embedded(index.Where!)}")} DO UPDATE SET {string.Join(", ", assignments)}{(boundary is null ? "" : $" WHERE {boundary.Text}")}";
    }

    private static string Given(AliasedTable existing, ColumnMapping column)
    {
        var given = new Fragment($"excluded.{SqlDialect.Quote(column.Name)}", column.Storage, FragmentKind.Atom);
        return column.Role == ColumnRole.None ? existing.Select.Dialect.Keeping(existing.Bare(column), given, column) : given.Text;
    }

    private static string Names(ColumnMapping[] columns) => string.Join(", ", columns.Select(column => SqlDialect.Quote(column.Name)));
}
