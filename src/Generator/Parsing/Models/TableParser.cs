namespace OrmGen.Generator.Parsing;

/// <summary>Parses the first stage of a model, from source or from another assembly.</summary>
internal static class TableParser
{
    public static Parsed<ParsedTable> Parse(INamedTypeSymbol type, Catalog catalog)
    {
        var problems = new Problems(type);
        return new(Parse(type, catalog, problems), problems.Found);
    }

    private static ParsedTable? Parse(INamedTypeSymbol type, Catalog catalog, Problems problems)
    {
        var isLocal = catalog.IsLocal(type);
        if (type.TypeKind != TypeKind.Class || (isLocal && !DeclarationParser.Check(type, "model", problems)))
        {
            return null;
        }

        var declaration = DeclarationParser.Parse(type);
        var reference = new ModelRef(declaration.Qualifier, type.Name, declaration.IsPublic);
        if (isLocal && !GeneratedNamesAreFree(type, reference, problems))
        {
            return null;
        }

        var names = StoredNames.Parse(type, problems);
        var properties = Property.AllOf(type);
        var columns = new ColumnParser(reference, names.Naming, catalog, problems);
        columns.Parse(type, properties);
        UnhonouredAttributes.Check(type, properties, columns.Key, problems);
        var constructor = isLocal ? ConstructionParser.Usable(type, properties, problems).FirstOrDefault() : null;
        if (columns.Columns.Count == 0 && columns.Rejected.Count == 0)
        {
            problems.Add(Rules.NoColumns, type, type.Name);
        }

        var table = new ParsedTable
        {
            Symbol = type,
            Declaration = declaration,
            Names = names,
            Properties = properties,
            Columns = columns.Columns,
            Key = columns.Key,
            Rejected = columns.Rejected,
            Indexes = [],
            Constructor = constructor,
        };
        IndexParser.AddIndexes(table, problems);
        CheckParser.AddChecks(table, problems);
        return table.Columns.Count > 0 && (constructor is not null || !isLocal) ? table : null;
    }

    private static bool GeneratedNamesAreFree(INamedTypeSymbol type, ModelRef model, Problems problems)
    {
        var container = (INamespaceOrTypeSymbol)type.ContainingSymbol;

        // The columns of a model OptionalPost would have the name of Post's optional columns.
        var shorter = type.Name.StartsWith("Optional", StringComparison.Ordinal)
            ? container.GetTypeMembers(type.Name.Substring("Optional".Length), 0).FirstOrDefault(other => other.Has(AttributeNames.Model))
            : null;
        if (shorter is not null)
        {
            problems.Add(Rules.NameTaken, type, model.ColumnsName, type.Name, $"Model '{shorter.Name}' has it: rename one of the two");
            return false;
        }

        var taken = type.UserMembers(ModelRef.MappingName).Concat(container.UserMembers(model.ColumnsName)).Concat(container.UserMembers(model.OptionalColumnsName))
            .FirstOrDefault(member => member is not INamedTypeSymbol { Arity: > 0 });
        if (taken is not null)
        {
            problems.Add(Rules.NameTaken, taken, taken.Name, type.Name, "Rename this declaration");
        }

        return taken is null;
    }
}
