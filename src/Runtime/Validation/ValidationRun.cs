namespace OrmGen.Internal;

/// <summary>Validates one or more objects of a model, and gathers their failures.</summary>
internal sealed class ValidationRun(ModelMapping model, IServiceProvider? services)
{
    private List<ValidationFailure>? _failures;
    private int _rowStart;

    public IServiceProvider? Services => services;

    public List<ValidationFailure> Failures => _failures ??= [];

    public bool HasFailedRow => _failures?.Count > _rowStart;

    public List<ValidationFailure> RowFailures => Failures[_rowStart..];

    /// <summary>Whether the attributes on the class and <c>IValidatableObject</c> run.</summary>
    public bool ChecksWhole { get; init; } = true;

    private long? Row { get; set; }

    public void StartRow(long? row) => (Row, _rowStart) = (row, _failures?.Count ?? 0);

    public void Fail(string property, string? message) => Failures.Add(new(Row, property, message ?? "The value is not valid."));

    public void ThrowIfFailed()
    {
        if (_failures is [_, ..])
        {
            throw new ModelValidationException(model, _failures);
        }
    }

    /// <summary>Checks an object: all of it or, given <paramref name="only"/>, those columns and the object as a whole.</summary>
    /// <param name="instance">The object.</param>
    /// <param name="only">The columns that are being written, if not all.</param>
    /// <param name="inputs">The properties that are no columns, and are checked along with those.</param>
    /// <param name="hookMayFill">Whether a later hook can still give a null property its value, so that null alone is no failure yet.</param>
    public void Check(object instance, ColumnMapping[]? only, PropertyRules[]? inputs = null, bool hookMayFill = false)
    {
        foreach (var rules in model.Rules?.Properties ?? [])
        {
            if (only is null || Names(only, rules.Property) || inputs?.Contains(rules) == true)
            {
                rules.Check(instance, this);
            }
        }

        var ofAttributes = _failures?.Count ?? 0;
        CheckColumns(instance, only);
        var ofColumns = (_failures?.Count ?? 0) - ofAttributes;
        if (ChecksWhole)
        {
            model.Rules?.CheckWhole(model, instance, this);
        }

        if (hookMayFill && ofColumns > 0 && _failures!.Count - _rowStart == ofColumns)
        {
            _failures.RemoveRange(_rowStart, ofColumns);
        }
    }

    /// <summary>Checks what the columns themselves demand: no null, and a length and precision that fit.</summary>
    public void CheckColumns(object instance, ColumnMapping[]? only)
    {
        foreach (var column in model.LimitedColumns)
        {
            if (only is null || only.Contains(column))
            {
                Report(column, column.ProblemIn(instance));
            }
        }
    }

    /// <summary>Checks a value that a set-based update gives a column. There is no object, so attributes that need one are left out.</summary>
    public void CheckValue(ColumnMapping column, object? value)
    {
        foreach (var rules in model.Rules?.Properties.Where(rules => rules.Property == column.Property) ?? [])
        {
            rules.CheckValue(value, this);
        }

        Report(column, column.ProblemWith(value));
    }

    private static bool Names(ColumnMapping[] columns, string property) => Array.Exists(columns, column => column.Property == property);

    private void Report(ColumnMapping column, string? problem)
    {
        // An attribute that has failed, such as [MaxLength], has said it in the application's words.
        if (problem is not null && !HasFailed(column.Property))
        {
            Fail(column.Property, $"The {column.Property} field {problem}");
        }
    }

    private bool HasFailed(string property) => RowFailures.Exists(failure => failure.Property == property);
}
