namespace App;

[Database] public sealed partial class ShopDb;

public enum Size { Small = 1, Large = 2 }

[ByName] public enum State { Open, Closed }

[Model(Naming = Naming.SnakeCase)]
[Index(nameof(Name), nameof(Price), Descending = [nameof(Price)], Where = "\"name\" <> ''")]
public partial class Product
{
    public int Id { get; set; }
    [Unique(Name = "by name"), MaxLength(80), Default("a \"new\"\nthing é")] public required string Name { get; set; }
    [Precision(10, 2), Default("1.50")] public decimal Price { get; set; }
    [Default(Size.Large)] public Size Size { get; set; }
    [Default(State.Closed)] public State State { get; set; }
    [Default(true)] public bool Active { get; set; }
    [Default(0.1f)] public float Weight { get; set; }
    [Default(-2.5)] public double? Score { get; set; }
    [Default(Sql = "1 + 1")] public short Level { get; set; }
    public ulong Stock { get; set; }
    public char Grade { get; set; }
    [Default(new byte[] { 1, 255 })] public byte[]? Photo { get; set; }
    [Index(Method = IndexMethod.Gin), Default(new[] { "a b", null })] public string?[]? Tags { get; set; }
    [Index(Method = IndexMethod.Gist)] public Range<DateTimeOffset>? Season { get; set; }
    [Column(TypeName = "json")] public JsonNode? Details { get; set; }
    [Default(DatabaseDefault.NewGuid), StoredAs(StorageFormat.GuidLowerCase)] public Guid Token { get; set; }
    [Default(DatabaseDefault.Now)] public DateTimeOffset Added { get; set; }
    [Column(TypeName = "timestamp"), Default("2024-01-02 03:04:05.678")] public DateTime Opens { get; set; }
    [Default("2024-02-29")] public DateOnly Day { get; set; }
    [Default("13:45")] public TimeOnly Hour { get; set; }
    [Default("1.02:03:04")] public TimeSpan Life { get; set; }
    public int? BestOrderId { get; set; }
    [BelongsTo(Deferrable = Deferrable.InitiallyDeferred)] public Order? BestOrder { get; set; }
    [BelongsToMany(typeof(Line))] public List<Order>? Orders { get; set; }
}

[Model, Table("orders", Schema = "sales")]
public partial class Order
{
    public int Id { get; set; }
    public int GiftId { get; set; }
    [BelongsTo(OnDelete = ReferentialAction.Restrict)] public Product? Gift { get; set; }
}

[Model]
public partial class Line
{
    [Key] public int ProductId { get; set; }
    [Key] public int OrderId { get; set; }
}

[Model]
public partial class Receipt
{
    [Key] public int OrderId { get; set; }
    [BelongsTo] public Order? Order { get; set; }
}

[Model(IsView = true)]
public partial class Total
{
    public long? Amount { get; set; }
}
