namespace OrmGen.Internal;

/// <summary>A plan with the values of one run.</summary>
internal readonly record struct Prepared(Plan Plan, ValueNode[] Values);

/// <summary>Finds the plan for a query's shape, compiling it the first time.</summary>
internal static class Planner
{
    public static Prepared Prepare(Database database, Purpose purpose, Clause clauses) => Prepare(database, purpose, clauses, database.Dialect.Plans);

    public static Prepared Prepare(Database database, Purpose purpose, Clause clauses, PlanCache cache)
    {
        var shape = Start(purpose);
        shape.Write(clauses);
        shape.WriteScopes(database.ScopeValues);
        var plan = cache.Find(shape.Shape) ?? Keep(cache, shape, QueryCompiler.Compile(new(database.Dialect, shape), purpose, clauses));
        return new(plan, shape.Finish());
    }

    public static Prepared Prepare(Database database, SqlText sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        var raw = EnumHoles.In(UnzonedTimes.In(sql.ToNode(Storage.Boolean), database), database);
        var shape = Start(Purpose.Raw);
        raw.WriteShape(shape);
        shape.WriteScopes(database.ScopeValues);
        var cache = database.Dialect.Plans;
        var plan = cache.Find(shape.Shape) ?? Keep(cache, shape, QueryCompiler.CompileRaw(new(database.Dialect, shape), raw));
        return new(plan, shape.Finish());
    }

    public static (InsertPlan Plan, ValueNode[] Values) PrepareInsert(Database database, InsertKind kind)
    {
        var shape = Start(Purpose.Insert);
        InsertCompiler.WriteShape(shape, kind);
        shape.WriteScopes(database.ScopeValues);
        var cache = database.Dialect.Plans;
        var plan = (InsertPlan?)cache.Find(shape.Shape) ?? Keep(cache, shape, InsertCompiler.Compile(new(database.Dialect, shape), kind));
        return (plan, shape.Finish());
    }

    private static ShapeWriter Start(Purpose purpose)
    {
        var shape = ShapeWriter.Rent();
        shape.Write(ShapeTag.Purpose, (int)purpose | Converter.Revision << 8);
        return shape;
    }

    private static TPlan Keep<TPlan>(PlanCache cache, ShapeWriter shape, TPlan plan)
        where TPlan : Plan
    {
        cache.Add(shape.Shape, plan);
        return plan;
    }
}
