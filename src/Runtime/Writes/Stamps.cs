namespace OrmGen.Internal;

/// <summary>The values that OrmGen gives a row itself: Guid keys, timestamps and the version.</summary>
internal static class Stamps
{
    public static ColumnMapping[] SetOnInsert(ModelMapping model) =>
        [.. new[] { GuidKey(model), model.CreatedAt, model.UpdatedAt }.OfType<ColumnMapping>(), .. model.Key.Where(IsRounded)];

    public static void OnInsert(Database database, InsertKind kind, IReadOnlyList<object> instances)
    {
        var model = kind.Model;
        if (GuidKey(model) is { } key)
        {
            foreach (var instance in instances.Where(model.LacksKey))
            {
                key.SetFromStored(instance, Guid.CreateVersion7());
            }
        }

        foreach (var column in model.Key)
        {
            if (IsRounded(column))
            {
                Round(column, instances);
            }
        }

        if ((model.CreatedAt ?? model.UpdatedAt) is not null)
        {
            // Times that are already there are kept, so that rows can be imported. An upsert is a change like any other.
            var now = database.Core.Time.GetUtcNow();
            Fill(model.CreatedAt, now, instances, overwrites: false);
            Fill(model.UpdatedAt, now, instances, overwrites: kind.Conflict?.On is not null);
        }
    }

    /// <summary>Adds the update time and the next version to an update, unless it sets them itself.</summary>
    public static Clause OnUpdate(Clause update, DateTimeOffset now)
    {
        var model = update.From.Model;
        if (model.UpdatedAt is { } updatedAt && !Sets(update, updatedAt))
        {
            update = update.Set([updatedAt], [ValueOf(updatedAt, now)]);
        }

        return model.Version is { } version && !Sets(update, version)
            ? update.Set(version, new CallNode(SqlOp.Add, version.Storage, OrZero(version), Sql.Value(1).Node))
            : update;
    }

    /// <summary>An instant as the property's type, cut to what is stored so that the object equals its row.</summary>
    public static object ValueOf(ColumnMapping column, DateTimeOffset now)
    {
        var utc = Microseconds.Of(now);
        if (column.TypeName is { } type && type.AsSpan(type.IndexOf('(') + 1) is [>= '0' and < '6' and var digits, ')', ..])
        {
            utc = utc.AddTicks(-(utc.Ticks % (long)Math.Pow(10, 7 - (digits - '0'))));
        }

        return column is ColumnMapping<DateTimeOffset> or ColumnMapping<DateTimeOffset?> ? new DateTimeOffset(utc) : (object)utc;
    }

    public static object NextVersion(ColumnMapping version, object instance) =>
        version.Storage.Kind == ValueKind.Int32 ? ((int?)version.GetValue(instance) ?? 0) + 1 : (object)(((long?)version.GetValue(instance) ?? 0) + 1);

    private static Node OrZero(ColumnMapping version) =>
        version.Storage.IsNullable ? new CallNode(SqlOp.Coalesce, version.Storage, version.Own(), Sql.Value(0).Node) : version.Own();

    private static ColumnMapping? GuidKey(ModelMapping model) => model.GeneratedKey is { Storage.Kind: ValueKind.Guid } key ? key : null;

    private static bool IsRounded(ColumnMapping key) => key.Storage is { Kind: ValueKind.Decimal, Precision: > 0 };

    /// <summary>Gives the objects the keys that their rows will have, which finders and foreign keys then take from them.</summary>
    private static void Round(ColumnMapping key, IReadOnlyList<object> instances)
    {
        foreach (var instance in instances)
        {
            var value = key.GetValue(instance);
            if (key.AsWritten(value).StoredForm() is { } rounded && !rounded.Equals(key.StoredForm(value)))
            {
                key.SetFromStored(instance, rounded);
            }
        }
    }

    private static bool Sets(Clause update, ColumnMapping column) => update.InOrder().Any(clause => clause is SetClause set && set.Column == column);

    private static void Fill(ColumnMapping? column, DateTimeOffset now, IReadOnlyList<object> instances, bool overwrites)
    {
        var value = column is null ? null : ValueOf(column, now);
        foreach (var instance in column is null ? [] : instances.Where(instance => overwrites || column.IsUnset(instance)))
        {
            column!.SetValue(instance, value);
        }
    }
}
