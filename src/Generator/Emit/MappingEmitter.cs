using static OrmGen.Generator.Names.Identifiers;
using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes the class that describes a model to the runtime. It is nested in the model to reach its private members.</summary>
internal static class MappingEmitter
{
    public static void Write(CodeWriter code, ModelSpec spec)
    {
        var model = spec.Model;
        code.Summary($"Maps this model to table {CodeWriter.Code(spec.Schema is null ? spec.Table : $"{spec.Schema}.{spec.Table}")}. For generated code, not for applications.");
        code.HideFromEditor();
        if (spec.UsesObsolete)
        {
            code.AllowObsoleteMembers();
        }

        using (code.Block($"public sealed class {ModelRef.MappingName} : {Infrastructure}.ModelMapping<{model.Type}, {model.Columns}>"))
        {
            foreach (var column in spec.Columns)
            {
                WriteColumn(code, spec, column);
            }

            foreach (var association in spec.Associations)
            {
                WriteAssociation(code, spec, association);
            }

            WriteInstance(code, spec);
            if (spec.IsView)
            {
                code.InheritDoc();
                code.Line("public override bool IsView => true;");
            }

            if (spec.Checks.Count > 0)
            {
                code.InheritDoc();
                code.Line("public override global::System.Collections.Generic.IReadOnlyList<(string Name, string Condition)> Checks =>");
                code.Continue($"[{string.Join(", ", spec.Checks.Select(check => $"({Literal(check.Name)}, {Literal(check.Condition)})"))}];");
            }

            WriteRead(code, spec);
            if (spec.Link is { } link)
            {
                code.InheritDoc();
                ConstructionEmitter.Write(code, "public override object CreateLink() =>", model.Type, link, []);
            }

            code.InheritDoc();
            ConstructionEmitter.Write(code, "public override object CreateBlank() =>", model.Type, spec.Blank, []);
            BehaviorEmitter.WriteConstants(code, spec.Behavior);
            BehaviorEmitter.WriteForwarders(code, spec);
            SettlingEmitter.WriteMethods(code, spec);
            SetterEmitter.WriteAccessors(code, spec);
            JsonPathsEmitter.WriteClasses(code, spec);
        }
    }

    private static void WriteColumn(CodeWriter code, ModelSpec spec, ColumnSpec column)
    {
        code.Summary(ColumnsEmitter.Describe(column));
        code.Line($"public static readonly {Infrastructure}.ColumnMapping<{column.Value.Type.Text}> {ModelRef.ColumnField(column.Property)} = new(");
        WriteCreation(
            code,
            [
                $"{Literal(column.Property)}, {Literal(column.Name)}, {column.Value.Factory}",
                Getter(spec.Model, column.Property),
                SettlingEmitter.Setter(spec, column.Property, column.Setter, "value", isColumn: true),
            ],
            [
                column.IsKey ? "IsKey = true" : null,
                column.Generation == ValueGeneration.None ? null : $"Generation = {Infrastructure}.ValueGeneration.{column.Generation}",
                column.Role is null ? null : $"Role = {Infrastructure}.ColumnRole.{column.Role}",
                column.IsConcurrencyCheck ? "IsConcurrencyCheck = true" : null,
                column.TypeName is null ? null : $"TypeName = {Literal(column.TypeName)}",
                column.Default is null ? null : $"{column.Default.Member} = {column.Default.Expression}",
            ]);
    }

    private static void WriteAssociation(CodeWriter code, ModelSpec spec, AssociationSpec association)
    {
        var (model, target) = (spec.Model, association.Target);
        var value = association.IsToMany ? $"(global::System.Collections.Generic.List<{target.Type}>)value!" : $"({target.Type})value!";
        code.Summary(ColumnsEmitter.Describe(association));
        code.Line($"public static readonly {Infrastructure}.AssociationMapping<{target.Type}> {ModelRef.AssociationField(association.Property)} = new(");
        WriteCreation(
            code,
            [
                $"{Literal(association.Property)}, {Infrastructure}.AssociationKind.{association.Kind}",
                Getter(model, association.Property),
                SettlingEmitter.Setter(spec, association.Property, association.Setter, value, isColumn: false),
            ],
            [
                $"TargetModel = {LateInstance(target, model)}",
                $"OwnerProperties = {Literals(association.OwnerProperties)}",
                $"TargetProperties = {Literals(association.TargetProperties)}",
                association.Through is null ? null : $"ThroughModel = {LateInstance(association.Through, model)}",
                association.Through is null ? null : $"ThroughOwnerProperties = {Literals(association.ThroughOwnerProperties)}",
                association.Through is null ? null : $"ThroughTargetProperties = {Literals(association.ThroughTargetProperties)}",
                association.OnDelete is null ? null : $"OnDelete = {Api}.ReferentialAction.{association.OnDelete}",
                association.OnUpdate is null ? null : $"OnUpdate = {Api}.ReferentialAction.{association.OnUpdate}",
                association.Deferrable is null ? null : $"Deferrable = {Api}.Deferrable.{association.Deferrable}",
                association.Constraint ? null : "Constraint = false",
                association.CascadesHooks ? "CascadesHooks = true" : null,
                association.FixedValues.Count == 0 ? null : $"FixedValues = [{string.Join(", ", association.FixedValues)}]",
            ]);
    }

