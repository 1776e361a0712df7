using OrmGen.Generator.Migrations;

namespace OrmGen.Tool.Authoring;

/// <summary>The steps that keep a column's rows meaning the same members after its enum has changed.</summary>
internal sealed class EnumDiffer(TableName table, ColumnSchema from, ColumnSchema to)
{
    private const string Guard = "every_value_is_a_member_of_the_enum";

    private readonly EnumChanges _changes = new(from.Members, to.Members, to.TypeName);

    /// <summary>SQL for each row's new number; null if no member has moved, or the user has to move the rows.</summary>
    public string? Convert => _changes.Moved.Count == 0 || !HoldsOneMember
        ? null
        : $"CASE {Column} {string.Join(' ', _changes.Moved.DistinctBy(member => member.From).Select(member => $"WHEN {member.From} THEN {member.To}"))} ELSE {Column} END";

    private string Column => SqlDialect.Quote(to.Name);

    private bool HoldsOneMember => to.Storage.Kind != ValueKind.Array && !((to.Storage.NumberedEnum ?? from.Storage.NumberedEnum) is { } type && InitialValues.IsFlags(type));

    /// <summary>Only a column that comes from a model can tell its fill.</summary>
    private bool IsUndo => to.Fill is null;

    /// <summary>A check that comes and goes stops the migration at the first row that fails it.</summary>
    public static SchemaStep[] Require(TableName table, string condition) => [new AddCheck(table, Guard, condition), new DropConstraint(table, Guard)];

    /// <summary>What comes before the change of the column itself.</summary>
    public IEnumerable<SchemaStep> Steps()
    {
        // A member that was only added needed no step, and so has none to undo.
        if (_changes.Descriptions is not [_, ..] descriptions || (IsUndo && _changes.Moved.Count == 0 && new EnumChanges(to.Members, from.Members, null).Gone.Count == 0))
        {
            return [];
        }

        var changes = string.Join(", ", descriptions);
        return
        [
            new Remark($"follow the enum in column \"{to.Name}\" of \"{table}\", where {changes}", [$"The enum in column \"{to.Name}\" of \"{table}\" has changed: {changes}.", .. Advice()]),
            .. _changes.NewLabels.Select(AddLabel),
            .. _changes.Gone.Count > 0 && HoldsOneMember ? Require(table, NoneIsGone()) : [],
        ];
    }

    private static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private IEnumerable<string> Advice()
    {
        if (!HoldsOneMember && _changes.Moved.Count + _changes.Gone.Count > 0)
        {
            yield return "Stored rows still hold the old values, and no step here changes them: update them in a Sql step, or give the members their old values back.";
            yield break;
        }

        if (_changes.Moved.Count > 0)
        {
            yield return "The migration renumbers the stored rows. To leave them as they are, discard it and give the members their old numbers.";
        }

        if (_changes.Gone.Count > 0)
        {
            var example = _changes.NewLabels.Count > 0 ? "ALTER TYPE ... RENAME VALUE on PostgreSQL" : "an UPDATE";
            yield return $"The migration fails while stored rows hold a member that is gone: first change them in a Sql step, such as {example}.";
        }

        if (_changes.Gone is [{ Number: null } gone, ..] && !IsUndo)
        {
            yield return $"To rename a member only in C#, discard the migration and give the member [StoredName({CSharp.Text(gone.Name)})].";
        }
    }

    /// <summary>A label goes before the next one that the type has, since PostgreSQL sorts by their order.</summary>
    private RawSql AddLabel(string label)
    {
        var next = to.Members.SkipWhile(member => member.Name != label).FirstOrDefault(from.Members.Contains).Name;
        return new($"ALTER TYPE {to.TypeName!.TrimEnd('[', ']')} ADD VALUE IF NOT EXISTS {Literal(label)}{(next is null || IsUndo ? "" : $" BEFORE {Literal(next)}")}", DatabaseEngine.Postgres);
    }

    // A PostgreSQL enum would refuse a label that has been renamed, even to compare with it.
    private string NoneIsGone() =>
        $"{(from.TypeName is null || from.Storage.IsNumber ? Column : $"CAST({Column} AS text)")} NOT IN ({string.Join(", ", _changes.Gone.Select(member => member.Number ?? Literal(member.Name)))})";
}
