using System.Collections.Concurrent;

namespace OrmGen.Internal;

/// <summary>
/// What queries know about a column's converter. SQL cannot call it, so what it does is found out by trying a few values,
/// the first time that a query needs to know.
/// </summary>
internal abstract class Converter(Type converterType, Type valueType)
{
    private static readonly ConcurrentDictionary<Tuple<Type, Type>, int> Ids = [];

    /// <summary>The converters that an application's value has shown to store differently each time.</summary>
    private static readonly ConcurrentDictionary<int, bool> Salted = [];
    private static int _revision;

    /// <summary>Changes when a converter turns out to be salted, since a plan from before may rely on the opposite.</summary>
    public static int Revision => Volatile.Read(ref _revision);

    /// <summary>The same for every column that converts one type with one converter class.</summary>
    public int Id { get; } = Ids.GetOrAdd(Tuple.Create(converterType, valueType), static _ => ShapeIds.Next());

    public string Name => converterType.Name;

    public Type ValueType => valueType;

    public abstract Storage Storage { get; }

    public bool IsOfBool => valueType == typeof(bool);

    /// <summary>Whether the C# type has a meaning in SQL without the converter, as a decimal has and a wrapped key has not.</summary>
    public abstract bool IsOfBuiltInType { get; }

    /// <summary>Whether one value is always stored the same way, which encryption prevents.</summary>
    public abstract bool IsRepeatable { get; }

    /// <summary>Whether the property reads just what is stored, as when the converter only tidies values on their way in.</summary>
    public abstract bool ReadsAsStored { get; }

    /// <summary>Whether a value is stored as it is given, at most in a wider type.</summary>
    public abstract bool StoresAsGiven { get; }

    /// <summary>For a bool, whether a stored value that is neither that of true nor that of false reads as true.</summary>
    public abstract bool ReadsOthersAsTrue { get; }

    protected bool IsKnownSalted => Salted.ContainsKey(Id);

    public abstract object? StoredFormOf(bool flag);

    /// <summary>The stored form of the enum member that has this name, unless the text is itself what some member is stored as.</summary>
    public abstract object? StoredFormOfName(string name);

    /// <summary>A parameter that sends the value through the converter; null if the value is of another type.</summary>
    public abstract ValueNode? Parameter(object? value, object? subject);

    /// <summary>A parameter that sends each item through the converter; null if they are of another type.</summary>
    public abstract ValueNode? List(Array items, Node? subject);

    /// <summary>Shows the converter a real value, since none can be made up for an application's own type.</summary>
    public abstract void Observe<T>(T value);

    /// <summary>Whether it stores this very value as it is given.</summary>
    public abstract bool Keeps(object? value);

    protected void MarkSalted()
    {
        if (Salted.TryAdd(Id, true))
        {
            Interlocked.Increment(ref _revision);
        }
    }
}

internal abstract class Converter<TValue>(Type converterType) : Converter(converterType, typeof(TValue))
{
    public SqlType<TValue> Type { get; set; } = null!;

    public override Storage Storage => Type.Storage;

    public override ValueNode? Parameter(object? value, object? subject) => value is TValue own ? new ValueNode<TValue>(Type, own, subject) : null;

    public override ValueNode? List(Array items, Node? subject) =>
        items.GetType() == typeof(TValue[]) ? Comparisons.List(Type, (TValue[])items, subject) : null;
}

