namespace OrmGen.Internal;

/// <summary>Values to try a converter with, chosen so that one that changes anything changes one of them.</summary>
internal static class Samples
{
    private static readonly DateTime Instant = new(2021, 7, 14, 15, 16, 17, DateTimeKind.Utc);

    private static readonly object[] BuiltIn =
    [
        false, true,
        (byte)0, (byte)2, (byte)201, (sbyte)0, (sbyte)-3, (sbyte)101, (short)0, (short)-3, (short)1201, (ushort)0, (ushort)2, (ushort)1201,
        0, -3, 1201, 0u, 2u, 1201u, 0L, -3L, 1201L, 0UL, 2UL, 1201UL,
        0f, -3f, 1201.25f, 0d, -3d, 1201.25d, 0m, -3m, 1201.25m,

        // Many places, and yet exact in every type.
        0.015625f, 0.015625d, 0.015625m,
        "https://www.example.com/A/b?c=1", "http://example.com/", "+47 (22) 12-34", "two\r\nlines", "no", "Usd",
        'a', 'Q', '7', "", " Two Words, <é> ", "Some.One@example.com", "1201", new byte[] { 1, 2, 250 },
        new Guid("0a1b2c3d-4e5f-4a6b-8c7d-9e0f1a2b3c4d"), Instant, new DateTimeOffset(Instant), DateOnly.FromDateTime(Instant),
        TimeOnly.FromDateTime(Instant), Instant.TimeOfDay,
    ];

    /// <summary>Every member of an enum, a few values of a built-in type, and none of any other.</summary>
    public static T[] Of<T>() => typeof(T).IsEnum
        ? Array.ConvertAll(Enum.GetNames(typeof(T)), name => (T)Enum.Parse(typeof(T), name))
        : [.. BuiltIn.OfType<T>()];
}
