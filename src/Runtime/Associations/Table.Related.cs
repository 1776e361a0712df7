namespace OrmGen;

public sealed partial class Table<TModel, TColumns>
{
    /// <summary>The rows of one object's <c>[HasMany]</c>, to find or change.</summary>
    public RelatedMany<TItem, TItemColumns> Related<TItem, TItemColumns>(TModel model, Func<TColumns, ToMany<TItem, TItemColumns>> association)
        where TItem : class
        where TItemColumns : ModelColumns<TItem, TItemColumns> => new(Database, AssociationOf(model, association), model);

    /// <summary>The rows of one object's <c>[BelongsToMany]</c>, to find or change.</summary>
    public RelatedThrough<TItem, TItemColumns, TJoin> Related<TItem, TItemColumns, TJoin>(TModel model, Func<TColumns, ManyToMany<TItem, TItemColumns, TJoin>> association)
        where TItem : class
        where TItemColumns : ModelColumns<TItem, TItemColumns>
        where TJoin : class => new(Database, AssociationOf(model, association), model);

    /// <summary>The row of one object's <c>[BelongsTo]</c> or <c>[HasOne]</c>, to find or change.</summary>
    public RelatedOne<TItem, TItemColumns> Related<TItem, TItemColumns>(TModel model, Func<TColumns, IToOne<TItem?, TItemColumns>> association)
        where TItem : class
        where TItemColumns : ModelColumns<TItem, TItemColumns> => new(Database, AssociationOf(model, association), model);

    private AssociationMapping AssociationOf(TModel model, Func<TColumns, IIncludable> lambda)
    {
        Own(model);
        return Columns.Run(lambda, out var sources)?.Clauses is FromClause { Association: { } association } from && from.Owner == sources[0]
            ? association
            : throw new InvalidQueryException($"Related takes one association of {_model.Name} by name, as in p => p.Labels. Filter and order its result instead.");
    }
}
