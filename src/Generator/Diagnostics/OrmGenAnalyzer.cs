using Microsoft.CodeAnalysis.Diagnostics;

namespace OrmGen.Generator.Diagnostics;

/// <summary>An analyzer that registers nothing in a compilation without OrmGen.</summary>
public abstract class OrmGenAnalyzer : DiagnosticAnalyzer
{
    private protected OrmGenAnalyzer()
    {
    }

    private protected virtual GeneratedCodeAnalysisFlags GeneratedCode => GeneratedCodeAnalysisFlags.None;

    /// <inheritdoc/>
    public sealed override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCode);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName(AttributeNames.Model) is not null)
            {
                Register(start);
            }
        });
    }

    private protected abstract void Register(CompilationStartAnalysisContext context);
}
