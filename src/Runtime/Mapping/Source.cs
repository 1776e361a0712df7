using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>
/// One use of a table: a lambda's parameter, or a to-one path from it. It builds the members of a generated columns
/// class. For generated code, not for applications.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Source
{
    internal Source(ModelMapping model, bool isOptional = false, Source? parent = null, AssociationMapping? via = null)
    {
        Model = model;
        IsOptional = isOptional;
        Parent = parent;
        Via = via;
    }

    internal int Id { get; } = ShapeIds.Next();

    internal ModelMapping Model { get; }

    /// <summary>Whether the row can be missing, which makes every column nullable.</summary>
    internal bool IsOptional { get; }

    internal Source? Parent { get; }

    internal AssociationMapping? Via { get; }

    /// <summary>A column whose C# type is that of its property, or the nullable annotation of it.</summary>
    public Expr<T> Column<T>(ColumnMapping<T> column) => new(Node(column), TypeOf(column));

    /// <summary>A value-type column of a row that can be missing.</summary>
    public Expr<T?> OptionalColumn<T>(ColumnMapping<T> column)
        where T : struct => new(Node(column), SqlTypes.NullableValue(column.Type));

    /// <summary>A <c>bool</c> column.</summary>
    public Condition Flag(ColumnMapping<bool> column) => new(Node(column), column.Type);

    /// <summary>The root of a JSON column, for a <see cref="JsonExpr{T}"/> of the property's type.</summary>
    public JsonPath Json<T>(ColumnMapping<T> column) => JsonPath.Root(Node(column), TypeOf(column));

    /// <summary>The root of a value-type JSON column of a row that can be missing.</summary>
    public JsonPath OptionalJson<T>(ColumnMapping<T> column)
        where T : struct => JsonPath.Root(Node(column), SqlTypes.NullableValue(column.Type));

    /// <summary>The row at the end of a to-one association.</summary>
    public Source Follow(AssociationMapping association, bool isOptional) => new(association.Target, IsOptional || isOptional, this, Own(association));

    /// <summary>The rows at the end of a <c>[HasMany]</c>.</summary>
    public ToMany<TModel, TColumns> Many<TModel, TColumns>(AssociationMapping<TModel> association)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns> => new(new FromClause(Own(association), this));

    /// <summary>The rows at the end of a <c>[BelongsToMany]</c>.</summary>
    public ManyToMany<TModel, TColumns, TJoin> Many<TModel, TColumns, TJoin>(AssociationMapping<TModel> association)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns>
        where TJoin : class => new(new FromClause(Own(association), this));

    // A scope of a base model names that model's columns, which stand for this one's of the same properties.
    internal ColumnNode Node(ColumnMapping column) => new(this, column.Model == Model ? column : Model.ColumnsOf([column.Property])[0]);

    private AssociationMapping Own(AssociationMapping association) =>
        association.Owner == Model ? association : Array.Find(Model.Associations, own => own.Property == association.Property)!;

    private SqlType<T> TypeOf<T>(ColumnMapping<T> column) => IsOptional ? column.Type.AllowingNull() : column.Type;
}
