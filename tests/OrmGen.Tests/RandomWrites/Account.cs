namespace OrmGen.Tests.RandomWrites;

/// <summary>The values of a row, or of an object.</summary>
internal sealed record Row(string Key, int DepotId, string Name, string Label, int Stock, decimal Price, bool InUse, string Secret, string Bins)
{
    public int Version { get; init; }

    public bool IsDeleted { get; init; }

    public int? CrateId { get; init; }

    public static Row Of(Goods goods) => new(KeyOf(goods), goods.DepotId, goods.Name, goods.Label, goods.Stock, goods.Price, goods.InUse, goods.Secret, string.Join(',', goods.Bins))
    {
        Version = (goods as KeptGoods)?.Version ?? 0,
        IsDeleted = (goods as KeptGoods)?.DeletedAt is not null,
        CrateId = (goods as Part)?.CrateId,
    };

    /// <summary>This row with some properties of another.</summary>
    public Row Taking(Row other, IEnumerable<string> properties) => properties.Aggregate(this, (row, property) => property switch
    {
        nameof(DepotId) => row with { DepotId = other.DepotId },
        nameof(Name) => row with { Name = other.Name },
        nameof(Label) => row with { Label = other.Label },
        nameof(Stock) => row with { Stock = other.Stock },
        nameof(Price) => row with { Price = other.Price },
        nameof(InUse) => row with { InUse = other.InUse },
        nameof(Secret) => row with { Secret = other.Secret },
        nameof(Bins) => row with { Bins = other.Bins },
        nameof(CrateId) => row with { CrateId = other.CrateId },
        _ => throw new ArgumentOutOfRangeException(nameof(properties), property, null),
    });

    private static string KeyOf(Goods goods) => goods switch
    {
        Crate crate => $"Crate {crate.Id}",
        Part part => $"Part {part.DepotId} {part.Code.Text}",
        _ => $"Tool {((Tool)goods).Id}",
    };
}

/// <summary>The write must throw.</summary>
internal sealed class RefusalException(string reason) : Exception(reason);

/// <summary>What should be stored, and the rules of the docs by which each write changes it, in plain C#.</summary>
internal sealed class Account
{
    public static readonly string[] Properties = ["DepotId", "Name", "Label", "Stock", "Price", "InUse", "Secret", "Bins", "CrateId"];

    public Dictionary<string, Row> Rows { get; private init; } = [];

    public HashSet<(string Crate, string Tool)> Links { get; private init; } = [];

    public static void Require(bool holds, string reason)
    {
        if (!holds)
        {
            throw new RefusalException(reason);
        }
    }

    public static bool IsKept(Row row) => !row.Key.StartsWith("Tool", StringComparison.Ordinal);

    /// <summary>The values after the hooks before a create, update or upsert.</summary>
    public static Row Relabelled(Row row) => row.Key.StartsWith("Crate", StringComparison.Ordinal) ? row : row with { Label = row.Name.ToUpperInvariant() };

    public Account Copy() => new() { Rows = new(Rows), Links = [.. Links] };

    /// <summary>The row of an object, which must be in the depot and, unless told otherwise, at the object's version.</summary>
    public Row Find(int depot, Row given, bool checksVersion = true)
    {
        Require(Rows.TryGetValue(given.Key, out var row) && row.DepotId == depot, "no such row in the depot");
        Require(!checksVersion || row!.Version == given.Version, "a stale version");
        return row!;
    }

    public void Create(int depot, Row given)
    {
        Require(!Rows.ContainsKey(given.Key), "a key that is taken");
        Store(depot, given);
    }

    public void Change(int depot, Row row) => Store(depot, IsKept(row) ? row with { Version = row.Version + 1 } : row);

    public void Update(int depot, Row given, IEnumerable<string> properties)
    {
        var hooked = Relabelled(given);
        Change(depot, Find(depot, given).Taking(hooked, hooked == given ? properties : properties.Append("Label")));
    }

    public void Upsert(int depot, Row given, IEnumerable<string> properties, bool runsHooks)
    {
        var hooked = runsHooks ? Relabelled(given) : given;
        Require(given.Name.Length <= 6, "a long name");
        if (!Rows.ContainsKey(given.Key))
        {
            Create(depot, hooked);
            return;
        }

        var row = Find(depot, given, checksVersion: false);
        Change(depot, row.Taking(hooked, hooked == given ? properties : properties.Append("Label")) with { IsDeleted = false });
    }

    /// <summary>Deletes or restores a row. <paramref name="label"/> is that of the object whose hooks run, if any do.</summary>
    public void Mark(int depot, Row row, bool isDeleted, string? label)
    {
        if (!IsKept(row))
        {
            Rows.Remove(row.Key);
            return;
        }

        Require(row.IsDeleted != isDeleted, "already so");
        var assigned = isDeleted ? "gone" : "back";
        var hookChanges = row.Key.StartsWith("Part", StringComparison.Ordinal) && label is not null && label != assigned;
        Change(depot, row with { IsDeleted = isDeleted, Label = hookChanges ? assigned : row.Label });
    }

    private void Store(int depot, Row row)
    {
        Require(row.DepotId == depot, "a row outside the depot");
        Require(row.Name.Length <= 6, "a long name");
        Require(row.Stock is >= 0 and <= 255, "no byte");
        Rows[row.Key] = row with { Price = decimal.Round(row.Price, 2, MidpointRounding.AwayFromZero) };
    }
}
