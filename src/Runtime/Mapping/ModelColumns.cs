using System.ComponentModel;

namespace OrmGen;

/// <summary>
/// The base of a model's generated columns. Selecting it selects the whole model. It declares no public members, so
/// that none can collide with a property of the model.
/// </summary>
/// <typeparam name="TModel">The model, annotated as nullable when the row can be missing.</typeparam>
/// <typeparam name="TColumns">The model's columns for a row that is present.</typeparam>
public abstract class ModelColumns<TModel, TColumns> : Selection<TModel>, IToOne<TModel, TColumns>
    where TModel : class?
{
    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected ModelColumns(Source source)
        : base(new ModelNode(source))
    {
        Source = source;
    }

    internal Source Source { get; }

    Clause IIncludable.Clauses => FromClause.ForToOne(Source);

    internal override TModel Read(RowReader row) => (TModel)ModelReading.Read(Source, row)!;
}
