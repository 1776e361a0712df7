using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.ForeignTables;

[Model, Table("items")]
public partial class Item
{
    [Column("id")] public long Id { get; set; }
    [Column("code"), Unique] public string Code { get; set; } = "";
}

[Model(IsView = true), Table("shown")]
public partial class ShownItem
{
    [Column("id")] public long Id { get; set; }
    [Column("code")] public string Code { get; set; } = "";
}

[Model, Table("readings")]
public partial class Reading
{
    [Column("zone")] public int Zone { get; set; }
    [Column("_rowid_")] public int Level { get; set; }
}

[Model, Table("sheets")]
public partial class Sheet
{
    [Column("id")] public int Id { get; set; }
    [Column("title")] public string Title { get; set; } = "";
    [Column("hits")] public int Hits { get; set; }
    [Column("edition"), ConcurrencyCheck, DatabaseGenerated(DatabaseGeneratedOption.Computed), Default(0)] public int Edition { get; set; }
}

[Model, Table("texts")]
public partial class SearchText
{
    [Column("rowid")] public long Id { get; set; }
    [Column("body")] public string Body { get; set; } = "";
}

[Model, Table("visits")]
public partial class Visit
{
    [Key, Column("id"), DatabaseGenerated(DatabaseGeneratedOption.Identity), Default(0)] public int Id { get; set; }
    [Key, Column("zone")] public int Zone { get; set; }
    [Column("note")] public string Note { get; set; } = "";
}

[Model, Table("stamps")]
public partial class CoarseStamp
{
    public int Id { get; set; }
    [CreatedAt, Column(TypeName = "timestamptz(0)")] public DateTime Made { get; set; }
    [UpdatedAt, ConcurrencyCheck, Column(TypeName = "timestamptz(3)")] public DateTime Changed { get; set; }
}

[Model, Table("shelves")]
public partial class Shelf
{
    public int Id { get; set; }
    [BelongsToMany(typeof(Shelving))] public List<Genre>? Genres { get; set; }
}

[Model, Table("genres")]
public partial class Genre
{
    [Key, Column(TypeName = "citext")] public string Name { get; set; } = "";
}

[Model, Table("shelvings")]
public partial class Shelving
{
    [Key] public int ShelfId { get; set; }
    [Key, Column(TypeName = "citext")] public string GenreName { get; set; } = "";
    public int Place { get; set; }
}

[Model, Table("ledgers")]
public partial class Ledger
{
    public int Id { get; set; }
    public int Total { get; set; }
    [Timestamp] public uint Stamp { get; set; }
}

[Model, Table("journals")]
public partial class Journal
{
    public int Id { get; set; }
    public int Total { get; set; }
    [Version, Column("xmin", TypeName = "xid")] public uint Version { get; set; }
}

/// <summary>Its tests write the tables by hand.</summary>
[Database(typeof(Item), typeof(ShownItem), typeof(Reading), typeof(Sheet), typeof(SearchText), typeof(Visit))]
public sealed partial class InheritedDb;

[Database(typeof(CoarseStamp))]
public sealed partial class CoarseDb;

[Database(typeof(Shelf), typeof(Genre), typeof(Shelving))]
public sealed partial class GenreDb;

[Database(typeof(Ledger), typeof(Journal))]
public sealed partial class XminDb;
