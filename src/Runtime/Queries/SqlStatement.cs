namespace OrmGen;

/// <summary>SQL as it would be sent, with its parameters.</summary>
public sealed class SqlStatement
{
    private SqlStatement(Statement statement, LoadPlan?[] loads, ValueNode[] values)
    {
        Text = statement.Text;
        Parameters = Array.ConvertAll(statement.Slots, slot => slot < 0 ? Array.Empty<object?>() : values[slot].StoredForm());
        Includes = [.. loads.SelectMany(load => load?.AllCollections() ?? []).Select(collection => new SqlStatement(collection.Statement, [collection.Items], values))];
    }

    /// <summary>The SQL.</summary>
    public string Text { get; }

    /// <summary>The value of each parameter in order, after any converter. A list is an array of objects.</summary>
    public IReadOnlyList<object?> Parameters { get; }

    /// <summary>The statements that follow for included lists. Their parameters for the parents' keys are empty here.</summary>
    public IReadOnlyList<SqlStatement> Includes { get; }

    /// <summary>The SQL of this statement and of those that follow it, one on each line.</summary>
    public override string ToString() => string.Join(";\n", [Text, .. Includes.Select(include => include.ToString())]);

    internal static SqlStatement Of(Prepared prepared) => new(prepared.Plan.Statement, prepared.Plan.Loads, prepared.Values);
}
