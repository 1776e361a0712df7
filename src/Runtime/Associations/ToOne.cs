namespace OrmGen;

/// <summary>A to-one association that is being included.</summary>
/// <typeparam name="TColumns">The columns of the associated model.</typeparam>
public sealed partial class ToOne<TColumns> : IIncludable
{
    internal ToOne(Clause clauses) => Clauses = clauses;

    internal Clause Clauses { get; }

    Clause IIncludable.Clauses => Clauses;

    private ColumnSet<TColumns> Columns => ColumnSet<TColumns>.Of(Clauses);

    /// <summary>Loads the row only if it matches. The filter may use the columns of the rows above it.</summary>
    public ToOne<TColumns> Where(Func<TColumns, Expr<bool>> filter) => new(Columns.Filter(Clauses, filter));

    /// <summary>Drops the parent when there is no such row.</summary>
    public ToOne<TColumns> Required() => new(new OptionClause(Clauses, QueryOptions.Required));

    /// <summary>Loads an association of this row too.</summary>
    public ToOne<TColumns> Include(Func<TColumns, IIncludable> association) => new(Columns.Include(Clauses, association));

    /// <summary>Loads every association of this row, one level deep.</summary>
    public ToOne<TColumns> IncludeAll() => new(Steps.IncludeAll(Clauses));
}

/// <summary>Shapes the include of a to-one association. These are extensions, so that a model may have properties with the same names.</summary>
public static class ToOneIncludes
{
    extension<TModel, TColumns>(ModelColumns<TModel, TColumns> association)
        where TModel : class?
    {
        /// <inheritdoc cref="ToOne{TColumns}.Where"/>
        public ToOne<TColumns> Where(Func<TColumns, Expr<bool>> filter) => Start(association).Where(filter);

        /// <inheritdoc cref="ToOne{TColumns}.Required"/>
        public ToOne<TColumns> Required() => Start(association).Required();

        /// <inheritdoc cref="ToOne{TColumns}.Include"/>
        public ToOne<TColumns> Include(Func<TColumns, IIncludable> nested) => Start(association).Include(nested);

        /// <inheritdoc cref="ToOne{TColumns}.IncludeAll"/>
        public ToOne<TColumns> IncludeAll() => Start(association).IncludeAll();

        /// <inheritdoc cref="ToOne{TColumns}.Unscoped()"/>
        public ToOne<TColumns> Unscoped() => Start(association).Unscoped();

        /// <inheritdoc cref="ToOne{TColumns}.Unscoped(string)"/>
        public ToOne<TColumns> Unscoped(string name) => Start(association).Unscoped(name);

        /// <inheritdoc cref="ToOne{TColumns}.WithDeleted"/>
        public ToOne<TColumns> WithDeleted() => Start(association).WithDeleted();
    }

    private static ToOne<TColumns> Start<TModel, TColumns>(ModelColumns<TModel, TColumns> association)
        where TModel : class? => new(FromClause.ForToOne((association ?? throw Guard.NullExpression()).Source));
}
