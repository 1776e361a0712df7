using OrmGen.Internal;
using OrmGen.Tool.Authoring;

namespace OrmGen.Tool.Tests;

/// <summary>Two schemas that share some tables and columns, with three rows for each table that both can hold.</summary>
internal sealed class RandomSchemas
{
    private static readonly ColumnType[] Integers = [ColumnType.Int16, ColumnType.Int32, ColumnType.Int64];

    /// <summary>Types that convert into each other, with the value of row <c>n</c> in any of them.</summary>
    private static readonly (ColumnType[] Types, Func<int, object> Value)[] Families =
    [
        ([.. Integers, ColumnType.Decimal, ColumnType.Numeric(8, 2), ColumnType.Single, ColumnType.Double], n => n * 100),
        ([ColumnType.Decimal, ColumnType.Numeric(8, 2), ColumnType.Numeric(4, 1), ColumnType.Double], n => n + 0.5m),
        ([.. Integers, ColumnType.Text, ColumnType.Varchar(4)], n => -n),
        ([ColumnType.Text, ColumnType.Varchar(12), ColumnType.Varchar(40)], n => $"it's \"{n}\\"),
        ([ColumnType.Date, ColumnType.Instant, ColumnType.WallClock, ColumnType.Instant.StoredAs(StorageFormat.UnixSeconds), ColumnType.Instant.StoredAs(StorageFormat.DateTimeSequelize)], n => $"2024-02-0{n}"),
        ([ColumnType.Guid, ColumnType.Guid.StoredAs(StorageFormat.GuidBlob), ColumnType.Guid.StoredAs(StorageFormat.GuidLowerCase), ColumnType.Text], n => $"0000000{n}-abcd-4000-8000-00000000000f"),
        ([ColumnType.Interval, ColumnType.Interval.StoredAs(StorageFormat.TimeSpanText)], n => TimeSpan.FromHours(n * 11)),
        ([ColumnType.ArrayOf(ColumnType.Int32)], n => new[] { n, 7 }),
        ([ColumnType.Bytes], n => new[] { (byte)n }),
    ];

    private readonly Random _random;
    private readonly List<RenameTable> _tables = [];
    private readonly List<RenameColumn> _columns = [];

    public RandomSchemas(int seed)
    {
        _random = new(seed);
        var pairs = Enumerable.Range(0, 4).Select(Pair).ToList();
        (From, To) = (Link(pairs, 0), Link(pairs, 1));
        Renames = new([.. _tables], [.. _columns]);
    }

    public List<Draft> From { get; }

    public List<Draft> To { get; }

    public Renames Renames { get; }

    private bool Chance(double chance) => _random.NextDouble() < chance;

    private T Any<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    /// <summary>The side that lacks something, or -1 if both have it.</summary>
    private int Lacking(double chance) => Chance(chance) ? _random.Next(2) : -1;

    private Draft?[] Pair(int number)
    {
        var lacking = number == 0 ? -1 : Lacking(0.4);
        Draft[] sides = [new($"t{number}"), new(lacking < 0 && Chance(0.25) ? $"renamed {number}" : $"t{number}")];
        _tables.AddRange(sides[0].Name == sides[1].Name ? [] : [new(sides[0].Name, sides[1].Name)]);
        AddKeys(sides);
        for (var i = 0; i < 5; i++)
        {
            var (family, without, hasNull) = (Any(Families), Lacking(0.3), Chance(0.3));
            string[] names = [$"c{i}", without < 0 && lacking < 0 && Chance(0.2) ? $"d \"{i}\"" : $"c{i}"];
            _columns.AddRange(names[0] == names[1] ? [] : [new(sides[0].Name, names[0], names[1])]);
            foreach (var (side, table) in sides.Index().Where(entry => entry.Index != without))
            {
                var type = Any(family.Types);
                type = hasNull || Chance(0.3) ? type.Nullable() : type;
                table.Add(Chance(0.3) ? type.Default(family.Value(4)) : type, names[side], n => hasNull && n == 2 ? null : family.Value(n), survives: without < 0 && lacking < 0);
                if (Chance(0.4))
                {
                    table.Index([names[side], .. Chance(0.3) ? ["code"] : Array.Empty<string>()], without < 0 && Chance(0.4), Chance(0.2), Chance(0.2) ? "code <> ''" : null);
                }
            }
        }

        return [.. sides.Select((table, side) => side == lacking ? null : table)];
    }

    private void AddKeys(Draft[] sides)
    {
        var without = Lacking(0.2);
        foreach (var (side, table) in sides.Index())
        {
            table.Key = side == without ? Any<string[]>([["code"], []]) : without >= 0 ? ["id"] : Any<string[]>([["id"], ["id"], ["id"], ["code"], ["code", "id"], []]);
            table.Add(Any([ColumnType.Text, ColumnType.Varchar(9)]), "code", n => $"row {n}", survives: true);
            if (side != without)
            {
                var type = Any(Integers);
                table.Add(table.Key is ["id"] && (without >= 0 || Chance(0.6)) ? type.Identity() : type, "id", n => n, survives: without < 0);
                table.IsTarget = without < 0;
                if (table.Key is not ["id"])
                {
                    table.Index(["id"], isUnique: true, isDescending: false, null);
                }
            }
        }
    }

    /// <summary>Adds foreign keys between any tables, in cycles too. A reference holds a value only if its target has rows on both sides.</summary>
    private List<Draft> Link(List<Draft?[]> pairs, int side)
    {
        foreach (var table in pairs.Select(pair => pair[side]).OfType<Draft>())
        {
            foreach (var (number, pair) in pairs.Index())
            {
                table.Add(Any(Integers).Nullable(), $"to{number}", n => pair.Contains(null) ? null : n, survives: true);
                if (pair[side] is { IsTarget: true } target && Chance(0.4))
                {
                    ReferentialAction[] actions = [ReferentialAction.NoAction, ReferentialAction.Cascade, ReferentialAction.SetNull];
                    table.ForeignKeys.Add(SchemaArguments.ForeignKey(table.Name, [$"to{number}"], target.Name, ["id"], Any(actions), ReferentialAction.Cascade, Deferrable.InitiallyDeferred, null));
                }
            }
        }

        return [.. pairs.Select(pair => pair[side]).OfType<Draft>()];
    }

    internal sealed class Draft(string name)
    {
        private readonly List<IndexSchema> _indexes = [];

        public string Name => name;

        public string[] Key { get; set; } = [];

        public bool IsTarget { get; set; }

        public List<(ColumnSchema Column, Func<int, object?> Value, bool Survives)> Columns { get; } = [];

        public List<ForeignKeySchema> ForeignKeys { get; } = [];

        public TableSchema Schema => new(null, name, [.. Columns.Select(entry => entry.Column)], Key, [.. _indexes], [.. ForeignKeys]);

        public void Add(ColumnType type, string column, Func<int, object?> value, bool survives) => Columns.Add((type.Named(column), value, survives));

        public void Index(string[] columns, bool isUnique, bool isDescending, string? where) => _indexes.Add(new(
            SchemaNames.Index(name, columns, isUnique, IndexMethod.BTree, isDescending ? columns : [], where), [.. columns.Select(column => (column, isDescending))], isUnique, where, IndexMethod.BTree));
    }
}
