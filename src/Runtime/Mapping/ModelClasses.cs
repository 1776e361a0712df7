using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>Knows which classes are models, since C# lets a derived model stand for its base although each has a table of its own.</summary>
internal static class ModelClasses
{
    private static readonly ConditionalWeakTable<Type, ModelMapping> Mappings = [];

    public static void Register(Type type, ModelMapping model) => Mappings.TryAdd(type, model);

    /// <summary>Refuses an object whose key and columns belong to another model's table. A subclass that is no model passes.</summary>
    public static void RequireOwn(this ModelMapping model, Database database, object instance)
    {
        for (var type = instance.GetType(); type != model.Type && type is not null; type = type.BaseType)
        {
            // A mapping is made at its first use, so the database's own may not have registered yet.
            _ = database.Models;
            if (Mappings.TryGetValue(type, out var other) && (other.Schema, other.Table) != (model.Schema, model.Table))
            {
                throw new InvalidValueException(
                    $"This {other.Name} belongs in table \"{other.Table}\", and cannot stand for a row of {model.Name} in table \"{model.Table}\". "
                    + $"Use the table of {other.Name}, or copy its values into a new {model.Name}.");
            }
        }
    }
}
