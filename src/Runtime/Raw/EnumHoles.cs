using System.Collections.Concurrent;

namespace OrmGen.Internal;

/// <summary>
/// An enum in a hole is sent as a number, unless the enum itself has [ByName]. Where only a property has it, the number would match
/// nothing. So a value that plainly meets such a column is sent by name, and one that may do so is refused.
/// </summary>
internal static class EnumHoles
{
    /// <summary>The enums that anything stores by name, each with a number for the shapes of queries.</summary>
    private static readonly ConcurrentDictionary<Type, int> Named = [];

    public static Type Note(Type type)
    {
        Named.TryAdd(type, ShapeIds.Next());
        return type;
    }

    /// <summary>For a whole statement, which may name any table of the database.</summary>
    public static RawNode In(RawNode raw, Database database)
    {
        // Asking for the models is what makes their enums known.
        if (!Array.Exists(raw.Holes, static hole => hole is ValueNode && EnumOf(hole) is not null) || database.Models is not [_, ..] models || !Array.Exists(raw.Holes, IsInDoubt))
        {
            return raw;
        }

        var layout = new RawLayout(raw);
        var tables = models.Where(model => layout.Mentions(model.Table)).ToList();
        Node Sent(Node hole, int i) => IsInDoubt(hole) && Meets(raw, layout, i, tables) is { } target ? ByName((ValueNode)hole, target) : hole;
        return new(raw.Texts, [.. raw.Holes.Select(Sent)], raw.Storage);
    }

    /// <summary>For an expression, whose tables are known only once its query is compiled. The mark gives that query a plan of its own.</summary>
    public static RawNode Marked(RawNode raw) => Array.Exists(raw.Holes, IsInDoubt)
        ? new(raw.Texts, [.. raw.Holes.Select(hole => IsInDoubt(hole) ? new MarkedNode((ValueNode)hole) : hole)], raw.Storage)
        : raw;

    /// <summary>A marked hole as its member's name; null if it is to stay a number.</summary>
    public static Fragment? AsName(StatementWriter statement, RawNode raw, RawLayout layout, int hole)
    {
        if (raw.Holes[hole] is not MarkedNode value || Meets(raw, layout, hole, [.. statement.Tables.Keys.Select(table => table.Model)]) is not { } target)
        {
            return null;
        }

        return value.Storage.IsInteger ? statement.Operations.Convert(statement.Parameter(value), target) : throw Unclear(EnumOf(value)!);
    }

    private static Type? EnumOf(Node node) => (node.Storage.Element ?? node.Storage) is { Converter: null } storage ? storage.NumberedEnum : null;

    private static bool IsInDoubt(Node hole) => hole is ValueNode && EnumOf(hole) is { } type && Named.ContainsKey(type);

    /// <summary>How the column that the hole meets stores the names; null if it meets no such column.</summary>
    private static Storage? Meets(RawNode raw, RawLayout layout, int hole, List<ModelMapping> tables)
    {
        var type = EnumOf(raw.Holes[hole])!;
        Storage? Names(Storage storage) => (storage.Element ?? storage) is var item && item.Names?.Enum == type ? item : null;
        var columns = tables.SelectMany(table => table.Columns).ToList();
        var other = layout.IsInserted(hole) ? layout.InsertedInto(hole) : layout.ComparedWith(hole);
        if (columns.FindAll(column => column.Name.Equals(other, StringComparison.OrdinalIgnoreCase)).ConvertAll(column => Names(column.Storage)) is [var first, ..] met)
        {
            return met.TrueForAll(names => names is null == first is null) ? first : throw Unclear(type);
        }

        var beside = Enumerable.Range(0, raw.Holes.Length).Where(i => raw.Holes[i] is not (ValueNode or IdentifierNode) && Names(raw.Holes[i].Storage) is not null).ToList();
        if (beside.FindIndex(i => layout.AreInOneList(i, hole)) is >= 0 and var at)
        {
            return Names(raw.Holes[beside[at]].Storage);
        }

        var isPlainlyNumber = layout.HoleComparedWith(hole) is >= 0 and var side && !beside.Contains(side);
        var mayMeet = beside.Count > 0 || columns.Exists(column => Names(column.Storage) is not null && (layout.Mentions(column.Name) || layout.IsInserted(hole)));
        return mayMeet && !isPlainlyNumber ? throw Unclear(type) : null;
    }

    private static ValueNode ByName(ValueNode value, Storage target)
    {
        var names = target.Names!;
        object? Name(object? number) => number is null ? null : Array.IndexOf(names.Values, Convert.ToInt64(number, null)) is >= 0 and var at && number is not decimal
            ? names.Names[at]
            : throw new ValueRefusedException($"has no name to send. Use one of {string.Join(", ", names.Names)}.").For(names.Enum!.Name);
        return value.StoredForm() switch
        {
            object?[] items => new StoredFormNode(new(ValueKind.Array) { Element = target }, Array.ConvertAll(items, Name)),
            var number => new NameNode((string?)Name(number)),
        };
    }

    private static InvalidQueryException Unclear(Type type) => new(
        $"Raw SQL has a {type.Name} in a hole, and a column that stores {type.Name} by name, so the value could be meant as a name or as a number. "
        + "Compare it directly with the column, pass its name or its number, or put [ByName] on the enum itself.");

    private sealed class MarkedNode(ValueNode value) : ValueNode(null)
    {
        public override Storage Storage => value.Storage;

        public override long TypeShape => value.TypeShape ^ ((long)Named[EnumOf(value)!] << 43);

        protected override void WriteValue(ValueWriter writer) => value.Write(writer);
    }

    /// <summary>The server infers its type, which may be an enum of its own.</summary>
    private sealed class NameNode(string? name) : ValueNode(null)
    {
        public override Storage Storage => TextType.Default.Storage;

        public override long TypeShape => long.MinValue;

        protected override void WriteValue(ValueWriter writer)
        {
            if (name is null)
            {
                writer.WriteNull(Storage);
            }
            else
            {
                writer.WriteUntyped(name);
            }
        }
    }
}
