namespace OrmGen.Internal;

/// <summary>Works out the tables that a set of models needs.</summary>
internal static class ModelSchemas
{
    public static TableSchema[] Of(ModelMapping[] models)
    {
        var references = models.SelectMany(model => model.Associations).SelectMany(References)
            .Where(reference => !reference.Targets[0].Model.IsView).ToLookup(reference => reference.Columns[0].Model);
        var tables = models.Where(model => !model.IsView).Select(model => Table(model, [.. references[model]])).ToArray();

        // "a_b" with "c" and "a" with "b_c" would share a name, and IF NOT EXISTS would then skip one of them.
        var clash = tables.SelectMany(table => table.Indexes.Select(index => (table.Schema, Name: index.Name.ToUpperInvariant(), Index: index)))
            .GroupBy(entry => (entry.Schema, entry.Name)).FirstOrDefault(group => group.Count() > 1);
        return clash is null ? tables : throw new InvalidQueryException($"Two indexes are both named \"{clash.First().Index.Name}\". Give one of them a Name in its [Index] or [Unique].");
    }

    /// <summary>The columns of the views, which OrmGen reads but does not create.</summary>
    public static IEnumerable<TableSchema> Views(ModelMapping[] models) => models.Where(model => model.IsView).Select(model => Table(model, []));

    private static TableSchema Table(ModelMapping model, Reference[] references)
    {
        // Both ends of an association may declare it, and each may give some of its rules.
        var sides = references.GroupBy(reference => (string.Join('\0', Names(reference.Columns)), reference.Targets[0].Model)).Select(group => group.ToArray()).ToList();
        List<IndexSchema> indexes = [.. model.Indexes.Select(Index).DistinctBy(index => index.Name)];
        var pairs = references.Where(reference => reference.Association.CanRepeatLinks).Select(reference => reference.Association.ThroughPair);
        foreach (var columns in sides.Select(side => side[0].Columns).Concat(pairs).OrderByDescending(columns => columns.Length))
        {
            var names = Names(columns);
            var covering = indexes.Where(index => index is { Where: null, Method: IndexMethod.BTree }).Select(index => index.Columns.Select(part => part.Column)).Append(Names(model.Key));
            if (!covering.Any(leading => leading.Take(names.Length).ToHashSet().SetEquals(names)))
            {
                indexes.Add(Index(new(columns) { Model = model }) with { IsImplied = true });
            }
        }

        // A polymorphic many-to-many drops its constraints, but not one that its join model declares.
        var constrained = sides.FindAll(side => Array.Exists(side, reference => reference.Association.Constraint)
            && Array.TrueForAll(side, reference => reference.Association is { Constraint: true } or { Kind: AssociationKind.BelongsToMany }));
        ColumnSchema[] declared = [.. model.Columns.Where(column => !column.IsSystemVersion).Select(Column)];
        return new(model.Schema, model.Table, declared, Names(model.Key), [.. indexes], [.. constrained.Select(side => ForeignKey(side, constrained))])
        {
            Checks = [.. model.Checks.Select(check => new CheckSchema(check.Name, check.Condition))],
        };
    }

    /// <summary>To a schema, an address is text with the name of a type.</summary>
    private static Storage Declared(Storage storage) =>
        storage.HoldsAddresses ? storage with { Address = AddressKind.None, Element = storage.Element is { } item ? Declared(item) : null } : storage;

    private static ColumnSchema Column(ColumnMapping column) => new(column.Name, Declared(column.Storage))
    {
        IsIdentity = column == column.Model.GeneratedIntegerKey,
        TypeName = column.TypeName,
        Default = column is { HasDefaultValue: false, DefaultSql: null, DatabaseDefault: null }
            ? null
            : new(DeclaredSql.WithLineFeeds(column.DefaultSql), column.DatabaseDefault, column.HasDefaultValue ? column.StoredDefault() : null),
    };

    private static IndexSchema Index(IndexMapping index) =>
        new(index.StoredName, Array.ConvertAll(index.Columns, column => (column.Name, index.Descending.Contains(column))), index.IsUnique, DeclaredSql.WithLineFeeds(index.Where), index.Method)
        {
            Sql = DeclaredSql.WithLineFeeds(index.Sql),
            FormerNames = [.. index.FormerNames],
        };

    private static ForeignKeySchema ForeignKey(Reference[] sides, List<Reference[]> all)
    {
        var (columns, targets, _) = sides[0];
        var target = targets[0].Model;
        var sharesColumns = all.Count(other => other[0].Columns.SequenceEqual(columns)) > 1;
        var usual = Array.Exists(sides, side => side.Association.Kind == AssociationKind.BelongsToMany) ? ReferentialAction.Cascade
            : Array.TrueForAll(columns, column => column.Storage.IsNullable) ? ReferentialAction.SetNull
            : Array.Exists(columns, column => column.Storage.IsNullable) ? ReferentialAction.NoAction
            : Array.Exists(sides, side => side.Association.Kind != AssociationKind.BelongsTo) ? ReferentialAction.Cascade
            : ReferentialAction.NoAction;
        return new(
            SchemaNames.For(columns, "fkey", sharesColumns ? target.Table : ""),
            Names(columns),
            target.Schema,
            target.Table,
            Names(targets),
            Rule(sides, association => association.OnDelete, usual),
            Rule(sides, association => association.OnUpdate, ReferentialAction.Cascade),
            sides.Max(side => side.Association.Deferrable));
    }

    private static ReferentialAction Rule(Reference[] sides, Func<AssociationMapping, ReferentialAction> declared, ReferentialAction usual) =>
        sides.Select(side => declared(side.Association)).Where(action => action != ReferentialAction.Default).Distinct().ToArray() switch
        {
            [] => usual,
            [var only] => only,
            _ => throw new InvalidQueryException(
                $"{string.Join(" and ", sides.Select(side => side.Association.Description))} share a foreign key but give it different rules. Declare OnDelete and OnUpdate on one of them."),
        };

    private static Reference[] References(AssociationMapping association) => association.Kind switch
    {
        AssociationKind.BelongsTo => [new(association.OwnerKey, association.TargetKey, association)],
        AssociationKind.BelongsToMany => [new(association.ThroughOwnerKey, association.OwnerKey, association), new(association.ThroughTargetKey, association.TargetKey, association)],
        _ => [new(association.TargetKey, association.OwnerKey, association)],
    };

    private static string[] Names(ColumnMapping[] columns) => Array.ConvertAll(columns, column => column.Name);

    private sealed record Reference(ColumnMapping[] Columns, ColumnMapping[] Targets, AssociationMapping Association);
}
