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

    /// <summary>Code to put in place of what the diagnostic points at.</summary>
    public const string Replacement = nameof(Replacement);

    /// <summary>Attributes to add to a member, without their brackets.</summary>
    public const string Attribute = nameof(Attribute);

    /// <summary>Arguments to add to an attribute.</summary>
    public const string Argument = nameof(Argument);

    /// <summary>The accessibility that a property's setter should have. Empty for that of the property.</summary>
    public const string Setter = nameof(Setter);

    /// <summary>What the fix is called in the editor's menu.</summary>
    public const string Title = nameof(Title);
}
