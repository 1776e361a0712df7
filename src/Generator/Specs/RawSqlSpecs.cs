namespace OrmGen.Generator.Specs;

/// <summary>A type that raw SQL can send and read once it is registered.</summary>
/// <param name="Value">The type, not nullable.</param>
/// <param name="OnlyNullable">Set for a plain enum, of which the runtime can build all but the nullable form.</param>
internal sealed record RegistrationSpec(ValueSpec Value, bool OnlyNullable);

/// <summary>A type that a raw query returns. <paramref name="RuntimeType"/> leaves out what the runtime cannot tell apart.</summary>
internal abstract record RowSpec(string RuntimeType);

internal sealed record ModelRowSpec(ModelRef Model) : RowSpec(Model.Type);

internal sealed record ProjectionRowSpec(string RuntimeType) : RowSpec(RuntimeType);

/// <summary>A scalar or a tuple, read by position.</summary>
internal sealed record ValuesRowSpec(string RuntimeType, bool IsTuple, EquatableArray<ValueSpec> Values) : RowSpec(RuntimeType);
