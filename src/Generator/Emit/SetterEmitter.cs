namespace OrmGen.Generator.Emit;

/// <summary>Writes properties, through <c>[UnsafeAccessor]</c> where C# allows no assignment.</summary>
internal static class SetterEmitter
{
    private const string CompilerServices = "global::System.Runtime.CompilerServices";

    public static string Assignment(string property, SetterSpec setter, string model, string value) => setter.Accessor switch
    {
        null when setter.InheritedColumn is { } column => $"{RuntimeNames.GeneratedCalls}.SetInherited({column}, {model}, {value})",
        null => $"{model}.{Identifiers.Escape(property)} = {value}",
        { IsField: true } accessor => $"{property}Accessor{accessor.TypeArguments}.Field({model}) = {value}",
        var accessor => $"{property}Accessor{accessor.TypeArguments}.Set({model}, {value})",
    };

    public static void WriteAccessors(CodeWriter code, ModelSpec spec)
    {
        var setters = spec.Columns.Select(column => (column.Property, column.Setter.Accessor))
            .Concat(spec.Associations.Select(association => (association.Property, association.Setter.Accessor)));
        foreach (var (property, accessor) in setters)
        {
            if (accessor is not null)
            {
                WriteAccessor(code, $"{property}Accessor", accessor);
            }
        }
    }

    public static void WriteAccessor(CodeWriter code, string name, AccessorSpec accessor)
    {
        code.Gap();
        using (code.Block($"private static class {name}{accessor.TypeParameters}{accessor.Constraints}"))
        {
            var kind = accessor.IsField ? "Field" : "Method";
            code.Line($"[{CompilerServices}.UnsafeAccessor({CompilerServices}.UnsafeAccessorKind.{kind}, Name = {Identifiers.Literal(accessor.Member)})]");
            code.Line(accessor.IsField
                ? $"public static extern ref {accessor.Type} Field({accessor.Owner} model);"
                : $"public static extern void Set({accessor.Owner} model, {accessor.Type} value);");
        }
    }
}
