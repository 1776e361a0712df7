namespace OrmGen;

/// <summary>An association, with any filter, order and nested includes, as <c>Include</c> takes it.</summary>
public interface IIncludable
{
    internal Clause Clauses { get; }
}

/// <summary>A to-one association, whether or not its row can be missing.</summary>
/// <typeparam name="TModel">The associated model.</typeparam>
/// <typeparam name="TColumns">Its columns.</typeparam>
public interface IToOne<out TModel, TColumns> : IIncludable;
