namespace OrmGen.Internal;

/// <summary>Carries out the steps of one migration or schema change on one engine.</summary>
internal abstract class StepRunner
{
    public abstract Task ApplyAsync(SchemaStep step);

    /// <summary>Throws if the steps have broken a trigger or a view. It comes last, so that a later step may mend what an earlier one breaks.</summary>
    /// <returns>False if something is broken that the <paramref name="later"/> steps may mend, so that it must be asked again after them.</returns>
    public abstract Task<bool> RequireNothingBrokenAsync(IReadOnlyList<SchemaStep> steps, LaterSteps later);
}
