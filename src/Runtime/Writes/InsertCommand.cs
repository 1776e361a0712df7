namespace OrmGen.Internal;

/// <summary>Inserts models. A provider sets <see cref="Current"/>, then binds that model or delivers its result.</summary>
internal sealed class InsertCommand(InsertPlan plan, ValueNode[] values, IReadOnlyList<object> models) : Command(plan.Statement, values)
{
    private readonly bool[]? _written = plan.Kind.Conflict is null ? null : new bool[models.Count];

    public InsertPlan Plan => plan;

    public IReadOnlyList<object> Models => models;

    public int Count => models.Count;

    public int Current { get; set; }

    /// <summary>How many models, from the current one on, are bound to one statement.</summary>
    public int GroupSize { get; set; } = 1;

    public object CurrentModel => models[Current];

    public override int ParameterCount => (plan.Written.Length * GroupSize) + base.ParameterCount;

    public override bool NeedsRow => !ReferenceEquals(plan.Kind.Conflict, Conflict.Ignore);

    public bool WasSkipped(int index) => _written?[index] == false;

    public override void Bind(ValueWriter writer)
    {
        for (var i = Current; i < Current + GroupSize; i++)
        {
            var model = models[i];
            foreach (var column in plan.Written)
            {
                column.Store(writer, model);
            }
        }

        base.Bind(writer);
    }

    protected override void Read(RowReader row)
    {
        _written?[Current] = true;
        var model = CurrentModel;
        foreach (var column in plan.Returned)
        {
            column.ReadInto(model, row);
        }
    }
}
