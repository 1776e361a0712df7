using Microsoft.CodeAnalysis.Text;

namespace OrmGen.Generator.Emit;

/// <summary>Writes the alias that keeps <c>[Json]</c> usable in a file that also uses System.Text.Json's attributes.</summary>
internal static class AliasesEmitter
{
    public static SourceText Emit()
    {
        var code = new CodeWriter();
        code.Gap();
        code.Line("// System.Text.Json.Serialization has an abstract JsonAttribute, which would make [Json] ambiguous.");
        code.Line($"global using JsonAttribute = global::{AttributeNames.Json};");
        return code.ToSourceText();
    }
}
