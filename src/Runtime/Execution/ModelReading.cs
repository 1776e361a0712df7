namespace OrmGen.Internal;

/// <summary>Reads models from rows.</summary>
internal static class ModelReading
{
    public static object? Read(Source source, RowReader row) =>
        row.Graph is { } graph ? graph.ReadNext(source, row) : Read(source.Model, source.IsOptional, row);

    public static object? Read(ModelMapping model, bool isOptional, RowReader row)
    {
        if (isOptional && IsMissing(model, row))
        {
            row.Position += model.Columns.Length;
            return null;
        }

        return model.Load(row);
    }

    private static bool IsMissing(ModelMapping model, RowReader row)
    {
        foreach (var column in model.Key.Length > 0 ? model.Key.AsSpan(0, 1) : model.Columns)
        {
            if (!row.IsNullAhead(column.Index))
            {
                return false;
            }
        }

        return true;
    }
}
