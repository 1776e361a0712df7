using System.Collections.Concurrent;
using System.Reflection;

namespace OrmGen.Tests.Differential;

/// <summary>What the builder of a query knows about it afterwards.</summary>
internal sealed class Traits
{
    /// <summary>Whether an engine is free to leave some expression unevaluated, and so to miss its error.</summary>
    public bool MaySkip { get; set; }
}

/// <summary>A place in a query: the rows that an expression there can use, innermost last, and how deep it may be.</summary>
internal sealed record Scope(DifferentialDb Db, Dice Dice, Traits Traits, int Depth, object[] Rows)
{
    private static readonly ConcurrentDictionary<(Type Row, Type Wanted), PropertyInfo[]> Properties = [];

    public Scope Deeper() => this with { Depth = Math.Max(Depth - 1, 0) };

    public Scope Inside(object columns) => this with { Rows = [.. Rows, columns] };

    public Scope Skippable()
    {
        Traits.MaySkip = true;
        return this;
    }

    public SampleColumns Sample() => Dice.Pick([.. Rows.OfType<SampleColumns>()]);

    public T Value<T>()
    {
        var value = Kinds.Of<T>().Value(Dice);

        // PostgreSQL folds an operation on a NULL parameter without looking at its other operand.
        Traits.MaySkip |= value is null;
        return value;
    }

    public T[] List<T>() => Dice.Some(4, Value<T>);

    public Expr<T> Expr<T>() => Kinds.Of<T>().Expr(this);

    public IExpr AnyExpr() => Kinds.Any(Dice).AnyExpr(this);

    public IExpr Aggregate() => Dice.Pick(Kinds.Any(Dice).Aggregates)(Skippable());

    /// <summary>A column of this row or an outer one, of a to-one path, or of a typed JSON path.</summary>
    public Expr<T> Column<T>()
    {
        var sample = Sample();
        var row = Dice.Below(16) switch
        {
            0 => sample.Parent,
            1 => sample.Parent.Parent,
            2 => sample.Remark,
            3 or 4 => sample.Profile,
            5 => sample.Parent.Profile.Next,
            6 or 7 => Dice.Pick(Rows),
            _ => Rows[^1],
        };
        row = ColumnsOf<T>(row).Length > 0 ? row : sample;
        return (Expr<T>)Dice.Pick(ColumnsOf<T>(row)).GetValue(row)!;
    }

    public Condition Test()
    {
        var inner = Deeper();
        return (Depth == 0 ? -1 : Dice.Below(14)) switch
        {
            0 => Skippable().Deeper().Test() & inner.Test(),
            1 or 2 => Skippable().Deeper().Test() | inner.Test(),
            3 or 4 => !inner.Test(),
            5 => Dice.OneIn(2) ? Test().IsNotTrue() : Test().IsNotFalse(),
            6 or 7 => Relations.Test(inner.Skippable()),
            _ => Dice.Pick(Kinds.Any(Dice).Tests)(inner),
        };
    }

    private static PropertyInfo[] ColumnsOf<T>(object row) => Properties.GetOrAdd(
        (row.GetType(), typeof(Expr<T>)),
        static key => [.. key.Row.GetProperties().Where(property => property.GetIndexParameters().Length == 0 && property.PropertyType.IsAssignableTo(key.Wanted)).OrderBy(property => property.Name, StringComparer.Ordinal)]);
}
