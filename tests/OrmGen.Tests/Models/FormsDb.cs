using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using OrmGen.Tests.Library;

namespace OrmGen.Tests.Models;

[Database(typeof(Point), typeof(Badge), typeof(Seat), typeof(Token), typeof(LogLine), typeof(Note), typeof(Odd), typeof(Customer), typeof(InvoiceItem))]
internal sealed partial class FormsDb;

[Model]
internal sealed partial record Point(int Id, int X, string? Label);

[Model]
internal sealed partial class Badge(string title)
{
    public long Id { get; init; }
    public string Title { get; } = title;
    public required int Level { get; init; }
}

[Model, Unique(nameof(Hall), nameof(Guest))]
internal sealed partial record Seat
{
    [Key] public required string Hall { get; init; }
    [Key] public int Number { get; init; }
    public required string Guest { get; set; }
}

[Model]
internal sealed partial record Token
{
    public Guid Id { get; set; }
}

[Model]
internal sealed partial record LogLine(string Text);

internal abstract record Entity
{
    public int Id { get; set; }
    public string? Owner { get; set; }
}

[Model]
internal sealed partial record Note : Entity
{
    public string? Text { get; set; }
    [NotMapped] public int Scratch { get; set; }
}

[Model, Table("order \"by\" é")]
internal sealed partial record Odd
{
    [Key, Column("select")] public int Code { get; set; }
    [Unique, Column("it's a.b, $1 ?")] public string? Text { get; set; }
}

[Converter(typeof(CustomerIdConverter))]
internal readonly record struct CustomerId(int Value);

internal sealed class CustomerIdConverter : IValueConverter<CustomerId, int>
{
    public int ToStored(CustomerId value) => value.Value;

    public CustomerId FromStored(int stored) => new(stored);
}

internal sealed class UriConverter : IValueConverter<Uri, string>
{
    public string ToStored(Uri value) => value.OriginalString;

    public Uri FromStored(string stored) => new(stored);
}

[Model]
internal sealed partial record Customer
{
    public CustomerId Id { get; set; }
    public CustomerId? Referrer { get; set; }
    [Converter(typeof(UriConverter))] public Uri? Site { get; set; }
}
