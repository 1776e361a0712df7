using System.Collections;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace OrmGen.Infrastructure;

/// <summary>Stands in for <see cref="LengthAttribute"/>, which uses reflection. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property)]
public class LengthRuleAttribute : ValidationAttribute
{
    private readonly int _least;
    private readonly int _most;
    private readonly object[] _shown;

    /// <summary>Both limits are included.</summary>
    public LengthRuleAttribute(int least, int most)
        : this("The field {0} must be a string or collection type with a minimum length of '{1}' and maximum length of '{2}'.", least, most, [least, most])
    {
    }

    private protected LengthRuleAttribute(string message, int least, int most, object[] shown)
        : base(message)
    {
        (_least, _most, _shown) = (least, most, shown);
    }

    /// <inheritdoc/>
    public override bool IsValid(object? value) => value switch
    {
        string text => Allows(text.Length),
        ICollection items => Allows(items.Count),
        IEnumerable items => Allows(items.Cast<object?>().Count()),
        _ => true,
    };

    /// <inheritdoc/>
    public override string FormatErrorMessage(string name) => string.Format(CultureInfo.CurrentCulture, ErrorMessageString, [name, .. _shown]);

    private bool Allows(int length) => length >= _least && (_most < 0 || length <= _most);
}

/// <summary>Stands in for <see cref="MaxLengthAttribute"/>, which uses reflection. For generated code, not for applications.</summary>
/// <param name="most">The limit, or -1 for none.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property)]
public sealed class MaxLengthRuleAttribute(int most) : LengthRuleAttribute("The field {0} must be a string or array type with a maximum length of '{1}'.", 0, most, [most]);

/// <summary>Stands in for <see cref="MinLengthAttribute"/>, which uses reflection. For generated code, not for applications.</summary>
/// <param name="least">The limit.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property)]
public sealed class MinLengthRuleAttribute(int least) : LengthRuleAttribute("The field {0} must be a string or array type with a minimum length of '{1}'.", least, -1, [least]);

/// <summary>Stands in for <see cref="CompareAttribute"/>, which uses reflection. For generated code, not for applications.</summary>
/// <param name="otherName">The other property's name in messages.</param>
/// <param name="getOther">Reads the other property of a model.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property)]
public sealed class CompareRuleAttribute(string otherName, Func<object, object?> getOther) : ValidationAttribute("'{0}' and '{1}' do not match.")
{
    /// <inheritdoc/>
    public override string FormatErrorMessage(string name) => string.Format(CultureInfo.CurrentCulture, ErrorMessageString, name, otherName);

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) =>
        Equals(value, getOther(validationContext.ObjectInstance)) ? ValidationResult.Success : new(FormatErrorMessage(validationContext.DisplayName));
}
