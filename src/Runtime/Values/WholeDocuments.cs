using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;

namespace OrmGen.Internal;

/// <summary>Refuses to write the values that System.Text.Json would cut short without a word. Reading is left alone.</summary>
internal static class WholeDocuments
{
    public static void RefuseLosses(JsonTypeInfo info)
    {
        if (info.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        if (info.Type.IsValueType && info.Type.IsAssignableTo(typeof(ITuple)) && info.Properties.All(property => property.Get is null))
        {
            info.OnSerializing = static _ => throw new NotSupportedException("A tuple would be stored without its items. Use a record instead.");
        }
        else if (!info.Type.IsSealed && info.PolymorphismOptions is null)
        {
            var (declared, own) = (info.Type, info.OnSerializing);
            info.OnSerializing = value =>
            {
                RefuseSubclass(declared, value.GetType());
                own?.Invoke(value);
            };
        }
    }

    private static void RefuseSubclass(Type declared, Type actual)
    {
        if (actual != declared)
        {
            throw new NotSupportedException(
                $"A {actual.Name} would be stored as a {declared.Name}, without its class and its own members. "
                + $"Put [JsonDerivedType(typeof({actual.Name}), \"{actual.Name}\")] on {declared.Name}.");
        }
    }
}
