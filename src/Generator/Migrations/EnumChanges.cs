namespace OrmGen.Generator.Migrations;

/// <summary>What a change to an enum means for the rows that hold it. A member's number is null if it is stored by name. The tool compiles this file too.</summary>
internal sealed class EnumChanges
{
    private static readonly string[] TextTypes = ["text", "varchar", "character varying", "char", "character", "bpchar", "citext", "name"];

    /// <param name="before">The members in the snapshot. An older snapshot has none.</param>
    /// <param name="after">The members now.</param>
    /// <param name="typeName">The column's PostgreSQL type, if it names one.</param>
    public EnumChanges((string Name, string? Number)[] before, (string Name, string? Number)[] after, string? typeName)
    {
        // A change between names and numbers is a change of type.
        if (before.Length == 0 || after.Length == 0 || (before[0].Number is null) != (after[0].Number is null))
        {
            return;
        }

        var added = after.Where(member => !Array.Exists(before, old => old.Name == member.Name)).ToList();
        var keptNumbers = new HashSet<string?>(before.Intersect(after).Select(member => member.Number).OfType<string>());
        foreach (var old in before.Except(after).Where(old => !keptNumbers.Contains(old.Number)))
        {
            if (Array.Find(after, member => member.Name == old.Name).Number is { } number)
            {
                Moved.Add((old.Name, old.Number!, number));
            }

            // A number under a new name is only a rename in C#.
            else if (old.Number is null || !added.Exists(member => member.Number == old.Number))
            {
                Gone.Add(old);
            }
        }

        Gone.RemoveAll(old => Moved.Exists(member => member.From == old.Number));
        if (after[0].Number is null && typeName is not null && !TextTypes.Contains(typeName.Split('(', '[')[0].Trim().ToLowerInvariant()))
        {
            NewLabels.AddRange(added.Select(member => member.Name));
        }
    }

    /// <summary>The members that have another number now.</summary>
    public List<(string Name, string From, string To)> Moved { get; } = [];

    /// <summary>The members whose stored value no longer stands for anything, or stands for another member.</summary>
    public List<(string Name, string? Number)> Gone { get; } = [];

    /// <summary>The names that the column's PostgreSQL enum has to learn.</summary>
    public List<string> NewLabels { get; } = [];

    /// <summary>Each change, as a clause about the enum. There are none if the database is not concerned.</summary>
    public List<string> Descriptions =>
    [
        .. Moved.Select(member => $"{member.Name} was {member.From} and is now {member.To}"),
        .. Gone.Select(member => $"{member.Name} is gone"),
        .. NewLabels.Select(name => $"{name} is new"),
    ];

    /// <summary>Whether a member of a <c>[Flags]</c> enum is one flag. The others follow from those, and are not recorded.</summary>
    public static bool IsOneFlag(object number) =>
        (number is ulong large ? large : unchecked((ulong)Convert.ToInt64(number, System.Globalization.CultureInfo.InvariantCulture))) is var bits && bits != 0 && (bits & (bits - 1)) == 0;
}
