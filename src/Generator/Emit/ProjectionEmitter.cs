using Microsoft.CodeAnalysis.Text;
using static System.FormattableString;
using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes a projection's <c>From</c> method, its raw row reader and any generated properties.</summary>
internal static class ProjectionEmitter
{
    private const string NamesField = "OrmGenNames";

    public static SourceText Emit(ProjectionSpec spec)
    {
        var code = new CodeWriter();
        code.AllowReflectionIn(spec.Members.Select(member => member.RawFactory));
        using (code.Around(spec.Declaration))
        {
            code.Gap();
            using (code.Block(spec.Declaration.Header))
            {
                code.Line($"private static readonly string[] {NamesField} = {Identifiers.Literals(spec.Members.Select(member => member.Name))};");
                WriteProperties(code, spec);
                WriteFrom(code, spec);
                if (spec.CanReadRawRows)
                {
                    WriteRegisterRow(code, spec);
                }
            }
        }

        return code.ToSourceText();
    }

    public static string Property(ProjectionMemberSpec member) =>
        $"public {(member.Type.IsValueType || member.Type.IsNullable ? "" : "required ")}{member.Type.Text} {Identifiers.Escape(member.Name)} {{ get; init; }}";

    private static void WriteProperties(CodeWriter code, ProjectionSpec spec)
    {
        foreach (var member in spec.Members.Where(member => member.IsGenerated))
        {
            code.Summary($"Column {CodeWriter.Code(member.RawName)} of <see cref=\"{spec.Model!.Type}\"/>.");
            code.Line(Property(member));
        }
    }

    private static void WriteFrom(CodeWriter code, ProjectionSpec spec)
    {
        var locals = Identifiers.Locals(spec.Members.Select(member => member.Name), "read");
        var signature = $"static {Api}.Selection<{spec.Declaration.FullName}> From(";
        IEnumerable<string> parts;
        if (spec.Model is { } model)
        {
            code.Summary($"Selects the columns of <see cref=\"{model.Type}\"/> that have this type's member names.");
            code.Line($"{(model.IsPublic || !spec.Declaration.IsPublic ? "public" : "internal")} {signature}{model.Columns} columns) =>");
            parts = spec.Members.Select(member => $"columns.{Identifiers.Escape(member.Name)}");
        }
        else
        {
            code.Summary("Selects one expression for each member, under the member's name.");
            code.Line($"public {signature}");
            code.List([.. spec.Members.Select(member => $"{ParameterType(member.Type)} {locals[member.Name]}")], ") =>");
            parts = spec.Members.Select(member => locals[member.Name] + (IsNullableValue(member.Type) ? ".Selection" : ""));
        }

        using (code.Block($"{GeneratedCalls}.Project({NamesField}, [{string.Join(", ", parts)}], static read =>", ");"))
        {
            WriteReader(code, spec, locals, (member, index) => Invariant($"read.Read<{member.Type.Text}>({index})"));
        }
    }

    private static bool IsNullableValue(TypeRef type) => type is { IsValueType: true, IsNullable: true };

    /// <summary>Covariance lets a nullable reference take an expression that is never null. A nullable value needs a conversion.</summary>
    private static string ParameterType(TypeRef type) =>
        IsNullableValue(type) ? $"{Infrastructure}.NullableSelection<{type.Name}>" : $"{Api}.ISelection<{type.Text}>";

    private static void WriteRegisterRow(CodeWriter code, ProjectionSpec spec)
    {
        var types = spec.Members.Select((_, index) => Invariant($"type{index}")).ToList();
        var locals = Identifiers.Locals(spec.Members.Select(member => member.Name), ["row", .. types]);
        code.Summary("Tells raw queries how to read this type. For generated code, not for applications.");
        code.HideFromEditor();
        using (code.Block($"public static void {ProjectionSpec.RegisterMethod}()"))
        {
            for (var i = 0; i < types.Count; i++)
            {
                code.Line($"var {types[i]} = {spec.Members[i].RawFactory};");
            }

            var names = Identifiers.Literals(spec.Members.Select(member => member.RawName));
            using (code.Block(Invariant($"{GeneratedCalls}.RegisterRow({names}, {types.Count}, row =>"), ");"))
            {
                WriteReader(code, spec, locals, (_, index) => $"{types[index]}.Read(row)");
            }
        }
    }

    /// <summary>Values must be read in order, and a constructor may take them in another, so they pass through locals.</summary>
    private static void WriteReader(CodeWriter code, ProjectionSpec spec, Dictionary<string, string> locals, Func<ProjectionMemberSpec, int, string> read)
    {
        for (var i = 0; i < spec.Members.Count; i++)
        {
            code.Line($"var {locals[spec.Members[i].Name]} = {read(spec.Members[i], i)};");
        }

        var values = spec.Members.ToDictionary(member => member.Name, member => (locals[member.Name], member.Type));
        ConstructionEmitter.Write(code, "return", spec.Declaration.FullName, spec.Construction, values);
    }
}
