using System.Reflection;
using OrmGen.Infrastructure;

namespace OrmGen.Tool.Authoring;

/// <summary>Finds the value that every new object of a model starts with, which is also the best one for the rows that predate a column.</summary>
internal sealed class InitialValues(ModelMapping model)
{
    /// <summary>Enough to tell a constant from a random value with few outcomes.</summary>
    private const int Samples = 32;

    private object[] Objects => field ??= Create();

    public static bool IsFlags(Type type) => type.IsDefined(typeof(FlagsAttribute));

    /// <summary>Whether zero or empty text in the column may be something that the property cannot read.</summary>
    public static bool LacksEmptyValue(ColumnMapping column) => column.Storage switch
    {
        { Converter: not null } => true,
        { NumberedEnum: { } type } => !IsFlags(type) && !Enum.IsDefined(type, Enum.ToObject(type, 0)),
        { Kind: ValueKind.Text, Names: null } => TypeOf(column) != typeof(string) && TypeOf(column) != typeof(char),
        _ => false,
    };

    /// <summary>Null if objects differ in it, if it cannot be stored and read back, or if it is no more than the usual empty value.</summary>
    public ColumnDefault? Of(ColumnMapping column)
    {
        if (Objects is not [var first, ..])
        {
            return null;
        }

        try
        {
            var value = column.GetValue(first);
            var stored = column.StoredForm(value);
            var isMeant = !column.IsUnset(first) || (value is Enum ? Enum.IsDefined(value.GetType(), value) : column.Storage.Converter is not null && stored is not (Guid or DateTime or DateOnly));
            var isConstant = !IsAboutNow(stored) && Array.TrueForAll(Objects, other => CapturingWriter.Comparer.Equals(stored, column.StoredForm(column.GetValue(other))));

            // Empty text is seldom a value of a PostgreSQL type.
            return stored is not null && isMeant && isConstant && (stored, column.TypeName) is not ("", not null) && ReadsBack(column, stored)
                ? StoredConstants.ToDefault(stored, column.Storage, nameof(column))
                : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The application's accessors and converters may throw anything.
            return null;
        }
    }

    /// <summary>Today's date is the same in every object, and still no constant.</summary>
    private static bool IsAboutNow(object? stored) =>
        (stored is DateOnly date ? date.ToDateTime(default) : stored) is DateTime time && (time - DateTime.UtcNow).Duration() < TimeSpan.FromDays(2);

    private static Type TypeOf(ColumnMapping column) => column.GetType().GenericTypeArguments[0];

    private bool ReadsBack(ColumnMapping column, object stored)
    {
        if (column.Storage.Converter is null)
        {
            return true;
        }

        var other = CreateOne();
        column.SetFromStored(other, stored);
        return CapturingWriter.Comparer.Equals(stored, column.StoredForm(column.GetValue(other)));
    }

    private object[] Create()
    {
        try
        {
            return [.. Enumerable.Range(0, Samples).Select(_ => CreateOne())];
        }
        catch (TargetInvocationException)
        {
            return [];
        }
    }

    /// <summary>Unlike generated code, reflection need not overwrite the initializer of a <c>required</c> property.</summary>
    private object CreateOne()
    {
        var constructor = model.Type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(candidate => candidate.GetParameters() is not [var only] || only.ParameterType != model.Type).MinBy(candidate => candidate.GetParameters().Length)!;
        return constructor.Invoke(Array.ConvertAll(constructor.GetParameters(), parameter => parameter.HasDefaultValue ? Type.Missing : null));
    }
}
