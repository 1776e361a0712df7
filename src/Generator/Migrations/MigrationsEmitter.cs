using Microsoft.CodeAnalysis.Text;
using OrmGen.Generator.Emit;

namespace OrmGen.Generator.Migrations;

/// <summary>Writes the part of a database's class that lists its migrations.</summary>
internal static class MigrationsEmitter
{
    public static SourceText Emit(MigrationListSpec spec)
    {
        var code = new CodeWriter();
        using (code.Around(spec.Database))
        {
            code.Gap();
            using (code.Block(spec.Database.Header))
            {
                code.InheritDoc();
                code.Line($"protected override global::System.Collections.Generic.KeyValuePair<string, {RuntimeNames.Api}.Migration>[] CreateMigrations() =>");
                code.Line("[");
                code.List([.. spec.Migrations.Select(migration => $"new({Identifiers.Literal(migration.Name)}, new {migration.Type}())")], ",");
                code.Line("];");
            }
        }

        return code.ToSourceText();
    }
}
