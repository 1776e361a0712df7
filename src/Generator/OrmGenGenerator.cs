using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Emit;
using OrmGen.Generator.Migrations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator;

/// <summary>Parses attributed types into equatable specs, and writes one file for each spec that changed.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class OrmGenGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        context.RegisterPostInitializationOutput(static output => output.AddSource(GeneratedFiles.Aliases, AliasesEmitter.Emit()));

        var models = Declared(context, AttributeNames.Model, StepNames.Models, static (type, catalog) => catalog.Specs.Get(type, model => OwnCheckAttribute.ParseModel(model, catalog)));
        context.RegisterSourceOutput(models, static (output, spec) =>
            output.AddSource(GeneratedFiles.For(spec.Declaration, StepNames.Models), ModelEmitter.Emit(spec)));

        var projections = Declared(context, AttributeNames.Projection, StepNames.Projections, static (type, catalog) => catalog.Specs.Get(type, projection => catalog.Projection(projection).Value));
        context.RegisterSourceOutput(projections, static (output, spec) =>
            output.AddSource(GeneratedFiles.For(spec.Declaration, StepNames.Projections), ProjectionEmitter.Emit(spec)));

        var databases = Declared(context, AttributeNames.Database, StepNames.Databases, DatabaseParser.Parse);
        context.RegisterSourceOutput(databases, static (output, spec) =>
            output.AddSource(GeneratedFiles.For(spec.Declaration, StepNames.Databases), DatabaseEmitter.Emit(spec)));

        var migrations = Declared(context, MigrationParser.Attribute, StepNames.Migrations, static (type, catalog) => MigrationParser.Parse(type, catalog).Value);
        context.RegisterSourceOutput(migrations.Collect().SelectMany(static (all, _) => MigrationListSpec.Group(all)), static (output, spec) =>
            output.AddSource(GeneratedFiles.For(spec.Database, StepNames.Migrations), MigrationsEmitter.Emit(spec)));

        RegisterRawSql(context, models);
        RegisterCheckAlias(context);
    }

    private static void RegisterCheckAlias(IncrementalGeneratorInitializationContext context)
    {
        var alias = context.SyntaxProvider
            .CreateSyntaxProvider(static (node, _) => OwnCheckAttribute.IsCandidate(node), static (syntax, _) => OwnCheckAttribute.AliasTarget(syntax.Node, syntax.SemanticModel))
            .Collect()
            .SelectMany(static (all, _) => all.OfType<string>().Distinct().ToList() is [_] only ? only : []);
        context.RegisterSourceOutput(alias, static (output, target) => output.AddSource(GeneratedFiles.CheckAlias, AliasesEmitter.EmitCheck(target)));
    }

    private static void RegisterRawSql(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<ModelSpec> models)
    {
        var converted = Declared(context, AttributeNames.Converter, StepNames.ConvertedTypes, RegistrationParser.ForType).Collect();
        var named = Declared(context, AttributeNames.ByName, StepNames.NamedEnums, RegistrationParser.ForType).Collect();
        var operands = context.SyntaxProvider
            .CreateSyntaxProvider(
                static (node, _) => OperandParser.IsCandidate(node),
                static (syntax, cancellation) => OperandParser.Parse(syntax.Node, syntax.SemanticModel, cancellation))
            .Collect();
        var types = models.SelectMany(static (spec, _) => spec.Registrations).Collect().Combine(converted).Combine(named)
            .Select(static (all, _) => RawSqlMerger.Merge([.. all.Left.Left, .. all.Left.Right, .. all.Right]))
            .Combine(operands)
            .Select(static (all, _) => RawSqlMerger.Merge([.. all.Left, .. all.Right.OfType<RegistrationSpec>()]))
            .WithTrackingName(StepNames.RawTypes);

        var rows = context.SyntaxProvider
            .CreateSyntaxProvider(
                static (node, _) => RawQueryParser.IsCandidate(node),
                static (syntax, cancellation) => RawQueryParser.Parse(syntax.Node, syntax.SemanticModel, cancellation).Value)
            .Collect()
            .Select(static (all, _) => RawSqlMerger.Merge(all.OfType<RowSpec>()))
            .WithTrackingName(StepNames.RawRows);

        context.RegisterSourceOutput(types.Combine(rows), static (output, all) =>
        {
            if (all.Left.Count + all.Right.Count > 0)
            {
                output.AddSource(GeneratedFiles.RawSql, RawSqlEmitter.Emit(all.Left, all.Right));
            }
        });
    }

    private static IncrementalValuesProvider<TSpec> Declared<TSpec>(
        IncrementalGeneratorInitializationContext context, string attribute, string step, Func<INamedTypeSymbol, Catalog, TSpec?> parse)
        where TSpec : class =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName(
                attribute,
                static (node, _) => node is BaseTypeDeclarationSyntax,

                // An attribute repeated on two parts of a type is the compiler's error, and must not give two files of one name.
                (target, _) => target.TargetSymbol is INamedTypeSymbol type && type.Find(attribute) == target.Attributes[0]
                    ? parse(type, Catalog.Of(target.SemanticModel.Compilation))
                    : null)
            .Where(static spec => spec is not null)
            .Select(static (spec, _) => spec!)
            .WithTrackingName(step);
}
