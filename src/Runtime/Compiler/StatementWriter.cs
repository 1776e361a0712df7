namespace OrmGen.Internal;

/// <summary>The state of one statement while it is written: its parameters, its open selects and the aliases of its tables.</summary>
internal sealed class StatementWriter
{
    /// <summary>SQLite's limit, which is the lower one.</summary>
    private const int MostParameters = 32766;

    private readonly List<int> _slots = [];
    private readonly Dictionary<int, int> _numbers = [];

    public StatementWriter(Compilation compilation)
    {
        Compilation = compilation;
        Operations = new(compilation.Dialect);
        Expressions = new(this);
        Scopes = new(this);
        Converters = new(this);
    }

    public Compilation Compilation { get; }

    public SqlDialect Dialect => Compilation.Dialect;

    public Operations Operations { get; }

    public ExpressionWriter Expressions { get; }

    public ScopeWriter Scopes { get; }

    public ConverterWriter Converters { get; }

    /// <summary>How many parameters come before those of the query's values.</summary>
    public int LeadingParameters { get; init; }

    /// <summary>Which result column says whether a written row is inside its boundaries.</summary>
    public int BoundaryAt { get; set; } = -1;

    /// <inheritdoc cref="Statement.Returning"/>
    public string? Returning { get; set; }

    public ReadFrom? Server { get; init; }

    /// <summary>The innermost select that is being written.</summary>
    public SelectWriter? Current { get; set; }

    public Dictionary<QueryTable, AliasedTable> Tables { get; } = [];

    /// <summary>Supplies a table that an earlier statement loaded, when an included list's filter refers to it.</summary>
    public Func<QueryTable, AliasedTable?>? Ancestors { get; set; }

    public HashSet<ColumnMapping> Inputs { get; } = [];

    public int SubqueryCount { get; set; }

    /// <summary>How many pieces of raw SQL have been written, any of which may read any column.</summary>
    public int RawCount { get; set; }

    public Fragment Parameter(ValueNode value) => Parameter(Compilation.SlotOf(value), value.Storage);

    public Fragment ComparedParameter(ValueNode value) => Dialect.Compared(Parameter(value), _numbers[Compilation.SlotOf(value)]);

    public Fragment Parameter(int slot, Storage storage)
    {
        if (_numbers.TryAdd(slot, LeadingParameters + _slots.Count + 1))
        {
            _slots.Add(slot);
        }

        return _slots.Count <= MostParameters
            ? new(Dialect.Parameter(_numbers[slot], storage), storage, FragmentKind.Parameter)
            : throw new InvalidQueryException($"A statement can have at most {MostParameters} values. Use In(list), which sends any number of them as one.");
    }

    public AliasedTable TableOf(QueryTable table) =>
        Tables.GetValueOrDefault(table) ?? Ancestors?.Invoke(table) ?? throw new InvalidQueryException(
            $"The columns of {table.Model.Name} cannot be used here, because that table is not part of this statement. Reach it through an association or a subquery.");

    public Statement Finish(string text, ModelMapping? model, IEnumerable<string> results, bool writes = false, bool isRaw = false) => new(text)
    {
        Slots = [.. _slots],
        Model = model,
        Writes = writes,
        IsRaw = isRaw,
        IsQuery = !writes && !isRaw,
        Server = Server,
        BoundaryAt = BoundaryAt,
        Returning = Returning,
        Results = [.. results],
        Inputs = [.. Inputs],
    };
}

/// <summary>What all the statements of one plan share.</summary>
internal sealed class Compilation(SqlDialect dialect, ShapeWriter shape)
{
    public SqlDialect Dialect => dialect;

    public int SlotOf(ValueNode value) => shape.SlotOf(value);

    public EvaluatedScope[] ScopesOf(ModelMapping model) => shape.ScopesOf(model);
}

/// <summary>A to-one path. Other conditions apply to it inside a scope than outside, so the two never share a join.</summary>
internal sealed record PathKey(AssociationMapping Association, ScopeMapping? Scope);

/// <summary>A table under its alias in one select.</summary>
internal sealed class AliasedTable(ModelMapping model, string alias, SelectWriter select)
{
    public ModelMapping Model => model;

    public string Alias => alias;

    public SelectWriter Select => select;

    /// <summary>Whether the row can be missing, so that any column can be NULL.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The table whose to-one association joined this one.</summary>
    public AliasedTable? Owner { get; init; }

    public AssociationMapping? Via { get; init; }

    public Dictionary<PathKey, AliasedTable> Paths { get; } = [];

    /// <summary>A column for the compiler's own use. One that a lambda named goes through <see cref="Use"/>.</summary>
    public Fragment Column(ColumnMapping column) => select.Dialect.Read(Bare(column), column);

    /// <summary>A column as it is stored, whatever type the model sees it as.</summary>
    public Fragment Bare(ColumnMapping column) =>
        new($"{alias}.{SqlDialect.Quote(column.Name)}", IsOptional ? column.Storage.OrNull() : column.Storage, FragmentKind.Column) { Origin = new(alias, column) };

    public Fragment Use(ColumnMapping column)
    {
        select.Grouping.Note(this, column);
        var value = Column(column);

        // Past GROUP BY, a column can be named only in the form that it was grouped in.
        return select.Grouping.RowLevelPlace is null && value.Native?.Text != value.Text ? value with { Native = null } : value;
    }
}
