namespace OrmGen.Tests.Differential;

/// <summary>One C# type, with the ways to make its values and expressions, and to test them.</summary>
internal abstract class Kind
{
    public List<Func<Scope, Condition>> Tests { get; } = [];

    /// <summary>Aggregates over the rows of a query.</summary>
    public List<Func<Scope, IExpr>> Aggregates { get; } = [];

    public abstract object? AnyValue(Dice dice);

    public abstract IExpr AnyExpr(Scope scope);

    public abstract Expr<TTarget> Cast<TTarget>(Scope scope);
}

/// <typeparam name="T">The nullable form of the type.</typeparam>
/// <param name="value">Draws a value that is not null.</param>
/// <param name="standsAlone">Whether <see cref="Sql.Value"/> takes the type.</param>
internal sealed class Kind<T>(Func<Dice, T> value, bool standsAlone) : Kind
{
    public List<Func<Scope, Expr<T>>> Rules { get; } = [];

    public T Value(Dice dice) => dice.OneIn(7) ? default! : value(dice);

    public T Present(Dice dice) => value(dice);

    public Expr<T> Expr(Scope scope) =>
        scope.Depth > 0 && !scope.Dice.OneIn(4) ? scope.Dice.Pick(Rules)(scope.Deeper())
        : standsAlone && scope.Dice.OneIn(5) ? Sql.Value(scope.Value<T>())
        : scope.Column<T>();

    public override object? AnyValue(Dice dice) => Value(dice);

    public override IExpr AnyExpr(Scope scope) => Expr(scope);

    public override Expr<TTarget> Cast<TTarget>(Scope scope) => Expr(scope).Cast<TTarget>();
}
