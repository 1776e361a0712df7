namespace OrmGen;

/// <summary>Declares a check constraint. A write that makes its condition false throws <see cref="CheckConstraintException"/>.</summary>
/// <param name="name">The constraint's name.</param>
/// <param name="condition">SQL over the table's columns, such as <c>"Stock" &gt;= 0</c>. It is sent as written to either engine.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class CheckAttribute(string name, string condition) : Attribute
{
    /// <summary>The constraint's name.</summary>
    public string Name { get; } = name;

    /// <summary>The SQL that no row may make false.</summary>
    public string Condition { get; } = condition;
}
