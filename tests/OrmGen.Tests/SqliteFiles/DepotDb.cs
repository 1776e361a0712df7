using System.Text.Json.Nodes;

namespace OrmGen.Tests.SqliteFiles;

[Model]
public partial class Crate
{
    public int Id { get; set; }

    public byte Weight { get; set; }

    public JsonNode? Manifest { get; set; }

    public byte[]? Seal { get; set; }

    [HasMany] public List<Parcel>? Parcels { get; set; }
}

[Model]
public partial class Parcel
{
    public int Id { get; set; }

    public int CrateId { get; set; }

    [BelongsTo] public Crate? Crate { get; set; }
}

[Model]
public partial class Dock
{
    public short Id { get; set; }
}

[Database(typeof(Crate), typeof(Parcel), typeof(Dock))]
public sealed partial class DepotDb;
