using Microsoft.CodeAnalysis.Text;
using static System.FormattableString;
using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes a database's base class, constructor and table properties.</summary>
internal static class DatabaseEmitter
{
    public static SourceText Emit(DatabaseSpec spec)
    {
        var code = new CodeWriter();
        using (code.Around(spec.Declaration))
        {
            code.Gap();
            string?[] bases = [spec.NeedsBaseClass ? $"{Api}.Database" : null, spec.HasFactory ? Factory(spec) : null];
            using (code.Block(spec.Declaration.Header + string.Concat(bases.OfType<string>().Select((name, index) => (index == 0 ? " : " : ", ") + name))))
            {
                WriteMembers(code, spec);
            }
        }

        return code.ToSourceText();
    }

    private static string Factory(DatabaseSpec spec) => $"{Infrastructure}.IDatabaseFactory<{spec.Declaration.FullName}>";

    private static void WriteMembers(CodeWriter code, DatabaseSpec spec)
    {
        if (spec.NeedsConstructor)
        {
            code.Summary("Creates the database object, which is thread-safe and meant to last as long as the application.");
            code.Line("/// <param name=\"configure\">Chooses the engine, as in <c>o => o.UseSqlite(...)</c>.</param>");
            code.Block($"public {Identifiers.Escape(spec.Declaration.Name)}(global::System.Action<{Api}.DatabaseOptions> configure) : base(configure)").Dispose();
        }

        if (spec.HasFactory)
        {
            code.Gap();
            code.Line($"static {spec.Declaration.FullName} {Factory(spec)}.Create(global::System.Action<{Api}.DatabaseOptions> configure) => new(configure);");
        }

        for (var slot = 0; slot < spec.Tables.Count; slot++)
        {
            var (property, table, model) = spec.Tables[slot];
            var accessibility = model.IsPublic || !spec.Declaration.IsPublic ? "public" : "internal";
            code.Summary($"Table {CodeWriter.Code(table)}.");
            code.Line(Invariant($"{accessibility} {Api}.Table<{model.Type}, {model.Columns}> {Identifiers.Escape(property)} => GetTable({slot}, {model.Mapping}.Instance);"));
        }

        code.InheritDoc();
        code.Line(Invariant($"protected override int TableCount => {spec.Tables.Count};"));
        code.InheritDoc();
        code.Line($"protected override {Infrastructure}.ModelMapping[] CreateModels() =>");
        code.Line("[");
        code.List([.. spec.Tables.Select(table => $"{table.Model.Mapping}.Instance")], ",");
        code.Line("];");
    }
}
