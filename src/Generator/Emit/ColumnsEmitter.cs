using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes the classes that query lambdas receive. Members are created on first use, since a lambda touches few of them.</summary>
internal static class ColumnsEmitter
{
    public const string SourceField = "_source";

    public static void Write(CodeWriter code, ModelSpec spec, bool isOptional)
    {
        var model = spec.Model;
        var name = isOptional ? model.OptionalColumnsName : model.ColumnsName;
        code.Summary(isOptional
            ? $"The columns of a <see cref=\"{model.Type}\"/> that can be missing, which makes each of them nullable."
            : $"The columns of <see cref=\"{model.Type}\"/>, from table {CodeWriter.Code(spec.Table)}.");
        using (code.Block($"{spec.Declaration.Accessibility} sealed class {name} : {Api}.ModelColumns<{model.Type}{(isOptional ? "?" : "")}, {model.Columns}>"))
        {
            code.Line($"private readonly {Infrastructure}.Source {SourceField};");
            code.Summary("For generated code, not for applications.");
            code.HideFromEditor();
            code.Line($"public {name}({Infrastructure}.Source source) : base(source) => {SourceField} = source;");
            foreach (var column in spec.Columns)
            {
                code.Summary(Describe(column));
                WriteMember(code, "public", column.Property, Column(model, column, isOptional));
            }

            foreach (var association in spec.Associations)
            {
                code.Summary(Describe(association));
                var isHidden = model.IsPublic && association.Through is { IsPublic: false };
                WriteMember(code, isHidden ? "internal" : "public", association.Property, Association(model, association, isOptional));
            }
        }
    }

    public static string Describe(ColumnSpec column) =>
        $"Column {CodeWriter.Code(column.Name)}: {CodeWriter.Code(column.Value.Type.IsNullable ? column.SqlName : column.SqlName + " not null")}{(column.IsKey ? ", primary key" : "")}.";

    public static string Describe(AssociationSpec association)
    {
        var target = $"<see cref=\"{association.Target.Type}\"/>";
        return association.Kind switch
        {
            AssociationKind.BelongsTo => $"The {target} that {CodeWriter.Code(string.Join(", ", association.OwnerProperties))} refers to.",
            AssociationKind.BelongsToMany => $"Each {target} that a {CodeWriter.Code(association.Through!.Name)} links to this row.",
            _ => $"{(association.IsToMany ? "Each" : "The")} {target} whose {CodeWriter.Code(string.Join(", ", association.TargetProperties))} refers to this row.",
        };
    }

    private static void WriteMember(CodeWriter code, string accessibility, string name, (string Type, string Value) member) =>
        code.Line($"{accessibility} {member.Type} {Identifiers.Escape(name)} => field ??= {member.Value};");

    private static (string Type, string Value) Column(ModelRef model, ColumnSpec column, bool isOptional)
    {
        var declared = column.Value.Type;
        var type = isOptional ? declared.OrNull() : declared;
        var widens = type.IsNullable && !declared.IsNullable;
        var prefix = widens && type.IsValueType ? "Optional" : "";
        var mapping = model.Column(column.Property);
        if (column.Json is { } json)
        {
            var root = json with { Type = type };
            return (JsonPathsEmitter.TypeOf(root, model), JsonPathsEmitter.Create(root, $"{SourceField}.{prefix}Json({mapping})"));
        }

        return type.Text == "bool"
            ? ($"{Api}.Condition", $"{SourceField}.Flag({mapping})")
            : ($"{Api}.Expr<{type.Text}>", $"{SourceField}.{prefix}Column({mapping}){(widens && !type.IsValueType ? "!" : "")}");
    }

    private static (string Type, string Value) Association(ModelRef model, AssociationSpec association, bool isOptional)
    {
        var target = association.Target;
        var mapping = $"{model.Mapping}.{ModelRef.AssociationField(association.Property)}";
        if (!association.IsToMany)
        {
            var value = $"new({SourceField}.Follow({mapping}, isOptional: {(association.IsOptional ? "true" : "false")}))";
            return (isOptional || association.IsOptional ? target.OptionalColumns : target.Columns, value);
        }

        var arguments = $"<{target.Type}, {target.Columns}{(association.Through is { } through ? ", " + through.Type : "")}>";
        return ($"{Api}.{(association.Through is null ? "ToMany" : "ManyToMany")}{arguments}", $"{SourceField}.Many{arguments}({mapping})");
    }
}
