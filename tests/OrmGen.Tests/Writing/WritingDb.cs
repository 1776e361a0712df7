using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.Writing;

[Database(typeof(Item))]
public sealed partial class WritingDb;

[Model]
public partial class Item
{
    public int Id { get; set; }
    [Unique, MaxLength(20)] public required string Name { get; set; }
    public string? Shop { get; set; }
    [Default(true)] public bool Active { get; set; } = true;
    [Default(3)] public int Retries { get; set; } = 3;
}
