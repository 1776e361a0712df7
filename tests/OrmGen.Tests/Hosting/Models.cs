namespace OrmGen.Tests.Hosting;

public sealed record Customer(int Id);

/// <summary>Telemetry is process-wide, so these tests know their own statements by this table's name.</summary>
[Model(Plural = "Tickets")]
public partial class Ticket
{
    public int Id { get; set; }

    [Unique] public required string Code { get; set; }
}

[Model]
public partial class Invoice
{
    public int Id { get; set; }

    public int CustomerId { get; set; }

    [Scope(Default = true)] private static Condition Theirs(InvoiceColumns i, Customer customer) => i.CustomerId == customer.Id;
}

[Database(typeof(Ticket), typeof(Invoice))]
public sealed partial class DeskDb;
