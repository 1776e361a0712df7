namespace OrmGen.Tests.Differential;

/// <summary>Random subqueries, association filters and includes.</summary>
internal static class Relations
{
    public static Condition Test(Scope s) => s.Dice.Below(6) switch
    {
        0 => Children(s).Any(),
        1 => Children(s).Any(child => s.Inside(child).Test()),
        2 => Children(s).All(child => s.Inside(child).Test()),
        3 => Labels(s).Any(label => s.Inside(label).Test()),
        4 => Labels(s).Count() > s.Dice.Below(3),
        _ => Sql.Exists(Queries.Narrow(s.Db.Samples, s)),
    };

    public static Query<T, SampleColumns> Subquery<T>(Scope s) =>
        Queries.Narrow(s.Db.Samples, s.Skippable().Deeper()).Select(row => s.Deeper().Inside(row).Expr<T>());

    public static ToMany<Sample, SampleColumns> Children(Scope s) => Narrow(s.Sample().Children, s.Skippable().Deeper());

    public static ToMany<Label, LabelColumns> Labels(Scope s) => Narrow(s.Sample().Labels, s.Skippable().Deeper());

    /// <summary>One association of <paramref name="owner"/>, the innermost row of the scope, with others nested in it.</summary>
    public static IIncludable Include(SampleColumns owner, Scope s, int association, int levels)
    {
        var (isRequired, isFiltered, isNested) = (s.Dice.OneIn(4), s.Dice.OneIn(2), levels > 0 && s.Dice.OneIn(2));
        switch (association)
        {
            case 0:
                var children = Narrow(owner.Children, s);
                children = isNested ? children.Include(child => Include(child, s.Inside(child), s.Dice.Below(4), levels - 1)) : children;
                return isRequired ? children.Required() : children;
            case 1:
                var labels = Narrow(owner.Labels, s);
                labels = isNested ? labels.Include(label => Narrow(label.Samples, s.Inside(label))) : labels;
                return isRequired ? labels.Required() : labels;
            case 2:
                var parent = owner.Parent.Where(row => isFiltered ? s.Inside(row).Test() : Condition.True);
                parent = isNested ? parent.Include(row => s.Dice.OneIn(2) ? row.Parent : Narrow(row.Children, s.Inside(row))) : parent;
                return isRequired ? parent.Required() : parent;
            default:
                var remark = owner.Remark.Where(row => isFiltered ? s.Inside(row).Test() : Condition.True);
                return isRequired ? remark.Required() : remark;
        }
    }

    private static ToMany<TModel, TColumns> Narrow<TModel, TColumns>(ToMany<TModel, TColumns> rows, Scope s)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns>
    {
        rows = rows.WhereIf(s.Dice.OneIn(2), row => s.Inside(row).Test());
        rows = s.Dice.Below(6) switch
        {
            0 => rows.OrderBy(row => s.Inside(row).AnyExpr(), Queries.AnyNulls(s.Dice)),
            1 => rows.OrderByDescending(row => s.Inside(row).AnyExpr(), Queries.AnyNulls(s.Dice)),
            _ => rows,
        };
        rows = s.Dice.OneIn(4) ? rows.Limit(s.Dice.Below(4)) : rows;
        return s.Dice.OneIn(8) ? rows.Offset(s.Dice.Below(3)) : rows;
    }
}
