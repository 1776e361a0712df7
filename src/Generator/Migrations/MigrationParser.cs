using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Migrations;

internal sealed record MigrationSpec(DeclarationSpec Database, string Name, string Type);

/// <summary>Everything that a database's generated list of migrations is made from.</summary>
internal sealed record MigrationListSpec(DeclarationSpec Database, EquatableArray<MigrationSpec> Migrations)
{
    public static IEnumerable<MigrationListSpec> Group(IEnumerable<MigrationSpec> all) =>
        all.GroupBy(migration => migration.Database).Select(group => new MigrationListSpec(group.Key, [.. group.OrderBy(migration => migration.Name, StringComparer.Ordinal)]));
}

/// <summary>Parses a <c>[Migration]</c>, and checks that its database's generated code can create it.</summary>
internal static class MigrationParser
{
    public const string Attribute = "OrmGen.MigrationAttribute";
    public const string BaseClass = "OrmGen.Migration";

    public static Parsed<MigrationSpec> Parse(INamedTypeSymbol type, Catalog catalog)
    {
        var problems = new Problems(type);
        var attribute = type.Find(Attribute);
        var database = attribute.Argument().Scalar() as INamedTypeSymbol;
        var name = attribute.Argument(1).Text();

        // Half-typed code has the compiler's own errors.
        if (attribute is not null && (attribute.AttributeConstructor is null || database?.IsUnresolved() == true || type.BaseType?.IsUnresolved() == true))
        {
            return new(null, []);
        }

        if (Fault(type, attribute, database, name, catalog) is var (reason, advice))
        {
            problems.Add(Rules.InvalidMigration, attribute, type, type.Name, reason, advice);
            return new(null, problems.Found);
        }

        return new(DeclarationParser.Check(database!, "database", new(database!), mayBePrivate: true) ? new(DeclarationParser.Parse(database!), name!, type.FullName()) : null, []);
    }

    private static (string Reason, string Advice)? Fault(INamedTypeSymbol type, AttributeData? attribute, INamedTypeSymbol? database, string? name, Catalog catalog) => true switch
    {
        _ when attribute is null => ("no database lists it", "Mark it [Migration(typeof(...), \"name\")], or make it abstract"),
        _ when !type.DerivesFrom(BaseClass) => ("it is not a Migration", "Derive it from OrmGen.Migration"),
        _ when database?.Has(AttributeNames.Database) != true => ("its attribute names no database", "Name a class that is marked [Database]"),
        _ when !catalog.IsLocal(database) => ($"'{database.Name}' is in another project", "Move the migration to that project"),
        _ when string.IsNullOrEmpty(name) || !name!.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.') =>
            ("its name cannot be recorded", "Use only letters, digits, '_', '-' and '.'"),
        _ when type.IsAbstract || type.AndContainers().Any(part => part.Arity > 0 || part.IsFileLocal)
            || !type.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty && catalog.Compilation.IsSymbolAccessibleWithin(constructor, database)) =>
            ($"'{database.Name}' cannot create it", "Make it an internal class that is neither abstract nor generic, with a constructor that takes nothing"),
        _ => null,
    };
}
