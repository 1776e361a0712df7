using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.PostgresServers;

[Model(Naming = Naming.SnakeCase)]
public partial class Tree
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public byte Age { get; set; }
    [HasMany] public List<Apple>? Apples { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
public partial class Apple
{
    public int Id { get; set; }
    public int TreeId { get; set; }
}

/// <summary>An insert reads its grade back.</summary>
[Model(Naming = Naming.SnakeCase)]
public partial class Basket
{
    public int Id { get; set; }
    [Unique] public int Number { get; set; }
    [DatabaseGenerated(DatabaseGeneratedOption.Identity), Default(1)] public byte Grade { get; set; }
}

[Database(typeof(Tree), typeof(Apple), typeof(Basket))]
public sealed partial class OrchardDb
{
    public Task<Tree> PlantAsync(string name) => Trees.CreateAsync(new() { Name = name });

    public Task<long> PlantManyAsync(int count, CancellationToken cancellationToken = default) =>
        Trees.BulkCreateAsync(Enumerable.Range(0, count).Select(_ => new Tree { Name = "many" }).ToList(), cancellationToken: cancellationToken);
}
