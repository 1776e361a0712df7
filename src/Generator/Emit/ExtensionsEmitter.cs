using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes a model's finders, left joins and scopes, in the namespace OrmGen so that they need no further using directive.</summary>
internal static class ExtensionsEmitter
{
    public static void Write(CodeWriter code, ModelSpec spec)
    {
        // No part of a name starts with a digit, so "_1" for an underscore keeps A_B.C and A.B_C apart.
        var name = spec.Declaration.DisplayName.Replace("_", "_1").Replace('.', '_');
        code.Gap();
        using (code.Block("namespace OrmGen"))
        {
            code.Summary($"The finders and joins of <see cref=\"{spec.Model.Type}\"/>.");
            code.HideFromEditor();
            using (code.Block($"{spec.Declaration.Accessibility} static class {name}_Queries"))
            {
                WriteFinders(code, spec);
                WriteLeftJoins(code, spec.Model);
                BehaviorEmitter.WriteExtensions(code, spec);
            }
        }
    }

    private static void WriteFinders(CodeWriter code, ModelSpec spec)
    {
        var keys = spec.Indexes.Where(index => index is { IsUnique: true, Where: null, Sql: null })
            .Select(index => (Name: string.Join("And", index.Properties.Select(Capitalize)), index.Properties))
            .Prepend((Name: "Id", Properties: spec.Key));
        var signatures = new HashSet<string>();
        foreach (var (name, properties) in keys)
        {
            var columns = properties.Select(property => spec.Columns.First(column => column.Property == property)).ToList();
            if (columns.Count > 0 && signatures.Add($"{name} {string.Join(" ", columns.Select(column => column.Value.Type.Name))}"))
            {
                WriteFinder(code, spec.Model, $"FindBy{name}Async", columns);
            }
        }
    }

    private static string Capitalize(string name) => char.ToUpperInvariant(name[0]) + name.Substring(1);

    private static void WriteFinder(CodeWriter code, ModelRef model, string name, List<ColumnSpec> columns)
    {
        var locals = Identifiers.Locals(columns.Select(column => column.Property), "query", "cancellationToken");
        code.Summary($"Finds the row with this {string.Join(" and ", columns.Select(column => CodeWriter.Code(column.Name)))}, or null if the query has none.");
        code.Line($"public static global::System.Threading.Tasks.Task<TResult?> {name}<TResult>(");
        code.List(
            [
                $"this {Api}.Query<TResult, {model.Columns}> query",
                .. columns.Select(column => $"{column.Value.Type.Text} {locals[column.Property]}"),
                "global::System.Threading.CancellationToken cancellationToken = default",
            ],
            ")");
        using (code.Block("    where TResult : class"))
        {
            foreach (var column in columns)
            {
                code.Line($"query = {GeneratedCalls}.WhereKey(query, {model.Column(column.Property)}, {locals[column.Property]});");
            }

            code.Line($"return {Api}.QueryFinders.FindOneAsync(query, cancellationToken);");
        }
    }

    private static void WriteLeftJoins(CodeWriter code, ModelRef model)
    {
        WriteLeftJoin(code, model, "TColumns", "TColumns", "on");
        WriteLeftJoin(code, model, "T1, T2", "(T1, T2)", "(left, right) => on(left.Item1, left.Item2, right)");
    }

    private static void WriteLeftJoin(CodeWriter code, ModelRef model, string typeParameters, string columns, string condition)
    {
        code.Summary($"Pairs each row with every <see cref=\"{model.Type}\"/> that matches, or with null if none does.");
        code.Line($"public static {Api}.Query<(TResult, {model.Type}?), ({columns}, {model.OptionalColumns})> LeftJoin<TResult, {typeParameters}>(");
        code.List(
            [
                $"this {Api}.Query<TResult, {columns}> query",
                $"{Api}.Query<{model.Type}, {model.Columns}> other",
                $"global::System.Func<{typeParameters}, {model.Columns}, {Api}.Expr<bool>> on",
            ],
            ") =>");
        code.Continue($"{GeneratedCalls}.LeftJoin(query, other, {condition}, static source => new {model.OptionalColumns}(source));");
    }
}
