using Microsoft.CodeAnalysis.Text;

namespace OrmGen.Generator.Emit;

/// <summary>Lays out a model's file: its mapping, its two columns classes and its extension methods.</summary>
internal static class ModelEmitter
{
    public static SourceText Emit(ModelSpec spec)
    {
        var code = new CodeWriter();
        if (spec.Columns.Any(column => column.Property == "field") || spec.Associations.Any(association => association.Property == "field"))
        {
            code.Line("#pragma warning disable CS9258 // In a getter, 'field' means the backing field, not the property of that name.");
        }

        code.AllowReflectionIn(spec.Columns.Where(column => column.Json is not null).Select(column => column.Value.Factory));
        using (code.Around(spec.Declaration))
        {
            code.Gap();
            using (code.Block(spec.Declaration.Header))
            {
                MappingEmitter.Write(code, spec);
            }

            ColumnsEmitter.Write(code, spec, isOptional: false);
            ColumnsEmitter.Write(code, spec, isOptional: true);
        }

        ExtensionsEmitter.Write(code, spec);
        return code.ToSourceText();
    }
}
