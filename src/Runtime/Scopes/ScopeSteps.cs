namespace OrmGen.Internal;

/// <summary>A default scope's condition for one run of a query. It has none if a boundary's value is missing.</summary>
internal sealed record EvaluatedScope(ScopeMapping Scope, Source[] Sources, Node? Condition);

/// <summary>The steps that lift default scopes, and the one that applies a scope from query to query.</summary>
internal static class ScopeSteps
{
    public static Clause Unscoped(Clause previous, string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var model = previous.From.Model;
        return Array.Exists(model.DefaultScopes, scope => scope.Name == name) ? new LiftClause(previous, name) : throw new InvalidQueryException(
            $"{model.Name} has no default scope named '{name}'. {(model.DefaultScopes.Length == 0 ? "It has none at all" : $"Use {string.Join(" or ", model.DefaultScopes.Select(scope => scope.Name))}")}.");
    }

    /// <summary>The scope is handed a query that has only these steps and no database, so it can do nothing but add to them.</summary>
    public static Clause Apply<TModel, TColumns>(Clause previous, Func<Query<TModel, TColumns>, Query<TModel, TColumns>> scope)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns>
    {
        var columns = ColumnSet<TColumns>.Of(previous.From.Model);
        var result = scope(new(null!, columns, previous, columns.At(0).Columns))?.Clauses;
        return result?.InOrder().Contains(previous) == true ? result : throw new InvalidQueryException(
            $"A scope of {previous.From.Model.Name} returned another query than the one it was given, which would drop the caller's filters. Build on its parameter.");
    }
}

/// <summary>Lifts the default scope of this name.</summary>
internal sealed class LiftClause(Clause previous, string name) : Clause(previous)
{
    public string Name => name;

    public override void WriteShape(ShapeWriter shape)
    {
        shape.Write(ShapeTag.Lift, 0);
        shape.Write(name);
    }
}
