namespace OrmGen.Tool.Authoring;

/// <summary>A change that the user has to look at. It becomes a comment in the migration and a warning, and never runs.</summary>
/// <param name="Subject">The change, as a step would describe it.</param>
/// <param name="Sentences">What happened, and what to do about it.</param>
internal sealed record Remark(string Subject, string[] Sentences) : SchemaStep
{
    public override string Description => Subject;
}
