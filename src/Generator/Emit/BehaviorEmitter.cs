using static OrmGen.Generator.Names.Identifiers;
using static OrmGen.Generator.Names.RuntimeNames;

namespace OrmGen.Generator.Emit;

/// <summary>Writes a model's validators, default scopes and hooks into its mapping, and its named scopes as extension methods.</summary>
internal static class BehaviorEmitter
{
    public static bool HasSettings(BehaviorSpec behavior) =>
        behavior.Rules is not null || behavior.Hooks.Count + behavior.Unmapped.Count + behavior.Watched.Count > 0 || behavior.Scopes.Any(scope => scope.IsDefault);

    /// <summary>The members of the initializer of the mapping's instance.</summary>
    public static void WriteSettings(CodeWriter code, ModelSpec spec)
    {
        var behavior = spec.Behavior;
        if (behavior.Rules is { } rules)
        {
            code.Line("Rules = new(");
            code.Line("[");
            code.List([.. rules.Properties.Select(property => Property(spec.Model, property))], ",");
            code.Line("],");
            code.Line($"[{string.Join(", ", rules.OfModel)}]),");
        }

        WriteList(code, "DefaultScopes", [.. behavior.Scopes.Where(scope => scope.IsDefault).Select(scope => DefaultScope(spec.Model, scope))]);
        WriteList(code, "Hooks", [.. behavior.Hooks.Select(Hook)]);
        WriteList(code, "Unmapped", [.. behavior.Unmapped.Select(property => Unmapped(spec.Model, property))]);
        WriteList(code, "Watched", [.. behavior.Watched.Select(property => $"static model => (({spec.Model.Type})model).{Escape(property)}")]);
    }

    /// <summary>What other assemblies need to know about methods that they may not see.</summary>
    public static void WriteConstants(CodeWriter code, BehaviorSpec behavior)
    {
        Write(behavior.HidesRows, $"bool {ModelRef.HidesRowsName} = true", "that a scope or soft delete can hide this model's rows");
        Write(behavior.Hooks.Any(hook => hook.On == "AfterFind"), $"bool {ModelRef.HasAfterFindName} = true", "that a hook may fill in the objects that are found");
        Write(behavior.PrivateScopes.Count > 0, $"string {ModelRef.PrivateScopesName} = {Literal(string.Join(" ", behavior.PrivateScopes))}", "which scopes a derived model cannot inherit");
        Write(behavior.PrivateHooks.Count > 0, $"string {ModelRef.PrivateHooksName} = {Literal(string.Join(" ", behavior.PrivateHooks))}", "which hooks a derived model cannot inherit");

        void Write(bool applies, string declaration, string meaning)
        {
            if (applies)
            {
                code.Summary($"Tells other assemblies {meaning}.");
                code.Line($"public const {declaration};");
            }
        }
    }

    /// <summary>A scope may be private, so its extension methods call it through the mapping, which is nested in the model.</summary>
    public static void WriteForwarders(CodeWriter code, ModelSpec spec)
    {
        foreach (var scope in spec.Behavior.Scopes.Where(scope => !scope.IsDefault))
        {
            var query = $"{Api}.Query<{spec.Model.Type}, {spec.Model.Columns}>";
            var (source, result) = scope.IsOverQuery ? (query, query) : (spec.Model.Columns, $"{Api}.Expr<bool>");
            code.Gap();
            code.Line($"internal static {result} {scope.Name}Scope({source} source{string.Concat(scope.Parameters.Select(parameter => $", {parameter.Type} {parameter.Name}"))}) =>");
            code.Continue($"{scope.Call};");
        }
    }

    public static void WriteExtensions(CodeWriter code, ModelSpec spec)
    {
        var model = spec.Model;
        var (types, toOne) = ($"{model.Type}, {model.Columns}", $"{Api}.ToOne<{model.Columns}>");
        foreach (var scope in spec.Behavior.Scopes.Where(scope => !scope.IsDefault))
        {
            var lambda = $"source => {model.Mapping}.{scope.Name}Scope(source{string.Concat(scope.Parameters.Select(parameter => $", {parameter.Name}"))})";
            var parameters = string.Concat(scope.Parameters.Select(parameter =>
                $", {(parameter.IsParams ? "params " : "")}{parameter.Type} {parameter.Name}{(parameter.DefaultValue is null ? "" : $" = {parameter.DefaultValue}")}"));
            void Write(string result, string generic, string receiver, string overQuery, string constraint = "")
            {
                code.Summary($"Applies the scope {CodeWriter.Code(scope.Name)} of <see cref=\"{model.Type}\"/>.");
                code.Line($"{(scope.IsPublic ? "public" : "internal")} static {result} {Escape(scope.Name)}{generic}(this {receiver} query{parameters}){constraint} =>");
                code.Continue(scope.IsOverQuery ? $"{GeneratedCalls}.{overQuery}(query, {lambda});" : $"query.Where({lambda});");
            }

            Write($"{Api}.Query<TResult, {model.Columns}>", "<TResult>", $"{Api}.Query<TResult, {model.Columns}>", $"Scope<TResult, {types}>");
            Write($"{Api}.ToMany<{types}>", "", $"{Api}.ToMany<{types}>", $"Scope<{types}>");
            Write(toOne, "", toOne, $"ScopeToOne<{types}>");
            Write(toOne, "<TModel>", $"{Api}.ModelColumns<TModel, {model.Columns}>", $"ScopeToOne<{types}>", " where TModel : class?");
        }
    }

    private static void WriteList(CodeWriter code, string member, string[] items)
    {
        if (items.Length > 0)
        {
            code.Line($"{member} =");
            code.Line("[");
            code.List(items, ",");
            code.Line("],");
        }
    }

    private static string Property(ModelRef model, PropertyRulesSpec rules) =>
        $"new({Literal(rules.Property)}, {Literal(rules.DisplayName)}, static model => (({model.Type})model).{Escape(rules.Property)}, "
        + $"[{string.Join(", ", rules.OfValue)}], [{string.Join(", ", rules.OfModel)}])";

    private static string DefaultScope(ModelRef model, ScopeSpec scope)
    {
        var needs = scope.Parameters.Count == 0 ? null : string.Join(" and a ", scope.Parameters.Select(parameter => parameter.ShortType));
        var found = string.Join(" && ", scope.Parameters.Select(parameter => $"values.TryGet<{parameter.Type}>(out var {parameter.Name})"));
        return $"new {Infrastructure}.ScopeMapping<{model.Columns}>({Literal(scope.Name)}, {Literal(needs)}, static (source, values) => {(needs is null ? scope.Call : $"{found} ? {scope.Call} : null")})";
    }

    private static string Unmapped(ModelRef model, UnmappedSpec spec)
    {
        var property = $"(({model.Type})model).{Escape(spec.Property)}";
        return $"new(static model => {property}, static (model, value) => {property} = ({spec.Type})value!)";
    }

    private static string Hook(HookSpec hook) =>
        $"new({Api}.On.{hook.On}, {(hook.IsAwaited ? $"static async context => await {hook.Call}.ConfigureAwait(false)" : $"static context => {{ {hook.Call}; return default; }}")})";
}
