namespace OrmGen.Tool.Authoring;

/// <summary>The steps for a table that is in both schemas.</summary>
/// <param name="Original">As it was.</param>
/// <param name="From">As it was, under its new names.</param>
/// <param name="To">As it should be.</param>
internal sealed record TableDiffer(TableSchema Original, TableSchema From, TableSchema To)
{
    private bool ChangesKey => !From.Key.SequenceEqual(To.Key);

    private IEnumerable<(string Old, string New)> RenamedColumns => Original.Columns.Zip(From.Columns, (old, renamed) => (Old: old.Name, New: renamed.Name)).Where(pair => pair.Old != pair.New);

    public static AddIndex Add(TableSchema table, IndexSchema index) => new(
        table.FullName, index, [.. index.Columns.Select(part => part.Column).Where(name => Column(table, name)!.Storage.Kind == ValueKind.Decimal)], Concurrently: false);

    public bool ChangesKind(string column) => Column(From, column) is not { } from || Column(To, column) is not { } to || !from.Storage.IsStoredLike(to.Storage) || from.TypeName != to.TypeName;

    public bool StaysUniqueOn(string[] columns) => !columns.Any(ChangesKind) && !(ChangesKey && From.Key.ToHashSet().SetEquals(columns))
        && !From.Indexes.Any(index => index.IsUnique && !Survives(index) && index.Columns.Select(part => part.Column).ToHashSet().SetEquals(columns));

    /// <summary>SQLite has no GIN or GiST index, and a baselined database may have none for a foreign key.</summary>
    public IEnumerable<SchemaStep> DropIndexes() =>
        From.Indexes.Where(index => !Survives(index)).Select(index => new DropIndex(Original.FullName, index.Name, IfExists: index.IsImplied || index.Method is IndexMethod.Gin or IndexMethod.Gist));

    public IEnumerable<SchemaStep> AddIndexes() => To.Indexes.Where(index => !Survives(index)).Select(index => Add(To, index));

    public IEnumerable<SchemaStep> DropChecks() => From.Checks.Where(check => !Survives(check)).Select(check => new DropConstraint(Original.FullName, check.Name));

    public IEnumerable<SchemaStep> AddChecks() => [.. To.Checks.Where(check => !Survives(check)).Select(check => new AddCheck(To.FullName, check.Name, check.Condition)), .. Outdated()];

    /// <summary>An identity column is the key, so around a change of key it passes through being a plain column.</summary>
    public IEnumerable<SchemaStep> ChangeColumns()
    {
        var name = To.FullName;
        var pairs = To.Columns.Where(column => Column(From, column.Name) is not null).Select(column => (From: Column(From, column.Name)!, To: column)).ToList();
        var (added, dropped) = (To.Columns.Where(column => Column(From, column.Name) is null).ToList(), From.Columns.Where(column => Column(To, column.Name) is null).ToList());
        ColumnSchema Plain(ColumnSchema column) => ChangesKey ? column with { IsIdentity = false } : column;

        // New columns come before the old ones go, so that SQL to copy values fits in between. SQLite takes a difference of case for none.
        var inTheWay = dropped.FindAll(old => added.Exists(column => column.Name.Equals(old.Name, StringComparison.OrdinalIgnoreCase)));
        return
        [
            .. pairs.SelectMany(pair => new EnumDiffer(name, pair.From, pair.To).Steps()),
            .. pairs.SelectMany(pair => Change(pair.From, Plain(pair.From))),
            .. ChangesKey && From.Key.Length > 0 ? [new DropPrimaryKey(name)] : Array.Empty<SchemaStep>(),
            .. inTheWay.Select(column => new DropColumn(name, column.Name)),
            .. added.Select(column => new AddColumn(name, column, Fill(column))),
            .. pairs.SelectMany(pair => Change(Plain(pair.From), Plain(pair.To))),
            .. dropped.Except(inTheWay).Select(column => new DropColumn(name, column.Name)),
            .. ChangesKey && To.Key.Length > 0 && !added.Exists(column => column.IsIdentity) ? [new AddPrimaryKey(name, To.Key)] : Array.Empty<SchemaStep>(),
            .. pairs.SelectMany(pair => Change(Plain(pair.To), pair.To)),
        ];
    }

    /// <summary>The database's copy follows a renamed column by itself, and goes with a dropped one.</summary>
    public bool IsSameSql(string? from, string? to) => from is null || to is null ? from == to
        : (from == to || DeclaredSql.IsRenamed(from, to, [.. RenamedColumns])) && !From.Columns.Any(column => Column(To, column.Name) is null && DeclaredSql.Mentions(from, column.Name));

    private static ColumnSchema? Column(TableSchema table, string name) => Array.Find(table.Columns, column => column.Name == name);

    private bool AreSame(IndexSchema from, IndexSchema to) => from.Name == to.Name && from.Columns.SequenceEqual(to.Columns) && from.IsUnique == to.IsUnique && from.Method == to.Method
        && IsSameSql(from.Where, to.Where) && IsSameSql(from.Sql, to.Sql);

