using System.Globalization;

namespace OrmGen;

/// <summary>One thing that is wrong with an object.</summary>
/// <param name="Row">The object's place in a bulk write, from 0; otherwise null.</param>
/// <param name="Property">The property's name; empty if the failure is about the whole object.</param>
/// <param name="Message">What is wrong, in the words of the validator.</param>
public sealed record ValidationFailure(long? Row, string Property, string Message);

/// <summary>One or more objects failed validation. Nothing was written.</summary>
public sealed class ModelValidationException : InvalidValueException
{
    private const int MostInMessage = 10;

    internal ModelValidationException(ModelMapping model, List<ValidationFailure> failures)
        : base($"{model.Name} is not valid. {string.Join(" ", failures.Take(MostInMessage).Select(failure => Describe(model, failure)))}"
            + $"{(failures.Count > MostInMessage ? " There are more in Errors." : "")} Correct the values and try again.")
    {
        Failures = failures;
        Errors = Group(failures);
    }

    /// <summary>Every failure.</summary>
    public IReadOnlyList<ValidationFailure> Failures { get; }

    /// <summary>The messages by property, as <c>Results.ValidationProblem</c> takes them. In a bulk write a key is like <c>[3].Title</c>.</summary>
    public IDictionary<string, string[]> Errors { get; }

    internal static Dictionary<string, string[]> Group(List<ValidationFailure> failures) =>
        failures.GroupBy(Key).ToDictionary(group => group.Key, group => group.Select(failure => failure.Message).ToArray());

    private static string Key(ValidationFailure failure) => failure.Row is { } row
        ? string.Create(CultureInfo.InvariantCulture, $"[{row}]{(failure.Property.Length == 0 ? "" : ".")}{failure.Property}")
        : failure.Property;

    private static string Describe(ModelMapping model, ValidationFailure failure)
    {
        var subject = Array.Find(model.Columns, column => column.Property == failure.Property)?.Description ?? $"{model.Name}.{failure.Property}".TrimEnd('.');
        return string.Create(CultureInfo.InvariantCulture, $"{subject}{(failure.Row is { } row ? $" in row {row}" : "")}: {failure.Message}");
    }
}