internal sealed class Converter<TValue, TStored>(SqlType<TStored> stored, IValueConverter<TValue, TStored> converter)
    : Converter<TValue>(converter.GetType())
{
    private const int MostObservations = 8;

    private static readonly bool HasSamples = Samples.Of<TValue>().Length > 0;

    private int _observations;
    private Trial[] _observed = [];
    private Trial[]? _trials;

    public override bool IsOfBuiltInType => typeof(TValue).IsEnum || Plain is not null;

    public override bool IsRepeatable => !IsKnownSalted && Array.TrueForAll(Trials, trial => trial.Repeats);

    public override bool ReadsAsStored => AlwaysHolds(trial => trial.ReadsAsStored);

    public override bool StoresAsGiven => AlwaysHolds(trial => trial.StoresAsGiven);

    public override bool ReadsOthersAsTrue => Samples.Of<TStored>() is [_, _, _, ..] others
        && Array.TrueForAll(others, other => Equals(other, converter.ToStored((TValue)(object)false)) || ReadsAsTrue(other));

    /// <summary>How the type would be stored without a converter, if it can be.</summary>
    private static SqlType<TValue>? Plain => SqlTypeRegistry.Find<TValue>() is { IsConverted: false, Storage.HoldsAddresses: false } type ? type : null;

    private Trial[] Trials => _trials ??= [.. Samples.Of<TValue>().Select(Try).OfType<Trial>()];

    public override object? StoredFormOf(bool flag) => Parameter(flag, null)!.StoredForm();

    public override object? StoredFormOfName(string name)
    {
        var members = typeof(TValue).IsEnum ? Samples.Of<TValue>() : [];
        var at = Array.FindIndex(members, member => name.Equals(member!.ToString(), StringComparison.OrdinalIgnoreCase));
        return at < 0 || Array.Exists(Trials, trial => name.Equals(trial.Stored)) ? null : Try(members[at])?.Stored;
    }

    public override void Observe<T>(T value)
    {
        if (_observations >= MostObservations || value is not TValue own)
        {
            return;
        }

        var trial = Try(own);
        _observations = trial is null ? _observations + 1 : MostObservations;
        _observed = trial is null ? _observed : [trial with { Stored = null }];
        if (trial is { Repeats: false })
        {
            MarkSalted();
        }
    }

    /// <summary>Observes a value that is read or written, if samples cannot tell how the converter behaves.</summary>
    public void ObserveOwnType(TValue value)
    {
        if (_observations < MostObservations && !HasSamples)
        {
            Observe(value);
        }
    }

    public override bool Keeps(object? value) => value is TValue own && Try(own) is { StoresAsGiven: true };

    private static object? Captured<T>(SqlType<T> type, T value)
    {
        var writer = new CapturingWriter();
        type.WriteOrNull(writer, value, storing: false);
        return writer.Values[0];
    }

    private static bool AreEqual(object? left, object? right) => CapturingWriter.Comparer.Equals(AsNumber(left), AsNumber(right));

    private static object? AsNumber(object? value) => value is short or int or long or float or decimal ? Convert.ToDouble(value, null) : value;

    /// <summary>One that refuses every value it was shown is taken for a validator, provided that it keeps the kind of value.</summary>
    private bool AlwaysHolds(Predicate<Trial> test) => (Trials.Length > 0 ? Trials : _observed) is [_, ..] evidence
        ? Array.TrueForAll(evidence, test)
        : Plain?.Storage.Kind == stored.Storage.Kind;

    private bool ReadsAsTrue(TStored value)
    {
        try
        {
            return converter.FromStored(value) is true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    private Trial? Try(TValue value)
    {
        try
        {
            var converted = converter.ToStored(value);
            var form = Captured(stored, converted);
            bool IsStored(Func<TValue> get)
            {
                try
                {
                    return Plain is { } plain && AreEqual(form, Captured(plain, get()));
                }
                catch (Exception)
                {
                    return false;
                }
            }

            var repeats = CapturingWriter.Comparer.Equals(form, Captured(stored, converter.ToStored(value)));
            return new(form, repeats, IsStored(() => converter.FromStored(converted)), IsStored(() => value));
        }
        catch (Exception)
        {
            // A converter may refuse any value, which says nothing about the rest.
            return null;
        }
    }

    private sealed record Trial(object? Stored, bool Repeats, bool ReadsAsStored, bool StoresAsGiven);
}
