using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace OrmGen.Infrastructure;

/// <summary>The validation attributes of one property, mapped or not. For generated code, not for applications.</summary>
/// <param name="property">The property's name.</param>
/// <param name="displayName">Its name in messages.</param>
/// <param name="get">Reads the property of a model.</param>
/// <param name="ofValue">The attributes that look only at the value. A <c>[Required]</c> comes first.</param>
/// <param name="ofModel">The attributes that take a <see cref="ValidationContext"/>, and so need the object.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PropertyRules(string property, string displayName, Func<object, object?> get, ValidationAttribute[] ofValue, ValidationAttribute[] ofModel)
{
    internal string Property => property;

    internal Func<object, object?> Get => get;

    /// <summary>Whether the property must equal another one.</summary>
    internal bool Confirms => Array.Exists(ofModel, attribute => attribute is CompareRuleAttribute);

    internal void Check(object instance, ValidationRun run)
    {
        var value = get(instance);
        if (CheckValue(value, run) && ofModel.Length > 0)
        {
            var context = new ValidationContext(instance, displayName, run.Services, null) { MemberName = property };
            foreach (var result in ofModel.Select(attribute => attribute.GetValidationResult(value, context)).OfType<ValidationResult>())
            {
                run.Fail(property, result.ErrorMessage);
            }
        }
    }

    /// <summary>Returns false for a value that is missing, about which the other attributes have nothing to add.</summary>
    internal bool CheckValue(object? value, ValidationRun run)
    {
        foreach (var attribute in ofValue)
        {
            // [AllowedValues] would refuse null even in a nullable property.
            if ((value is not null || attribute is not AllowedValuesAttribute) && !attribute.IsValid(value))
            {
                run.Fail(property, attribute.FormatErrorMessage(displayName));
                if (attribute is RequiredAttribute)
                {
                    return false;
                }
            }
        }

        return true;
    }
}

/// <summary>A model's validators. Only a model that has some, or is <see cref="IValidatableObject"/>, has this. For generated code, not for applications.</summary>
/// <param name="properties">The attributes on its properties.</param>
/// <param name="ofModel">The attributes on its class.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelRules(PropertyRules[] properties, ValidationAttribute[] ofModel)
{
    internal PropertyRules[] Properties => properties;

    /// <summary>Runs even after a property has failed, so that all failures come back together.</summary>
    internal void CheckWhole(ModelMapping model, object instance, ValidationRun run)
    {
        if (ofModel.Length == 0 && instance is not IValidatableObject)
        {
            return;
        }

        var context = new ValidationContext(instance, model.Name, run.Services, null);
        var results = ofModel.Select(attribute => attribute.GetValidationResult(instance, context)).Concat(Own(instance, context));
        try
        {
            foreach (var result in results.OfType<ValidationResult>())
            {
                foreach (var member in result.MemberNames.DefaultIfEmpty(""))
                {
                    run.Fail(member, result.ErrorMessage);
                }
            }
        }
        catch (NullReferenceException) when (run.HasFailedRow)
        {
            // The validator trusted a property that is not nullable, whose null is being reported.
        }
    }

    private static IEnumerable<ValidationResult?> Own(object instance, ValidationContext context)
    {
        foreach (var result in (instance as IValidatableObject)?.Validate(context) ?? [])
        {
            yield return result;
        }
    }
}
