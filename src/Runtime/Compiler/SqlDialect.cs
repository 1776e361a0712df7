namespace OrmGen.Internal;

/// <summary>How one engine spells a query. The compiler asks only this, and never which engine it serves.</summary>
internal abstract class SqlDialect
{
    public PlanCache Plans { get; } = new();

    public abstract SchemaDialect Schema { get; }

    /// <summary>What stands before VALUES so that a generated key takes a value that the application gives.</summary>
    public virtual string OverridingGeneratedKey => "";

    /// <summary>What follows SET so that subqueries there see the rows as they were before the update.</summary>
    public virtual string UpdateFromSnapshot => "";

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    /// <summary>A string literal, for names that the model declares. Values are parameters.</summary>
    public virtual string Literal(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>The hidden columns that tell apart the rows of a table with no key.</summary>
    public abstract string[] RowIdentity(ModelMapping model);

    public abstract string Table(string? schema, string name);

    public string Table(ModelMapping model) => Table(model.Schema, model.Table);

    /// <summary>What stands before a column of the table that an update or delete changes.</summary>
    public abstract string Qualifier(ModelMapping model);

    /// <summary>The placeholder of a parameter, from 1. It may appear several times.</summary>
    public abstract string Parameter(int number);

    /// <summary>A parameter as its type, where that is not the type that it is sent as.</summary>
    public virtual string Parameter(int number, Storage storage) => Parameter(number);

    /// <summary>Spells an operation. Operands that are compared or combined already have one kind and format, except that integers may differ in size.</summary>
    public abstract string Apply(SqlOp op, Storage result, Fragment[] operands);

    /// <summary>A form of the value that is identical whenever values are equal, and can still be read as the value.</summary>
    public virtual Fragment Canonical(Fragment value) => value;

    /// <summary>A form of the value that the engine sorts in the right order.</summary>
    public virtual Fragment SortKey(Fragment value) => value;

    /// <summary>The sort key where every row is wanted, so that being exact is worth more than an index.</summary>
    public virtual Fragment SortKeyOfAll(Fragment value) => SortKey(value);

    /// <summary>Whether cells can differ, also for a unique index, and yet be read as one value.</summary>
    public virtual bool HasSpellings(Storage storage) => false;

    /// <summary>Compares a row's key with a place in a page's order.</summary>
    public virtual string CompareInOrder(SqlOp op, Fragment key, Fragment place) => Apply(op, Storage.Predicate, [key, place]);

    /// <summary>An object's value on its way into a column, where a stored value that is read as the same stays as it is.</summary>
    /// <param name="stored">The bare column.</param>
    /// <param name="value">A parameter, or the column of the row that an upsert was given.</param>
    /// <param name="column">The column.</param>
    public abstract string Keeping(Fragment stored, Fragment value, ColumnMapping column);

    /// <summary>What an update that saves an object assigns to a column.</summary>
    public virtual string Saved(Fragment stored, Fragment value, ColumnMapping column) => Store(Keeping(stored, value, column), column);

    /// <summary>A key that an index covers, to sort by first where <see cref="SortKey"/> then only has to settle ties.</summary>
    public virtual Fragment? RoughSortKey(Fragment value) => null;

    /// <summary>Rounds or refuses a computed value the way a column of that type must.</summary>
    public virtual Fragment Fit(Fragment value, Storage column) => value;

    /// <summary>Rounds a computed value to what the column's property can read back, or fails the statement.</summary>
    public abstract Fragment Readable(Fragment value, Assignment assignment);

    /// <summary>A SELECT of the value as <c>v</c>, which the engine neither merges into the one around it nor runs once for all rows.</summary>
    /// <param name="value">The value.</param>
    /// <param name="ofRow">Any column of the row.</param>
    public abstract string OncePerRow(Fragment value, Fragment ofRow);

    /// <summary>The parameter with this number, as one side of a comparison.</summary>
    public virtual Fragment Compared(Fragment parameter, int number) => parameter;

    /// <summary>An expression that fails the statement, saying that the column cannot hold the value. For NULL it is NULL.</summary>
    public abstract string Refusal(Fragment value, ColumnMapping column);

    /// <summary>A decimal in a form that raw SQL can compare with any number.</summary>
    public virtual string AsNumber(Fragment value) => value.Text;

    /// <summary>An expression over constants, which have no type of their own.</summary>
    public virtual Fragment Typed(string expression, Storage storage) => Fragment.Of(expression, storage);

    /// <summary>A SELECT with its own order and paging, as one side of a UNION or as the rows of an INSERT.</summary>
    public abstract string Operand(string select);

    /// <summary>Whether the engine goes between instants and wall-clock times by a time zone of the session.</summary>
    public virtual bool HasSessionZone => false;

    /// <summary>Whether a SELECT may stand in parentheses as one side of a UNION.</summary>
    public virtual bool TakesEnclosedOperands => true;

    /// <summary>A column as its kind of value, whatever type the model declares for it.</summary>
    public virtual Fragment Read(Fragment value, ColumnMapping column) => value;

    /// <summary>A value on its way into a column, as the type that the model declares for it.</summary>
    public virtual string Store(string value, ColumnMapping column) => value;

    /// <summary>Whether NULLs come first in this direction unless told otherwise.</summary>
    public abstract bool SortsNullsFirst(bool descending);

    public abstract string Page(string? limit, string? offset);

    public abstract string Lock(QueryOptions options, string alias);

    /// <summary>A SELECT with a row for each item of a list parameter.</summary>
    public abstract string ListItems(Fragment list);

    /// <summary>A SELECT over list parameters of one length, with columns c0, c1 and so on, and the position from 0 as n.</summary>
    public abstract string ListRows(Fragment[] lists);

    /// <summary>An expression that makes generated keys continue after a key that the application chose; null if the engine does so itself.</summary>
    public virtual string? ContinueKeysAfter(ColumnMapping key, string value) => null;

    /// <summary>The range of a whole number that holds less than its column does.</summary>
    public static (decimal Least, decimal Most)? RangeOf(TypeCode holder) => holder switch
    {
        TypeCode.Byte => (byte.MinValue, byte.MaxValue),
        TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
        TypeCode.UInt16 => (ushort.MinValue, ushort.MaxValue),
        TypeCode.UInt32 => (uint.MinValue, uint.MaxValue),
        TypeCode.UInt64 => (ulong.MinValue, ulong.MaxValue),
        _ => null,
    };

    /// <summary>The start of the message of a <see cref="Refusal"/>, as a literal.</summary>
    protected string CannotHold(ColumnMapping column) => Literal($"{column.Model.Name}.{column.Property} cannot hold the value ");

    /// <summary>The operations that standard SQL spells the same way for every engine.</summary>
    protected static string Standard(SqlOp op, Fragment[] x) => op switch
    {
        SqlOp.Equal => $"{x[0]} = {x[1]}",
        SqlOp.NotEqual => $"{x[0]} <> {x[1]}",
        SqlOp.IsDistinctFrom => $"{x[0]} IS DISTINCT FROM {x[1]}",
        SqlOp.IsNotDistinctFrom => $"{x[0]} IS NOT DISTINCT FROM {x[1]}",
        SqlOp.Less => $"{x[0]} < {x[1]}",
        SqlOp.LessOrEqual => $"{x[0]} <= {x[1]}",
        SqlOp.Greater => $"{x[0]} > {x[1]}",
        SqlOp.GreaterOrEqual => $"{x[0]} >= {x[1]}",
        SqlOp.Not => $"NOT {x[0]}",
        SqlOp.IsNull => $"{x[0]} IS NULL",
        SqlOp.IsNotNull => $"{x[0]} IS NOT NULL",
        SqlOp.IsTrue => $"{x[0]} IS TRUE",
        SqlOp.IsNotTrue => $"{x[0]} IS NOT TRUE",
        SqlOp.IsNotFalse => $"{x[0]} IS NOT FALSE",
        SqlOp.Concat => $"coalesce({x[0].Text}, '') || coalesce({x[1].Text}, '')",
        SqlOp.Length => Call("length", x),
        SqlOp.Add => $"{x[0]} + {x[1]}",
        SqlOp.Subtract => $"{x[0]} - {x[1]}",
        SqlOp.Multiply => $"{x[0]} * {x[1]}",
        SqlOp.Divide => $"{x[0]} / {x[1]}",
        SqlOp.Remainder => $"{x[0]} % {x[1]}",
        SqlOp.Negate => $"-{x[0]}",
        SqlOp.Abs => Call("abs", x),
        SqlOp.Coalesce => Call("coalesce", x),
        SqlOp.Case => $"CASE WHEN {x[0].Text} THEN {x[1]} ELSE {x[2]} END",
        SqlOp.CountAll => "count(*)",
        SqlOp.Count => Call("count", x),
        SqlOp.CountDistinct => $"count(DISTINCT {x[0]})",
        SqlOp.Sum => Call("sum", x),
        SqlOp.Min => Call("min", x),
        SqlOp.Max => Call("max", x),
        _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Standard SQL has no spelling for this operation."),
    };

    protected static string Call(string function, params Fragment[] arguments) => $"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})";
}
