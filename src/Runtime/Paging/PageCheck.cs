namespace OrmGen.Internal;

/// <summary>Refuses a page that shows the database to sort stored values otherwise than they are read.</summary>
internal static class PageCheck
{
    public static void RequireOrder(ModelMapping model, List<PageKey> keys, Place? from, List<object?[]> rows)
    {
        if (from is { IsInclusive: false } && rows.Exists(row => CapturingWriter.Comparer.Equals(row, from.Keys)))
        {
            throw new StoredValueException(
                $"A page of {model.Name} does not get past its cursor, because {keys[0].Node.Description} or a later key of its order holds "
                + "a value that is read as another. Give the property a type or a [StoredAs] format that holds it exactly.",
                null);
        }

        if (keys is not [{ Storage.Kind: ValueKind.Instant or ValueKind.WallClock } first, ..])
        {
            return;
        }

        var times = rows.Prepend(from?.Keys).Select(row => row?[0] is SpelledValue spelled ? spelled.Value : row?[0]).OfType<DateTime>().Select(time => Microseconds.Of(time.Ticks));
        if (times.Zip(times.Skip(1)).Any(pair => first.Descending ? pair.First < pair.Second : pair.First > pair.Second))
        {
            throw new StoredValueException(
                $"A page of {model.Name} is out of order, because {first.Node.Description} holds times in several formats. "
                + "Declare [StoredAs(StorageFormat.DateTimeMixed)] on the property.",
                null);
        }
    }
}
