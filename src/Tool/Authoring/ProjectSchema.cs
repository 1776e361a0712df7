using System.Globalization;
using OrmGen.Generator.Migrations;
using OrmGen.Infrastructure;

namespace OrmGen.Tool.Authoring;

/// <summary>The tables of a project's models, with what only migrations need to know of them.</summary>
internal static class ProjectSchema
{
    public static TableSchema[] Of(ModelMapping[] models, TableSchema[] snapshot)
    {
        var tables = models.Where(model => !model.IsView).Zip(ModelSchemas.Of(models));
        return [.. tables.Select(pair => Complete(pair.Second, pair.First, Array.Find(snapshot, table => table.FullName == pair.Second.FullName)))];
    }

    private static TableSchema Complete(TableSchema table, ModelMapping model, TableSchema? stored)
    {
        var initial = new InitialValues(model);
        return table with
        {
            Columns = [.. table.Columns.Zip(model.Columns, (column, mapping) => column with
            {
                Members = Members(column.Storage),
                HasNoEmptyValue = column is { Storage.IsNullable: false, Default: null, IsIdentity: false } && InitialValues.LacksEmptyValue(mapping),
                Fill = new(() => initial.Of(mapping)),
            })],

            // An index keeps the name that it got from a checkout with other line endings.
            Indexes = Array.ConvertAll(table.Indexes, index => index with { Name = stored?.Indexes.Select(old => old.Name).FirstOrDefault(index.FormerNames.Contains) ?? index.Name }),
        };
    }

    private static (string Name, string? Number)[] Members(Storage storage)
    {
        if (storage.Converter is not null || storage.Element is not null)
        {
            return storage.Converter is null ? Members(storage.Element!) : [];
        }

        if (storage.NumberedEnum is not { } type)
        {
            return [.. storage.Names?.Names.Distinct().Select(name => (name, (string?)null)) ?? []];
        }

        return [.. Enum.GetNames(type).Zip(Enum.GetValuesAsUnderlyingType(type).Cast<object>())
            .Where(member => !InitialValues.IsFlags(type) || EnumChanges.IsOneFlag(member.Second))
            .Select(member => (member.First, Convert.ToString(member.Second, CultureInfo.InvariantCulture)))];
    }
}
