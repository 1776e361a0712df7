using System.Runtime.InteropServices;
using System.Text.Json;

namespace OrmGen.Sqlite;

/// <summary>A JSON value that indexes its parts as they are needed, so that containment takes time in proportion to the documents.</summary>
internal sealed class JsonTree(JsonElement element)
{
    /// <summary>Up to this many objects and arrays in an array, trying each is quicker than an index.</summary>
    private const int FewItems = 8;

    private JsonValueKind Kind { get; } = element.ValueKind;

    private bool IsScalar => Kind is not (JsonValueKind.Array or JsonValueKind.Object);

    /// <summary>Text that is the same for scalars that are equal.</summary>
    private string Scalar => field ??= Kind switch
    {
        JsonValueKind.String => $"\"{element.GetString()}",
        JsonValueKind.Number when BigDecimal.Parse(element.GetRawText()) is var number => $"{number.Digits.Sign} {number.Scientific()}",
        _ => element.GetRawText(),
    };

    private Dictionary<string, JsonTree> Members => field ??= ReadMembers();

    private List<JsonTree> Items => field ??= [.. element.EnumerateArray().Select(item => new JsonTree(item))];

    private HashSet<string> ScalarItems => field ??= [.. Items.Where(item => item.IsScalar).Select(item => item.Scalar)];

    private List<JsonTree> NestedItems => field ??= [.. Items.Where(item => !item.IsScalar).DistinctBy(item => item.Text)];

    private string Text => element.GetRawText();

    /// <summary>A hash of each part with the path to it. A value has every feature of those that it contains.</summary>
    private HashSet<int> Features => field ??= AddFeatures([], path: 0);

    private Dictionary<int, List<JsonTree>> NestedItemsByFeature => field ??= IndexItems();

    /// <summary>PostgreSQL's <c>@></c>. Only at the top does an array contain a bare value.</summary>
    public bool Contains(JsonTree part, CancellationToken cancellationToken) =>
        Kind == JsonValueKind.Array && part.IsScalar ? ScalarItems.Contains(part.Scalar) : ContainsAlike(part, cancellationToken);

    private bool ContainsAlike(JsonTree part, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        return Kind == part.Kind && Kind switch
        {
            JsonValueKind.Object => part.Members.All(wanted => Members.TryGetValue(wanted.Key, out var value) && value.ContainsAlike(wanted.Value, token)),
            JsonValueKind.Array => (part.ScalarItems.Count == 0 || part.ScalarItems.IsSubsetOf(ScalarItems))
                && part.NestedItems.TrueForAll(wanted => Candidates(wanted, part.NestedItems.Count).Exists(item => item.ContainsAlike(wanted, token))),
            _ => Scalar == part.Scalar,
        };
    }

    /// <summary>The items that have the rarest feature of the wanted one.</summary>
    private List<JsonTree> Candidates(JsonTree wanted, int searches) => searches <= FewItems || NestedItems.Count <= FewItems
        ? NestedItems
        : wanted.Features.Select(feature => NestedItemsByFeature.GetValueOrDefault(feature) ?? []).MinBy(items => items.Count)!;

    private Dictionary<string, JsonTree> ReadMembers()
    {
        Dictionary<string, JsonTree> members = [];
        foreach (var member in element.EnumerateObject())
        {
            // As in jsonb, the last of each name counts.
            members[member.Name] = new(member.Value);
        }

        return members;
    }

    private Dictionary<int, List<JsonTree>> IndexItems()
    {
        Dictionary<int, List<JsonTree>> index = [];
        foreach (var item in NestedItems)
        {
            foreach (var feature in item.Features)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(index, feature, out _) ??= []).Add(item);
            }
        }

        return index;
    }

    private HashSet<int> AddFeatures(HashSet<int> features, int path)
    {
        features.Add(HashCode.Combine(path, Kind, IsScalar ? Scalar : null));
        if (Kind == JsonValueKind.Array)
        {
            Items.ForEach(item => item.AddFeatures(features, HashCode.Combine(path)));
        }
        else if (Kind == JsonValueKind.Object)
        {
            foreach (var (name, value) in Members)
            {
                value.AddFeatures(features, HashCode.Combine(path, name));
            }
        }

        return features;
    }
}
