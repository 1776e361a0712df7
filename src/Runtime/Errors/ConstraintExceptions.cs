namespace OrmGen;

/// <summary>A write would break a constraint of the schema.</summary>
public class ConstraintViolationException : DatabaseException
{
    internal ConstraintViolationException(string message, Violation violation, Exception inner)
        : base(message, inner)
    {
        Table = violation.Table;
        Columns = violation.Columns;
        Constraint = violation.Constraint;
    }

    /// <summary>The table that holds the constraint, if the engine says.</summary>
    public string? Table { get; }

    /// <summary>The names of the constrained columns. Empty if neither the engine nor the model says.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The constraint's name, if the engine says.</summary>
    public string? Constraint { get; }
}

/// <summary>Another row has the same primary or unique key.</summary>
public sealed class UniqueConstraintException : ConstraintViolationException
{
    internal UniqueConstraintException(Violation violation, Exception inner)
        : base($"Another row has the same value of {violation.Description}. Use a different value, or UpsertAsync to change that row.", violation, inner)
    {
    }
}

/// <summary>A row would refer to one that does not exist.</summary>
public sealed class ForeignKeyConstraintException : ConstraintViolationException
{
    internal ForeignKeyConstraintException(Violation violation, Exception inner)
        : base($"The write would break a foreign key of {violation.Description}. Create the row referred to first, or remove the rows that refer to this one.", violation, inner)
    {
    }
}

/// <summary>A column that does not allow NULL would hold it.</summary>
public sealed class NotNullConstraintException : ConstraintViolationException
{
    internal NotNullConstraintException(Violation violation, Exception inner)
        : base($"NULL is not allowed in {violation.Description}. Give it a value, or make the column nullable.", violation, inner)
    {
    }
}

/// <summary>A row would fail a check constraint.</summary>
public sealed class CheckConstraintException : ConstraintViolationException
{
    internal CheckConstraintException(Violation violation, Exception inner)
        : base($"The write fails a check on {violation.Description}. Change the values so that the check holds.", violation, inner)
    {
    }
}
