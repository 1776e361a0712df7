namespace OrmGen.Internal;

/// <summary>One run of a statement: where its parameters come from and where its rows go.</summary>
internal class Command(Statement statement, ValueNode[] values)
{
    public Command(Statement statement)
        : this(statement, [])
    {
    }

    public Statement Statement => statement;

    /// <summary>Whether a load ends with this statement, so that a provider may end the load's own snapshot in the same round trip.</summary>
    public bool EndsLoad { get; init; }

    /// <summary>Whether it is raw SQL that its connection was taken for, so that nothing it sets there has a later effect.</summary>
    public bool IsLone { get; set; }

    /// <summary>Whether a stream has found that its statement may write, and has stored that. It is then too late to cancel it.</summary>
    public bool HasWritten { get; set; }

    /// <summary>Whether reading the result can be expected to fail, on a value or in the application's code. A write must then be undone.</summary>
    public virtual bool MayRejectRows => false;

    /// <summary>Whether the call fails if no row is changed. What a trigger did in the row's place must then be undone.</summary>
    public virtual bool NeedsRow => false;

    public virtual int ParameterCount => statement.Slots.Length;

    /// <summary>The key lists of the parents, for an included list.</summary>
    protected virtual ValueNode[] KeyLists => [];

    public virtual void Bind(ValueWriter writer)
    {
        foreach (var slot in statement.Slots)
        {
            (slot >= 0 ? values[slot] : KeyLists[~slot]).Write(writer);
        }
    }

    /// <summary>Called before the first row, and again if the provider has to run the statement afresh.</summary>
    public virtual void Start(RowReader row)
    {
    }

    public void Deliver(RowReader row)
    {
        if (statement.BoundaryAt >= 0)
        {
            row.Position = statement.BoundaryAt;
            if (!row.ReadBoolean())
            {
                throw ScopeException.Crossed(statement.Model!);
            }
        }

        row.Position = 0;
        try
        {
            Read(row);
        }
        catch (Exception error) when (row.Position > 0 && !row.IsInApplicationCode
            && error is InvalidCastException or OverflowException or FormatException or ArgumentOutOfRangeException)
        {
            throw new StoredValueException(
                $"A stored value of {Describe(row.Position - 1)} cannot be read. {error.Message} Correct the data, or give the C# side a type that can hold it.", error);
        }
    }

    protected virtual void Read(RowReader row)
    {
    }

    protected virtual string Describe(int position) => statement.Results[position];
}

/// <summary>A command that keeps its rows.</summary>
internal abstract class RowsCommand<T>(Statement statement, ValueNode[] values) : Command(statement, values)
{
    public List<T> Rows { get; } = [];

    public override bool MayRejectRows => true;

    public override void Start(RowReader row) => Rows.Clear();
}

internal sealed class ListCommand<T>(Prepared prepared, Selection<T> selection, GraphLoader? graph) : RowsCommand<T>(prepared.Plan.Statement, prepared.Values)
{
    public override void Start(RowReader row)
    {
        base.Start(row);
        graph?.Restart();
    }

    protected override void Read(RowReader row)
    {
        row.Graph = graph;
        Rows.Add(selection.Read(row));
    }
}

/// <summary>A command for a statement that has at most one row.</summary>
internal sealed class ValueCommand<T>(Prepared prepared, Selection<T> selection) : Command(prepared.Plan.Statement, prepared.Values)
{
    public T Value { get; private set; } = default!;

    public override bool MayRejectRows => true;

    protected override void Read(RowReader row) => Value = selection.Read(row);
}
