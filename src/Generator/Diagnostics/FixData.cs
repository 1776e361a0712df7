namespace OrmGen.Generator.Diagnostics;

/// <summary>The properties through which a diagnostic tells its code fix what to write. A diagnostic without them has no fix.</summary>
internal static class FixData
{
    /// <summary>The name of a method or association.</summary>
    public const string Name = nameof(Name);

    /// <summary>The documentation id of the type to add members to.</summary>
    public const string Type = nameof(Type);

    /// <summary>Member declarations or type names, fully qualified, one to a line.</summary>
    public const string Lines = nameof(Lines);

    /// <summary>What the fix is called in the editor's menu.</summary>
    public const string Title = nameof(Title);
}
