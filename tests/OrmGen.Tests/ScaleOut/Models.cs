namespace OrmGen.Tests.ScaleOut;

[Model]
public partial class Ledger
{
    public int Id { get; set; }

    [System.ComponentModel.DataAnnotations.MaxLength(20)] public string Name { get; set; } = "";

    [HasMany] public List<Payment>? Payments { get; set; }
}

/// <summary>Its number is deliberately not unique, so that a write that is applied twice would show.</summary>
[Model]
public partial class Payment
{
    public int Id { get; set; }

    public int LedgerId { get; set; }

    public int Number { get; set; }
}

[Database(typeof(Ledger), typeof(Payment))]
public sealed partial class LedgerDb;

/// <summary>A test that starts servers of its own. Without their programs it is skipped, except under CI.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OwnServersFactAttribute : FactAttribute
{
    public OwnServersFactAttribute(bool needsPgBouncer = false) => Skip = PostgresFactAttribute.IsCi ? null
        : PostgresTools.Binaries is null ? "PostgreSQL's programs are not installed."
        : needsPgBouncer && PgBouncer.Program is null ? "PgBouncer is not installed."
        : null;
}
