namespace OrmGen.Generator.Specs;

/// <summary>What a typed path knows about the JSON at one place. On its own, nothing but its C# type.</summary>
internal record JsonShape(TypeRef Type);

/// <summary>A value that SQL can compare. <paramref name="Factory"/> builds its nullable <c>SqlType</c>.</summary>
internal sealed record JsonLeafShape(TypeRef Type, string Factory) : JsonShape(Type);

/// <summary>An object, whose members are in the generated class of this name.</summary>
internal sealed record JsonObjectShape(TypeRef Type, string ClassName) : JsonShape(Type);

/// <summary>A list, or a dictionary with text keys.</summary>
internal sealed record JsonCollectionShape(TypeRef Type, bool IsMap, JsonShape Item) : JsonShape(Type);

internal sealed record JsonClassSpec(string Name, string TypeName, EquatableArray<JsonMemberSpec> Members)
{
    public const string TypeParameter = "TDocument";
    public const string PathField = "_path";
}

internal sealed record JsonMemberSpec(string Name, string Key, JsonShape Shape);