    private bool Survives(CheckSchema check) =>
        Array.Find(From.Checks, other => other.Name == check.Name) is { } from && Array.Find(To.Checks, other => other.Name == check.Name) is { } to && IsSameSql(from.Condition, to.Condition);

    /// <summary>SQL that was left naming a renamed column works in this database, and would fail in one that SyncAsync makes.</summary>
    private IEnumerable<Remark> Outdated() =>
        from rename in RenamedColumns
        where !rename.Old.Equals(rename.New, StringComparison.OrdinalIgnoreCase)
        from rule in To.Checks.Select(check => (check.Name, Sql: check.Condition)).Concat(To.Indexes.Select(index => (index.Name, Sql: $"{index.Sql}\n{index.Where}")))
        where DeclaredSql.Mentions(rule.Sql, rename.Old)
        select new Remark($"update the SQL of \"{rule.Name}\"", [$"The SQL of \"{rule.Name}\" still names column \"{rename.Old}\". Write \"{rename.New}\" in its attribute, and add another migration."]);

    /// <summary>The old and the new SQL value of each member, when an enum passes between numbers and names. A cast would give text such as "1".</summary>
    private static List<(string From, string To)>? EnumMembers(ColumnSchema from, ColumnSchema to)
    {
        static IEnumerable<(string Name, string Number)> Of(EnumNames names) => names.Names.Zip(names.Values, (name, number) => ($"'{name}'", FormattableString.Invariant($"{number}")));
        return from.Storage.IsInteger && to.Storage.Names is { } target ? [.. Of(target).Select(member => (member.Number, member.Name))]
            : to.Storage.IsInteger && from.Storage.Names is { } source ? [.. Of(source)]
            : null;
    }

    /// <summary>An implied index that becomes a declared one is made afresh, since a baselined database may lack it.</summary>
    private bool Survives(IndexSchema index) => Original.Schema == To.Schema && !index.Columns.Any(part => ChangesKind(part.Column))
        && Array.Find(From.Indexes, other => other.Name == index.Name) is { } from && Array.Find(To.Indexes, other => other.Name == index.Name) is { } to && AreSame(from, to)
        && (to.IsImplied || !from.IsImplied);

    private Remark[] Respelled(ColumnSchema from, ColumnSchema to) => from.TypeName == "json" && to is { TypeName: null or "jsonb", Storage.Kind: ValueKind.Json }
        ? [new($"check the documents in \"{to.Name}\"", [$"Column \"{to.Name}\" of \"{To.FullName}\" becomes jsonb, which reorders keys, drops blanks and keeps only the last of a repeated key."])]
        : [];

    private IEnumerable<SchemaStep> Change(ColumnSchema from, ColumnSchema to)
    {
        var fill = from.Storage.IsNullable && !to.Storage.IsNullable && to.Default?.Sql is null ? to.Default : null;
        var step = new ChangeColumn(To.FullName, from, to, fill, new EnumDiffer(To.FullName, from, to).Convert);
        if (EnumMembers(from, to) is not { } members)
        {
            return step.ChangesType || step.ChangesDefault || from.Storage.IsNullable != to.Storage.IsNullable || from.IsIdentity != to.IsIdentity ? [.. Respelled(from, to), step] : [];
        }

        // The check fails on a value that is no member, which the CASE would turn into NULL.
        var column = SqlDialect.Quote(to.Name);
        return
        [
            .. EnumDiffer.Require(To.FullName, $"{column} IN ({string.Join(", ", members.Select(member => member.From))})"),
            step with { Convert = $"CASE {column} {string.Join(' ', members.Select(member => $"WHEN {member.From} THEN {member.To}"))} END" },
        ];
    }

    /// <summary>What existing rows get in a new column: what a new object has, or else the type's empty value, where it has one that can stand in any row. A char has none.</summary>
    private ColumnDefault? Fill(ColumnSchema column)
    {
        if (column.IsIdentity || column.Default is not null || To.ForeignKeys.Any(key => key.Columns.Contains(column.Name)))
        {
            return null;
        }

        if (!To.Key.Contains(column.Name) && column.Fill?.Value is { } initial)
        {
            return initial;
        }

        var storage = column.Storage;
        object? value = storage.Kind switch
        {
            _ when storage.IsNullable => null,
            ValueKind.Guid => DatabaseDefault.NewGuid,
            _ when To.Key.Contains(column.Name) || column.HasNoEmptyValue => null,
            ValueKind.Boolean => false,
            ValueKind.Text => column.Members.FirstOrDefault().Name ?? (column.TypeName is null && storage.MaxLength != 1 ? "" : null),
            ValueKind.Bytes => "",
            ValueKind.Instant or ValueKind.WallClock or ValueKind.Date or ValueKind.Time => DatabaseDefault.Now,
            ValueKind.Interval => TimeSpan.Zero,
            ValueKind.Array => Array.Empty<object>(),
            ValueKind.Range => "empty",
            ValueKind.Json => null,
            _ => 0,
        };
        return value is null ? null : StoredConstants.ToDefault(value, storage, nameof(column));
    }
}
