namespace OrmGen.Generator.Diagnostics;

// The rules about code that uses a model. They change nothing that is generated, so each can be configured.
internal static partial class Rules
{
    public static readonly DiagnosticDescriptor BranchOnCondition = new(
        "OG0100",
        "C# branches on a condition",
        "Only the database can evaluate '{0}', so C# always takes it as false. Combine conditions with && and ||, or choose a value with Sql.Case.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ColumnTestedInCSharp = new(
        "OG0101",
        "C# tests a column for null or a pattern",
        "{1} looks at the object that stands for '{0}', not at its value in each row. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ColumnComparedInCSharp = new(
        "OG0102",
        "C# compares a column as an object",
        "{1} compares the object that stands for '{0}', not its value in each row. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ColumnAsString = new(
        "OG0103",
        "Column is turned into a string",
        "'{0}' stands for SQL, and as a C# string it is only the name of a class. {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor DiscardedQuery = new(
        "OG0104",
        "Query is discarded",
        "{0} returns a new {1} and changes nothing, so this statement has no effect. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor QuotedHole = new(
        "OG0105",
        "Raw SQL hole is inside quotes",
        "'{0}' stands inside quotes or a comment, where it would not be a value. Remove the quotes and put the whole value in the hole; for a name, use Sql.Identifier.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnfilteredWrite = new(
        "OG0106",
        "Write has no filter",
        "{0} has no filter, so it would throw rather than reach every '{1}'. Add a Where, or call All() if that is what you mean.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor MisplacedAggregate = new(
        "OG0107",
        "Misplaced aggregate",
        "Sql.{0} is an aggregate, which cannot stand in {1}. Use it in Select, Having or an order, or in a subquery.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor WriteWithoutKey = new(
        "OG0108",
        "Write to an object that has no key",
        "{0} finds its row by key, and '{1}' has none. Give it an Id or [Key] property, or write through a query with Where.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NotAColumn = new(
        "OG0109",
        "Write names something other than a column",
        "{0} takes a column of the model itself, and '{1}' is not one. Name a column, and put any calculation in its value.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnorderedPage = new(
        "OG0110",
        "Paging without an order",
        "{0} is used without an order, so which rows it picks is not stated: they go by key, if there is one. Add an OrderBy.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor QueryPerRow = new(
        "OG0111",
        "One query for each row of another",
        "{0} runs once for each row that {1} returned. Load them together, with Include or with one query that filters by In.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor NotIncluded = new(
        "OG0112",
        "Association was not included",
        "'{0}.{1}' is not loaded, because the query does not include it and there is no lazy loading. Add Include(x => x.{1}).",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor BuiltUnsafeSql = new(
        "OG0113",
        "Sql.Unsafe is given a built string",
        "Values built into this string become SQL, which allows injection. Pass an interpolated string without Sql.Unsafe, so that its holes are parameters; for a name, use Sql.Identifier.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor TransactionAcrossYield = new(
        "OG0114",
        "Iterator yields inside its transaction",
        ".NET forgets the ambient transaction at each yield, so later calls would run outside it. Make them on db.With(transaction).",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnsavedAssociation = new(
        "OG0115",
        "Write leaves an association out",
        "{0} does not save '{1}', which is changed here. {2}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor EscapingTransaction = new(
        "OG0116",
        "Transaction outlives the async method that begins it",
        "The ambient transaction does not flow out of an async method, so the caller's writes would run outside this one. "
            + "Make them on db.With(transaction), or begin it in the caller.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor UnusedScopeValue = new(
        "OG0117",
        "No boundary takes this scope value",
        "No default scope has a parameter of type '{0}', so this value limits nothing. {1}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor StepLooksNested = new(
        "OG0118",
        "Step applies before an earlier one",
        "{0} works on all the rows, and the earlier {1} then applies to its result. If that is what you mean, move {1} after it. "
            + "Otherwise {2}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor DecimalBesideDouble = new(
        "OG0119",
        "Decimal beside a floating-point number",
        "'{0}' is a {1}, so the decimal beside it is worked out in floating point, which is not exact. "
            + "Give both sides one type, with the suffix m or with Cast.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ObjectInSelect = new(
        "OG0120",
        "Select creates an object from columns",
        "This lambda gets columns, not values, so it cannot create the result. Select the columns and then shape them, as in Select(p => (p.Id, p.Title), (id, title) => new { id, title }), or use a [Projection].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor ContainsColumn = new(
        "OG0121",
        "Contains is given a column",
        "'{0}' cannot look for a column. Write {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor LinqMethod = new(
        "OG0122",
        "LINQ method on a query",
        "An OrmGen query has no {0}. {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor WrongColumnType = new(
        "OG0123",
        "Operator does not fit the column's type",
        "{0} does not apply to {1}. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor TableNotInDatabase = new(
        "OG0124",
        "Model is not in the database",
        "'{0}' has no {1}, because '{2}' is not one of its models. List it in [Database].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor CountOfCondition = new(
        "OG0130",
        "Count is given a condition",
        "Sql.Count counts the rows where '{0}' is not NULL, be it true or false. To count matches, use Where, or sum Sql.Case(condition, 1, 0).",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor SumMayBeNull = new(
        "OG0131",
        "Sum of no rows is NULL",
        "This sum is NULL, not 0, where there is nothing to add, so {0}. Use Sql.Coalesce(sum, 0).",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
