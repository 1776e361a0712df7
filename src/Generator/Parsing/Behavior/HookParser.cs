namespace OrmGen.Generator.Parsing;

/// <summary>Parses <c>[Hook]</c> methods.</summary>
internal static class HookParser
{
    public static EquatableArray<HookSpec> Parse(ParsedTable table, Catalog catalog, Problems problems)
    {
        var hooks = new List<HookSpec>();
        foreach (var (method, attribute) in MarkedMethods.Of(table.Symbol, AttributeNames.Hook))
        {
            // The compiler has reported the type that it does not know.
            if (method.ReturnType.IsUnresolved() || method.Parameters.Any(parameter => parameter.Type.IsUnresolved()))
            {
                continue;
            }

            var on = attribute.Argument().EnumMember();
            var arguments = method.Parameters.Select(Argument).ToList();
            var isAwaited = method.ReturnType.Is("System.Threading.Tasks.Task") || method.ReturnType.Is("System.Threading.Tasks.ValueTask");
            var advice = MarkedMethods.Obstacle(method, table, catalog) ?? on switch
            {
                null or "BeforeConnect" or "AfterConnect" => "Name an event of a model; connection hooks are added with AddHook on the database",
                _ when !method.IsStatic && (on == "BeforeFind" || on.Contains("Bulk")) => $"Make it static, because {on} is about no one object",
                _ when arguments.Contains(null) => "Take only a HookContext, a CancellationToken, both or neither",
                _ when !isAwaited && (!method.ReturnsVoid || method.IsAsync) => "Return Task or ValueTask, or void if it is not async",
                _ => null,
            };
            if (advice is not null)
            {
                MarkedMethods.Report(Rules.InvalidHook, method, attribute, advice, problems);
                continue;
            }

            var target = method.IsStatic ? method.ContainingType.FullName() : $"(({table.Reference.Type})context.Model!)";
            hooks.Add(new(on!, $"{target}.{Identifiers.Escape(method.Name)}({string.Join(", ", arguments)})", isAwaited));
        }

        return [.. hooks];
    }

    private static string? Argument(IParameterSymbol parameter) =>
        parameter.Type.Is("OrmGen.HookContext") ? "context" : parameter.Type.Is("System.Threading.CancellationToken") ? "context.CancellationToken" : null;
}
