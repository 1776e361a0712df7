using System.Runtime.InteropServices;

namespace OrmGen.Internal;

internal enum ShapeTag
{
    Purpose,
    Column,
    Model,
    Row,
    Truth,
    Value,
    RepeatedValue,
    Compare,
    Call,
    Junction,
    Subquery,
    Raw,
    Identifier,
    From,
    Association,
    Filter,
    Having,
    Group,
    Order,
    Select,
    Reduce,
    Set,
    Include,
    Join,
    Page,
    Option,
    Lift,
    Scope,
    Bound,
    Among,
    AlsoSelect,
    End,
}

/// <summary>
/// Flattens a query into its shape, a list of numbers that decides its SQL, and its values. Every node writes a tag
/// that fixes what follows, so different queries cannot have the same shape.
/// </summary>
internal sealed class ShapeWriter
{
    private const int SearchedInOrder = 16;
    private const int LargestKept = 16 * 1024;

    [ThreadStatic]
    private static ShapeWriter? t_idle;

    private readonly Stack<Node> _pending = new();
    private readonly List<ValueNode> _values = [];
    private readonly List<ModelMapping> _scopedModels = [];
    private readonly List<EvaluatedScope[]> _scopes = [];
    private long[] _tokens = new long[64];
    private int _length;
    private Dictionary<ValueNode, int>? _slots;
    private Dictionary<ValueNode, int>? _spareSlots;
    private Dictionary<object?[], int>? _slotsByValue;

    public ReadOnlySpan<long> Shape => _tokens.AsSpan(0, _length);

    public static ShapeWriter Rent()
    {
        var writer = t_idle ?? new();
        t_idle = null;
        return writer;
    }

    /// <summary>Hands over the values, and keeps the writer for the thread's next query.</summary>
    public ValueNode[] Finish()
    {
        var values = _values.ToArray();
        _values.Clear();
        _scopedModels.Clear();
        _scopes.Clear();
        _length = 0;
        _slots?.Clear();
        (_spareSlots, _slots) = (_slots ?? _spareSlots, null);
        _slotsByValue = null;
        t_idle = _tokens.Length <= LargestKept ? this : null;
        return values;
    }

    /// <summary>The place of a node's value among those that <see cref="Finish"/> returns, or -1.</summary>
    public int SlotOf(ValueNode node)
    {
        if (_slots is not null)
        {
            return _slots.GetValueOrDefault(node, -1);
        }

        var values = CollectionsMarshal.AsSpan(_values);
        for (var i = 0; i < values.Length; i++)
        {
            if (ReferenceEquals(values[i], node))
            {
                return i;
            }
        }

        return -1;
    }

    public void Write(long token)
    {
        if (_length == _tokens.Length)
        {
            Array.Resize(ref _tokens, _length * 2);
        }

        _tokens[_length++] = token;
    }

    public void Write(ShapeTag tag, long detail) => Write(detail << 8 | (long)tag);

    public void Write(ShapeTag tag, ModelMapping model)
    {
        Write(tag, model.Id);
        Touch(model);
    }

    public void Write(ShapeTag tag, Source source, int detail = 0)
    {
        Write(tag, (long)source.Id << 16 | (uint)detail);
        for (var step = source; step.Parent is not null; step = step.Parent)
        {
            Touch(step.Model);
        }
    }

    /// <summary>Notes that the query reads a model, whose default scopes then belong to its shape.</summary>
    public void Touch(ModelMapping? model)
    {
        if (model is { DefaultScopes.Length: > 0 } && !_scopedModels.Contains(model))
        {
            _scopedModels.Add(model);
        }
    }

    /// <summary>Evaluates and writes the default scopes of the models met so far, and of those that the scopes read.</summary>
    public void WriteScopes(ScopeValues values)
    {
        for (var i = 0; i < _scopedModels.Count; i++)
        {
            var model = _scopedModels[i];
            var evaluated = new EvaluatedScope[model.DefaultScopes.Length];
            for (var j = 0; j < evaluated.Length; j++)
            {
                var (_, sources, condition) = evaluated[j] = model.DefaultScopes[j].Evaluate(model, values);
                Write(ShapeTag.Scope, sources, condition, condition is null ? 0 : 1);
            }

            _scopes.Add(evaluated);
        }
    }

    public EvaluatedScope[] ScopesOf(ModelMapping model) => model.DefaultScopes.Length == 0 ? [] : _scopes[_scopedModels.IndexOf(model)];

    public void Write(ShapeTag tag, Source[] sources, Node? node = null, int detail = 0)
    {
        Write(tag, (long)sources.Length << 16 | (uint)detail);
        foreach (var source in sources)
        {
            Write(source.Id);
        }

        node?.WriteShape(this);
    }

    public void Write(string text)
    {
        Write(text.Length);
        var rest = text.AsSpan();
        for (; rest.Length >= 4; rest = rest[4..])
        {
            Write(MemoryMarshal.Read<long>(MemoryMarshal.AsBytes(rest)));
        }

        foreach (var character in rest)
        {
            Write(character);
        }
    }

    public void Write(Node[] nodes)
    {
        Guard.RoomToNest();
        Write(nodes.Length);
        foreach (var node in nodes)
        {
            node.WriteShape(this);
        }
    }

    public void Write(Clause last)
    {
        Guard.RoomToNest();
        if (last.Groups)
        {
            // PostgreSQL matches a selected expression to a grouped one only if both use the same parameters.
            _slotsByValue ??= new(CapturingWriter.Comparer);
            _slots ??= IndexValues();
        }

        for (var clause = last; clause is not null; clause = clause.Previous)
        {
            clause.WriteShape(this);
        }

        Write(ShapeTag.End, 0);
    }

    public void WriteJunction(JunctionNode root)
    {
        var floor = _pending.Count;
        _pending.Push(root);
        while (_pending.Count > floor)
        {
            var node = _pending.Pop();
            if (node is JunctionNode junction)
            {
                Write(ShapeTag.Junction, junction.IsAnd ? 1 : 0);
                _pending.Push(junction.Right);
                _pending.Push(junction.Left);
            }
            else
            {
                node.WriteShape(this);
            }
        }
    }

    public void WriteValue(ValueNode node)
    {
        var slot = SlotOf(node);
        if (slot < 0 && _slotsByValue is not null && !node.IsStoring)
        {
            object?[] key = [node.TypeShape, node.StoredForm()];
            if (!_slotsByValue.TryAdd(key, _values.Count))
            {
                slot = _slots![node] = _slotsByValue[key];
            }
        }

        if (slot >= 0)
        {
            Write(ShapeTag.RepeatedValue, slot);
            return;
        }

        Write(ShapeTag.Value, node.IsStoring ? 1 : 0);
        Write(node.TypeShape);
        _slots?.Add(node, _values.Count);
        _values.Add(node);
        if (_values.Count > SearchedInOrder)
        {
            _slots ??= IndexValues();
        }
    }

    private Dictionary<ValueNode, int> IndexValues()
    {
        var slots = _spareSlots ?? new(ReferenceEqualityComparer.Instance);
        for (var i = 0; i < _values.Count; i++)
        {
            slots[_values[i]] = i;
        }

        return slots;
    }
}
