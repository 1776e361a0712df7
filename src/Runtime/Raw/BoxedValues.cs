namespace OrmGen.Internal;

/// <summary>Finds the type of a value that was passed as <c>object</c>.</summary>
internal static class BoxedValues
{
    public static Node ToNode(object boxed) => boxed switch
    {
        string value => Sql.Value(value).Node,
        bool value => Sql.Value(value).Node,
        short value => Sql.Value(value).Node,
        int value => Sql.Value(value).Node,
        long value => Sql.Value(value).Node,
        float value => Sql.Value(value).Node,
        double value => Sql.Value(value).Node,
        decimal value => Sql.Value(value).Node,
        char value => Sql.Value(value).Node,
        Guid value => Sql.Value(value).Node,
        byte[] value => Sql.Value(value).Node,
        DateTime value => Sql.Value(value).Node,
        DateTimeOffset value => Sql.Value(value).Node,
        DateOnly value => Sql.Value(value).Node,
        TimeOnly value => Sql.Value(value).Node,
        TimeSpan value => Sql.Value(value).Node,
        System.Net.IPAddress value => Sql.Value(value).Node,
        System.Net.IPNetwork value => Sql.Value(value).Node,
        _ => throw new InvalidQueryException($"OrmGen cannot tell how to send a {boxed.GetType()} that is typed as object. Pass Sql.Value(value) instead."),
    };
}
