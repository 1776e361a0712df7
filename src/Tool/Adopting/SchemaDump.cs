namespace OrmGen.Tool.Adopting;

/// <summary>A database's schema as its own engine's SQL.</summary>
internal sealed class SchemaDump
{
    /// <summary>What rebuilds it in an empty database, in order.</summary>
    public List<string> Statements { get; } = [];

    /// <summary>What the statements make, apart from the constraints and indexes of tables, as in <c>view totals</c>.</summary>
    public List<string> Objects { get; } = [];

    /// <summary>A sentence for each thing that is left out, or that the statements need.</summary>
    public List<string> Warnings { get; } = [];
}
