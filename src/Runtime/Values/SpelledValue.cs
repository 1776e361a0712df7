namespace OrmGen.Internal;

/// <summary>A value, with the text or double that another program stored for it where OrmGen would have stored something else.</summary>
internal sealed record SpelledValue(object Value, object Spelling)
{
    /// <summary>Whether the stored form does not sort among those that OrmGen writes.</summary>
    public bool SortsApart { get; init; }

    public bool Equals(SpelledValue? other) => Spelling.Equals(other?.Spelling);

    public override int GetHashCode() => Spelling.GetHashCode();
}
