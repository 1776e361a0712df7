using Microsoft.CodeAnalysis.Text;

namespace OrmGen.Generator.Emit;

/// <summary>Writes the aliases that keep an attribute's short name usable where another namespace has it too.</summary>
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

    public static SourceText EmitCheck(string target)
    {
        var code = new CodeWriter();
        code.Gap();
        code.Line("// This project uses a [Check] of its own, so OrmGen's is written [OrmGen.Check].");
        code.Line($"global using CheckAttribute = {target};");
        return code.ToSourceText();
    }
}