    /// <summary>The compiler takes a model's own instance for null here, not knowing that the lambda runs after it is set.</summary>
    private static string LateInstance(ModelRef other, ModelRef model) => $"static () => {other.Mapping}.Instance{(other == model ? "!" : "")}";

    private static string Getter(ModelRef model, string property) => $"static model => (({model.Type})model).{Escape(property)}";

    private static void WriteCreation(CodeWriter code, string[] arguments, string?[] settings)
    {
        var present = settings.OfType<string>().ToList();
        if (present.Count == 0)
        {
            code.List(arguments, ");");
            return;
        }

        code.List(arguments, ")");
        code.Line("{");
        code.List(present, ",");
        code.Line("};");
    }

    private static void WriteInstance(CodeWriter code, ModelSpec spec)
    {
        code.Summary("The one mapping. It is declared last, because static fields are set in order.");
        var declaration = $"public static readonly {ModelRef.MappingName} Instance = new()";
        if (BehaviorEmitter.HasSettings(spec.Behavior))
        {
            using (code.Block(declaration, ";"))
            {
                BehaviorEmitter.WriteSettings(code, spec);
            }
        }
        else
        {
            code.Line(declaration + ";");
        }

        code.Gap();
        code.Line($"private {ModelRef.MappingName}() : base(");
        code.Continue($"{Literal(spec.Model.Name)}, schema: {Literal(spec.Schema)}, table: {Literal(spec.Table)},");
        code.Continue($"columns: [{Fields(spec.Columns.Select(column => column.Property))}],");
        code.Continue($"indexes: [{string.Join(", ", spec.Indexes.Select(Index))}],");
        code.Continue($"associations: [{string.Join(", ", spec.Associations.Select(association => ModelRef.AssociationField(association.Property)))}],");
        code.Continue($"static source => new {spec.Model.Columns}(source))");
        code.Line("{");
        code.Line("}");
    }

    private static string Index(IndexSpec index)
    {
        string?[] settings =
        [
            index.Name is null ? null : $"Name = {Literal(index.Name)}",
            index.IsUnique ? "IsUnique = true" : null,
            index.Descending.Count == 0 ? null : $"Descending = [{Fields(index.Descending)}]",
            index.Sql is null ? null : $"Sql = {Literal(index.Sql)}",
            index.Where is null ? null : $"Where = {Literal(index.Where)}",
            index.Method is null ? null : $"Method = {Api}.IndexMethod.{index.Method}",
        ];
        var initializer = string.Join(", ", settings.OfType<string>());
        return $"new({Fields(index.Properties)})" + (initializer.Length == 0 ? "" : $" {{ {initializer} }}");
    }

    private static string Fields(IEnumerable<string> properties) => string.Join(", ", properties.Select(ModelRef.ColumnField));

    private static void WriteRead(CodeWriter code, ModelSpec spec)
    {
        var locals = Locals(spec.Columns.Select(column => column.Property), ["row", "model", .. spec.Columns.Select(column => ModelRef.ColumnField(column.Property))]);
        var values = spec.Columns.ToDictionary(column => column.Property, column => (locals[column.Property], column.Value.Type));
        var unset = spec.Columns
            .Where(column => !column.Setter.CanInitialize && spec.Construction.Arguments.All(argument => argument.Source != column.Property))
            .ToList();

        code.InheritDoc();
        using (code.Block($"public override {spec.Model.Type} Read({Infrastructure}.RowReader row)"))
        {
            foreach (var column in spec.Columns)
            {
                code.Line($"var {locals[column.Property]} = {ModelRef.ColumnField(column.Property)}.Type.Read(row);");
            }

            var settle = spec.Settling is null ? null : SettlingEmitter.Prepare(code, spec.Settling, locals);
            var isComplete = unset.Count == 0 && settle is null;
            ConstructionEmitter.Write(code, isComplete ? "return" : "var model =", spec.Model.Type, spec.Construction, values);
            foreach (var column in unset)
            {
                code.Line(SetterEmitter.Assignment(column.Property, column.Setter, "model", locals[column.Property]) + ";");
            }

            if (settle is not null)
            {
                code.Line(settle);
            }

            if (!isComplete)
            {
                code.Line("return model;");
            }
        }
    }
}
