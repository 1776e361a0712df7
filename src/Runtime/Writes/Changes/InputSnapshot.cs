using System.Collections;

namespace OrmGen.Internal;

/// <summary>An object's inputs at one moment: the properties that are no columns, but that hooks and validators read.</summary>
internal sealed class InputSnapshot
{
    /// <summary>Stands for a property that throws, or gives another object at each call, and so never counts as changed.</summary>
    private static readonly object Unknown = new();

    private readonly ModelMapping _model;
    private readonly object _instance;
    private readonly object?[] _values;

    public InputSnapshot(ModelMapping model, object instance)
    {
        (_model, _instance) = (model, instance);
        _values = Array.ConvertAll(model.Inputs, get => Read(get, instance));
    }

    public bool HasChanged => _model.Inputs.Where((_, index) => IsChanged(index)).Any();

    /// <summary>The validators of the inputs that hold something, for a write that has no earlier state to compare with.</summary>
    public static PropertyRules[] RulesOfGiven(ModelMapping model, object instance)
    {
        if (model.InputRules is [])
        {
            return [];
        }

        var blank = Blanks.Of(model);
        return WithConfirmations(model, Array.FindAll(model.InputRules, rules => Read(rules.Get, instance) is { } value
            && (blank is null ? value is string { Length: > 0 } : !AreEqual(value, Read(rules.Get, blank)))));
    }

    /// <summary>The validators of the inputs that have changed. They come first among <see cref="ModelMapping.Inputs"/>.</summary>
    public PropertyRules[] RulesOfChanged() => WithConfirmations(_model, [.. _model.InputRules.Where((_, index) => IsChanged(index))]);

    /// <summary>Takes the present value of each input that has changed since <paramref name="earlier"/>.</summary>
    public void RetakeChangedSince(InputSnapshot earlier)
    {
        for (var i = 0; i < _values.Length; i++)
        {
            if (earlier.IsChanged(i))
            {
                _values[i] = Read(_model.Inputs[i], _instance);
            }
        }
    }

    // A new password must match its [Compare] twin even if that was left empty.
    private static PropertyRules[] WithConfirmations(ModelMapping model, PropertyRules[] chosen) =>
        chosen is [] ? [] : [.. chosen.Union(model.InputRules.Where(rules => rules.Confirms))];

    private static bool AreEqual(object? left, object? right) => CapturingWriter.Comparer.Equals(left, right);

    private static object? Read(Func<object, object?> get, object instance)
    {
        // An iterator may be endless, or have effects.
        static object? Flat(object? value) => value is IEnumerable items and not (string or IEnumerator) ? items.Cast<object?>().ToArray() : value;
        try
        {
            var value = Flat(get(instance));
            return AreEqual(value, Flat(get(instance))) ? value : Unknown;
        }
        catch (Exception)
        {
            return Unknown;
        }
    }

    private bool IsChanged(int index) => !AreEqual(_values[index], Read(_model.Inputs[index], _instance));
}
