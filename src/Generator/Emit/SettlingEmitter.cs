using static OrmGen.Generator.Names.Identifiers;

namespace OrmGen.Generator.Emit;

/// <summary>Writes the methods that leave an object equal to its row after the model's own setters and constructor have run.</summary>
internal static class SettlingEmitter
{
    /// <summary>The lambda through which the runtime writes a column or an association.</summary>
    public static string Setter(ModelSpec spec, string property, SetterSpec setter, string value, bool isColumn)
    {
        var model = $"(({spec.Model.Type})model)";
        if (spec.Settling?.Setters.Contains(property) != true)
        {
            return $"static (model, value) => {SetterEmitter.Assignment(property, setter, model, value)}";
        }

        var assignment = SetterEmitter.Assignment(property, setter, "model", value);
        return $"static (model, value) => Assign({model}, {Literal(isColumn ? property : null)}, value, static (model, value) => {assignment})";
    }

    /// <summary>Writes what must come before the model's own code runs, and returns the call that comes after it.</summary>
    public static string Prepare(CodeWriter code, SettlingSpec settling, Dictionary<string, string> locals)
    {
        var arguments = new List<string>();
        foreach (var column in settling.Columns)
        {
            var argument = locals[column.Property];
            if (column.MayBeEdited)
            {
                var kept = $"kept{arguments.Count}";
                while (locals.ContainsValue(kept))
                {
                    kept += "_";
                }

                code.Line($"var {kept} = {RuntimeNames.Infrastructure}.ColumnValues.Keep({ModelRef.ColumnField(column.Property)}, {argument});");
                argument = kept;
            }

            arguments.Add(argument);
        }

        return $"Settle(model, {string.Join(", ", arguments)});";
    }

    public static void WriteMethods(CodeWriter code, ModelSpec spec)
    {
        if (spec.Settling is not { } settling)
        {
            return;
        }

        var types = spec.Columns.ToDictionary(column => column.Property, column => column.Value.Type.Text);
        string[] reserved = ["model", "value", "column", "assign", .. types.Keys.Select(ModelRef.ColumnField)];
        var locals = Locals(settling.Columns.Select(column => column.Property), reserved);
        var parameters = settling.Columns.Select(column =>
            $"{(column.MayBeEdited ? $"global::System.Func<{types[column.Property]}>" : types[column.Property])} {locals[column.Property]}");
        code.Gap();
        using (code.Block($"private static void Settle({spec.Model.Type} model, {string.Join(", ", parameters)})"))
        {
            foreach (var column in settling.Columns)
            {
                var local = locals[column.Property] + (column.MayBeEdited ? "()" : "");
                var write = column.Field is null ? SetterEmitter.Assignment(column.Property, column.Setter, "model", local) : $"{Read(column)} = {local}!";
                code.Line($"if ({RuntimeNames.Infrastructure}.ColumnValues.Differ({ModelRef.ColumnField(column.Property)}, {Read(column)}!, {local})) {write};");
            }
        }

        if (settling.Setters.Count > 0)
        {
            WriteAssign(code, spec.Model, settling, types, locals);
        }

        foreach (var column in settling.Columns.Where(column => column.Field is not null))
        {
            SetterEmitter.WriteAccessor(code, $"{column.Property}Store", column.Field!);
        }
    }

    private static void WriteAssign(CodeWriter code, ModelRef model, SettlingSpec settling, Dictionary<string, string> types, Dictionary<string, string> locals)
    {
        code.Gap();
        using (code.Block($"private static void Assign<TAssigned>({model.Type} model, string? column, TAssigned value, global::System.Action<{model.Type}, TAssigned> assign)"))
        {
            foreach (var column in settling.Columns)
            {
                var given = settling.Setters.Contains(column.Property) ? $"column == {Literal(column.Property)} ? ({types[column.Property]})(object)value! : " : "";
                code.Line($"var {locals[column.Property]} = {given}{Read(column)}!;");
            }

            var settle = Prepare(code, settling, locals);
            code.Line("assign(model, value);");
            code.Line(settle);
        }
    }

    private static string Read(SettledColumnSpec column) =>
        column.Field is { } field ? $"{column.Property}Store{field.TypeArguments}.Field(model)" : $"model.{Escape(column.Property)}";
}
