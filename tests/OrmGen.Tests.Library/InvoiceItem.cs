using OrmGen;

[assembly: ModelDefaults(Naming = Naming.SnakeCase)]

namespace OrmGen.Tests.Library;

[Model]
public partial class InvoiceItem
{
    public int Id { get; set; }
    [Unique] public int ItemID { get; set; }
    public decimal UnitPrice { get; set; }
}
