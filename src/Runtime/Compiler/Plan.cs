namespace OrmGen.Internal;

/// <summary>What a statement is compiled for. It is part of the shape.</summary>
internal enum Purpose
{
    Rows,
    First,
    Exists,
    CountUnpaged,
    Update,
    UpdateReturning,
    Delete,
    DeleteReturning,

    /// <summary>The rows that a write would reach, each followed by the values that it would be given.</summary>
    WritePreview,
    Raw,
    Insert,
}

/// <summary>SQL text, and what is needed to bind it and to explain its failures.</summary>
internal sealed class Statement(string text)
{
    public string Text => text;

    /// <summary>For each parameter, the index of its value in the query; or the complement of its index among the parents' key lists.</summary>
    public int[] Slots { get; init; } = [];

    public ModelMapping? Model { get; init; }

    /// <summary>Whether it is known to change data. Raw SQL may do so without saying.</summary>
    public bool Writes { get; init; }

    /// <summary>Whether the text is the application's, and so may hold several statements or placeholders of its own.</summary>
    public bool IsRaw { get; init; }

    /// <summary>The result column that must be true for each written row, or -1. If one is false the write is undone.</summary>
    public int BoundaryAt { get; init; } = -1;

    /// <summary>For an insert or update that gives back values of its rows, what follows RETURNING at the end of the text.</summary>
    public string? Returning { get; init; }

    /// <summary>Whether it may run past the command timeout, as a change to a large table must.</summary>
    public bool HasNoTimeout { get; init; }

    /// <summary>Whether it is known only to read, so that it can go to a standby, or run again after a lost connection.</summary>
    public bool IsQuery { get; init; }

    /// <summary>The server that a query asks for, if any.</summary>
    public ReadFrom? Server { get; init; }

    /// <summary>Names each result column, for error messages.</summary>
    public string[] Results { get; init; } = [];

    /// <summary>The columns that expressions read, one of which is at fault when a function meets a malformed value.</summary>
    public ColumnMapping[] Inputs { get; init; } = [];
}

/// <summary>Everything that depends only on a query's shape.</summary>
internal class Plan(Statement statement)
{
    public Statement Statement => statement;

    /// <summary>For each model in a row, from left to right, what is included with it. Empty if nothing is.</summary>
    public LoadPlan?[] Loads { get; init; } = [];

    /// <summary>Whether included lists need further statements.</summary>
    public bool HasCollections { get; init; }

    public bool LocksRows { get; init; }
}

/// <summary>The associations that are loaded with a model: to-one rows follow it in the same row, and lists come later.</summary>
internal sealed record LoadPlan((AssociationMapping Association, LoadPlan? Nested)[] Joined, CollectionPlan[] Collections)
{
    public bool HasCollections { get; } = Collections.Length > 0 || Array.Exists(Joined, joined => joined.Nested is { HasCollections: true });

    public IEnumerable<CollectionPlan> AllCollections() => Collections.Concat(Joined.SelectMany(joined => joined.Nested?.AllCollections() ?? []));
}

/// <summary>The statement that loads one included list for all parents. Each row has a number that says whose it is.</summary>
internal sealed class CollectionPlan(AssociationMapping association, Statement statement)
{
    public AssociationMapping Association => association;

    public Statement Statement => statement;

    /// <summary>The columns that are sent as lists, each of the parent or of a row that many levels above it.</summary>
    public required (int LevelsUp, ColumnMapping Column)[] Keys { get; init; }

    /// <summary>Whether a row's number is its parent's integer key. Otherwise it is the position in the key lists.</summary>
    public required bool IsNumberedByKey { get; init; }

    /// <summary>Takes the number from an item's own foreign key. If null, the number is an extra column at the start of the row.</summary>
    public required Func<object, long>? NumberOf { get; init; }

    /// <summary>Whether parents with equal keys can have the same objects in their lists.</summary>
    public required bool SharesItems { get; init; }

    /// <summary>Takes an item's integer key, to sort each list by after reading it. Null if the statement has an order.</summary>
    public required Func<object, long>? SortKey { get; init; }

    /// <inheritdoc cref="IIncludedList.IsChosen"/>
    public required bool IsChosen { get; init; }

    public required LoadPlan? Items { get; init; }
}
