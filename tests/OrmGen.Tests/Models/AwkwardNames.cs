using System.ComponentModel.DataAnnotations.Schema;
using OrmGen;

// Where a model is declared is the point here, so this file has several namespaces.
[Model]
internal sealed partial record GlobalOrder(int Id, string Text);

namespace OrmGen.Tests.Models.Sales
{
    [Model(Plural = "SalesOrders"), Table("orders", Schema = "sales")]
    internal sealed partial record Order(int Id, [property: Unique] string Text);
}

namespace OrmGen.Tests.Models.Archive
{
    [Model(Plural = "OldOrders"), Table("orders", Schema = "old \"sales\"")]
    internal sealed partial record Order(int Id, [property: Unique] string Text);

    [Serializable]
    internal sealed partial class Outer : EventArgs
    {
        [Model(Plural = "NestedOrders")]
        internal sealed partial record Order(int Id, string Text);
    }
}

namespace OrmGen.Tests.Models.@internal
{
    [Model]
    internal sealed partial record Keyword(int Id, [property: Unique] string @event, string @class, bool required);
}
