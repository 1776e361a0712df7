using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;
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

        var isEmpty = info.Properties.All(property => property.Get is null);
        if (isEmpty && info.Type.IsValueType && info.Type.IsAssignableTo(typeof(ITuple)))
        {
            info.OnSerializing = static _ => throw new NotSupportedException("A tuple would be stored without its items. Use a record instead.");
            return;
        }

        // The serializer lists public fields only for options that would write them.
        var withFields = new Lazy<JsonSerializerOptions>(() => new(info.Options) { IncludeFields = true });
        if (isEmpty)
        {
            CheckFirst(info, value => RefuseFields(value, Describe(info.Type, withFields.Value)));
        }

        if (!info.Type.IsSealed && info.PolymorphismOptions is null)
        {
            var harmless = new ConcurrentDictionary<Type, bool>();
            CheckFirst(info, value =>
            {
                var actual = value.GetType();
                if (actual != info.Type && !harmless.ContainsKey(actual))
                {
                    RefuseSubclass(info.Type, actual, withFields.Value);
                    harmless[actual] = true;
                }
            });
        }
    }

    private static void CheckFirst(JsonTypeInfo info, Action<object> check) => info.OnSerializing = check + info.OnSerializing;

    /// <summary>Null for a type that a serializer context does not list.</summary>
    private static JsonTypeInfo? Describe(Type type, JsonSerializerOptions options) => options.TryGetTypeInfo(type, out var info) ? info : null;

    /// <summary>An object that is written as <c>{}</c> loses nothing as long as its fields are those of a new one.</summary>
    private static void RefuseFields(object value, JsonTypeInfo? info)
    {
        var fields = info?.Properties.Where(member => member is { Get: not null, Set: not null }).ToList() ?? [];
        var blank = fields.Count == 0 ? null : info!.CreateObject?.Invoke();
        if (fields.Exists(member => blank is null || !Equals(member.Get!(value), member.Get(blank))))
        {
            throw new NotSupportedException($"A {value.GetType().Name} would be stored without its fields. Make them properties, or mark them [JsonInclude].");
        }
    }

    private static void RefuseSubclass(Type declared, Type actual, JsonSerializerOptions options)
    {
        var inherited = options.GetTypeInfo(declared).Properties;
        var addsNothing = Describe(actual, options) is { Kind: JsonTypeInfoKind.Object } subclass && subclass.Properties.All(member =>
            member.Get is null || inherited.Any(known => known.Name == member.Name && known.PropertyType == member.PropertyType));
        if (!addsNothing)
        {
            throw new NotSupportedException(
                $"A {actual.Name} would be stored as a {declared.Name}, without its class and its own members. "
                + $"Put [JsonDerivedType(typeof({actual.Name}), \"{actual.Name}\")] on {declared.Name}.");
        }
    }
}
