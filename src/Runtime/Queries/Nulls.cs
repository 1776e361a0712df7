namespace OrmGen;

/// <summary>Where NULLs sort.</summary>
public enum Nulls
{
    /// <summary>Last when ascending and first when descending.</summary>
    Default,

    /// <summary>Before every value.</summary>
    First,

    /// <summary>After every value.</summary>
    Last,
}
