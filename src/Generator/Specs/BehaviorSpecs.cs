namespace OrmGen.Generator.Specs;

/// <summary>What a model does besides holding columns.</summary>
/// <param name="Rules">Null if it has no validators.</param>
/// <param name="Scopes">Its default and named scopes.</param>
/// <param name="Hooks">Its hooks, in the order that they run.</param>
/// <param name="HidesRows">Whether a query can leave out a row that exists, which makes associations to the model optional.</param>
internal sealed record BehaviorSpec(RulesSpec? Rules, EquatableArray<ScopeSpec> Scopes, EquatableArray<HookSpec> Hooks, bool HidesRows)
{
    /// <summary>The methods of the scopes that a derived model could not call.</summary>
    public required EquatableArray<string> PrivateScopes { get; init; }

    public required EquatableArray<string> PrivateHooks { get; init; }

    public required EquatableArray<UnmappedSpec> Unmapped { get; init; }

    /// <summary>The other properties that are no columns and can be assigned. They are only read, to see whether they changed.</summary>
    public required EquatableArray<string> Watched { get; init; }
}

/// <summary>An automatic property that is no column, and that a rollback restores if a hook has changed it.</summary>
internal sealed record UnmappedSpec(string Property, string Type);

/// <summary>Validation attributes, each as the expression that creates it.</summary>
internal sealed record RulesSpec(EquatableArray<PropertyRulesSpec> Properties, EquatableArray<string> OfModel);

internal sealed record PropertyRulesSpec(string Property, string DisplayName, EquatableArray<string> OfValue, EquatableArray<string> OfModel);

/// <summary>A scope's method.</summary>
/// <param name="Name">The scope's name.</param>
/// <param name="Call">A call of the method, over the local <c>source</c> and the parameters.</param>
/// <param name="IsDefault">Whether it applies by itself.</param>
/// <param name="IsOverQuery">Whether it goes from query to query, and so <c>source</c> is a query instead of the columns.</param>
/// <param name="Parameters">Those that the caller, or the scope values, supply.</param>
/// <param name="IsPublic">Whether all their types are public.</param>
internal sealed record ScopeSpec(string Name, string Call, bool IsDefault, bool IsOverQuery, EquatableArray<ScopeParameterSpec> Parameters, bool IsPublic);

internal sealed record ScopeParameterSpec(string Name, string Type, string ShortType, bool IsParams, string? DefaultValue);

/// <summary>A hook's event, and a call of its method over the local <c>context</c>.</summary>
internal sealed record HookSpec(string On, string Call, bool IsAwaited);
