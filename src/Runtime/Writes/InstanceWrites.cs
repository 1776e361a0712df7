using System.Globalization;

namespace OrmGen.Internal;

/// <summary>The writes that find one row by an object's key.</summary>
internal static class InstanceWrites
{
    /// <summary>What an update of the whole object writes.</summary>
    public static ColumnMapping[] Updatable(ModelMapping model) => Array.FindAll(model.Columns, column => column is { IsWritable: true, IsKey: false });

    public static ColumnMapping[] RequireWritable(ColumnMapping[] columns) => Array.Find(columns, column => !column.IsWritable) is { } generated
        ? throw new InvalidQueryException($"{generated.Description} is [DatabaseGenerated], so it cannot be written. Leave it out.")
        : columns;

    public static Task UpdateAsync(Database database, ModelMapping model, object instance, ColumnMapping[] columns, object?[]? key, CancellationToken cancellationToken)
    {
        key ??= model.RequireKey("an update of an object").ValuesOf(instance);

        // With nothing else to write, writing the key still shows whether the row is there.
        var row = model.From.Where(model.Key, key);
        return ChangeAsync(database, instance, key, columns.Length == 0 ? row.Set(model.Key, key) : row.Set(columns, columns.ValuesOf(instance)), [], cancellationToken);
    }

    /// <summary>Gives a column a value that the database works out, and reads it back into the object.</summary>
    public static Task ComputeAsync(Database database, object instance, ColumnMapping column, Node value, CancellationToken cancellationToken)
    {
        var model = column.Model;
        var key = model.RequireKey("an update of an object").ValuesOf(instance);
        return ChangeAsync(database, instance, key, model.From.Where(model.Key, key).Set(column, value), RequireWritable([column]), cancellationToken);
    }

    public static async Task DeleteAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken)
    {
        var key = model.RequireKey("a delete of an object").ValuesOf(instance);
        if (await model.From.Where(model.Key, key).WriteAsync(database, Purpose.Delete, cancellationToken).ConfigureAwait(false) == 0)
        {
            throw NotFound(model, key, "deleted");
        }
    }

    public static async Task ReloadAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken)
    {
        var key = model.RequireKey("a reload").ValuesOf(instance);
        var rows = await model.From.Where(model.Key, key).ReadAsync(database, Purpose.First, model.Columns, cancellationToken).ConfigureAwait(false);
        Undo.Assign(database, instance, model.Columns, rows is [var values] ? values : throw NotFound(model, key, "reloaded"));
    }

    public static RowNotFoundException NotFound(ModelMapping model, object?[] key, string outcome)
    {
        var values = model.Key.Zip(key, (column, value) => string.Create(CultureInfo.InvariantCulture, $"{column.Property} = {value}"));
        return new($"No {model.Name} with {string.Join(" and ", values)} is in table \"{model.Table}\", so nothing was {outcome}. It was deleted, or never created with CreateAsync.");
    }

    private static async Task ChangeAsync(Database database, object instance, object?[] key, Clause update, ColumnMapping[] computed, CancellationToken cancellationToken)
    {
        var model = update.From.Model;
        ColumnMapping[] returned = [.. computed, .. model.Columns.Where(column => column.Generation == ValueGeneration.OnInsertOrUpdate)];
        var rows = returned.Length > 0
            ? await update.ReadAsync(database, Purpose.UpdateReturning, returned, cancellationToken).ConfigureAwait(false)
            : await update.WriteAsync(database, Purpose.Update, cancellationToken).ConfigureAwait(false) > 0 ? [[]] : [];
        Undo.Assign(database, instance, returned, rows is [var values, ..] ? values : throw NotFound(model, key, "updated"));
    }
}
