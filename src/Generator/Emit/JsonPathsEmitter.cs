using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes the typed paths into a model's JSON columns.</summary>
internal static class JsonPathsEmitter
{
    public static void WriteClasses(CodeWriter code, ModelSpec spec)
    {
        const string Document = JsonClassSpec.TypeParameter;
        foreach (var paths in spec.JsonClasses)
        {
            code.Summary($"The members of a {CodeWriter.Code(paths.TypeName)} inside a JSON column. Each is NULL where the document lacks it.");
            using (code.Block($"public sealed class {paths.Name}<{Document}>({Infrastructure}.JsonPath path) : {Api}.JsonExpr<{Document}>(path)"))
            {
                if (paths.Members.Count > 0)
                {
                    code.Line($"private readonly {Infrastructure}.JsonPath {JsonClassSpec.PathField} = path;");
                }

                foreach (var member in paths.Members)
                {
                    var path = $"{JsonClassSpec.PathField}.Member({Identifiers.Literal(member.Key)})";
                    code.Summary($"Key {CodeWriter.Code(member.Key)}.");
                    code.Line($"public {TypeOf(member.Shape, spec.Model)} {Identifiers.Escape(member.Name)} =>");
                    code.Continue(Create(member.Shape, path) + ";");
                }
            }
        }
    }

    public static string TypeOf(JsonShape shape, ModelRef model) => shape switch
    {
        JsonLeafShape => $"{Api}.Expr<{shape.Type.Text}>",
        JsonObjectShape paths => $"{model.Mapping}.{paths.ClassName}<{shape.Type.Text}>",
        JsonCollectionShape collection => $"{Api}.{(collection.IsMap ? "JsonMapExpr" : "JsonListExpr")}<{shape.Type.Text}, {TypeOf(collection.Item, model)}>",
        _ => $"{Api}.JsonExpr<{shape.Type.Text}>",
    };

    public static string Create(JsonShape shape, string path) => shape switch
    {
        JsonLeafShape leaf => $"{path}.Value({leaf.Factory})",
        JsonCollectionShape collection => $"new({path}, static item => {Create(collection.Item, "item")})",
        _ => $"new({path})",
    };
}
