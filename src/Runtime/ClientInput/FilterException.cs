namespace OrmGen;

/// <summary>A filter, order or cursor from an application's user was refused. The message is safe to show to that user.</summary>
public sealed class FilterException : OrmGenException
{
    internal FilterException(string path, string problem)
        : base($"{path}: {problem}", null)
    {
        Path = path;
    }

    /// <summary>Where the fault is: a JSON path such as <c>$.rank.$gt</c>, or <c>order</c>, or <c>cursor</c>.</summary>
    public string Path { get; }
}
