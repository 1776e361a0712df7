namespace OrmGen.Generator.Emit;

/// <summary>Writes the statement that creates a model or a projection.</summary>
internal static class ConstructionEmitter
{
    /// <summary>Writes <paramref name="start"/> and then the creation, taking each property from its local in <paramref name="values"/>.</summary>
    public static void Write(CodeWriter code, string start, string type, ConstructionSpec construction, Dictionary<string, (string Local, TypeRef Type)> values)
    {
        var arguments = construction.Arguments.Select(argument => $"{Identifiers.Escape(argument.Name)}: {Value(argument, $"default({argument.Type.Text})")}");
        var creation = $"{start} new {type}({string.Join(", ", arguments)})";
        if (construction.Initializers.Count == 0)
        {
            code.Line(creation + ";");
            return;
        }

        using (code.Block(creation, ";"))
        {
            foreach (var initializer in construction.Initializers)
            {
                code.Line($"{Identifiers.Escape(initializer.Name)} = {Value(initializer, "default")},");
            }
        }

        string Value(BindingSpec binding, string absent)
        {
            if (binding.Source is null)
            {
                return binding.Type.IsValueType || binding.Type.IsNullable ? absent : absent + "!";
            }

            // A parameter's annotations need not agree with its property's.
            var (local, source) = values[binding.Source];
            return source.Name == binding.Type.Name && (!source.IsNullable || binding.Type.IsNullable) ? local : local + "!";
        }
    }
}
