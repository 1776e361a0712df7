namespace OrmGen.Internal;

/// <summary>How a row of raw SQL becomes a <typeparamref name="T"/>. The generator registers the types that an assembly asks for.</summary>
/// <param name="Names">The columns to find by name, or null to take <paramref name="Width"/> of them in order.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Read">Builds the value.</param>
internal sealed record RawRow<T>(string[]? Names, int Width, Func<RowReader, T> Read)
{
    private static RawRow<T>? s_known;
    private static Func<ModelMapping>? s_model;

    public static void Register(string[]? names, int width, Func<RowReader, T> read)
    {
        // Annotations are gone at run time, so "string" and "string?" share one entry. A scalar is therefore left
        // to the registry, which allows NULL for both.
        if (width != 1 || names is not null || SqlTypeRegistry.Find<T>() is null)
        {
            s_known ??= new(names, width, read);
        }
    }

    public static void Register(Func<ModelMapping> model) => s_model = model;

    public static RawRow<T> For(Database database) => s_known ??= Find(database);

    private static RawRow<T> Find(Database database)
    {
        if (s_model is null && SqlTypeRegistry.Find<T>() is not null)
        {
            return new(null, 1, SqlTypeRegistry.Get<T>().Read);
        }

        var model = s_model?.Invoke() ?? Array.Find(database.Models, model => model.Type == typeof(T)) ?? throw new InvalidQueryException(
            $"Raw SQL cannot be read as {typeof(T)}. Name a model, a [Projection], a column type or a tuple of column types in the call to QueryAsync itself, in a .cs file.");
        return new(Array.ConvertAll(model.Columns, column => column.Name), model.Columns.Length, row => (T)model.Load(row));
    }
}
