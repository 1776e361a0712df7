namespace OrmGen.Sqlite;

/// <summary>What was made of one argument of a function. A parameter is the same for every row, so the latest few are kept.</summary>
internal sealed class LatestArgument<T>(int index, Func<Call, int, T> read)
{
    /// <summary>One statement can call the function in several places, each with its own parameter.</summary>
    private const int Kept = 4;

    private readonly List<(byte[] Text, long Type, T Value)> _latest = [];

    /// <summary><paramref name="type"/> is whatever else the reading depends on.</summary>
    public T Of(Call call, long type = 0)
    {
        var text = call.Bytes(index);
        foreach (var kept in _latest)
        {
            if (kept.Type == type && text.SequenceEqual(kept.Text))
            {
                return kept.Value;
            }
        }

        var entry = (text.ToArray(), type, Value: read(call, index));
        _latest.RemoveRange(0, _latest.Count == Kept ? 1 : 0);
        _latest.Add(entry);
        return entry.Value;
    }

    public void Forget() => _latest.Clear();
}
