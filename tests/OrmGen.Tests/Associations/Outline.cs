using System.Collections;
using System.Reflection;

namespace OrmGen.Tests.Associations;

/// <summary>Shows what was loaded: each model as its first text, then a <c>{row}</c> or a <c>[list]</c> for each association that is not null.</summary>
internal static class Outline
{
    public static async Task<string> OutlineAsync<TResult, TColumns>(this Query<TResult, TColumns> query) => Of(await query.FindAllAsync());

    public static string Of(object? value) => value switch
    {
        null => "-",
        string text => text,
        IEnumerable items => string.Join(' ', items.Cast<object?>().Select(Of)),
        _ => Name(value) + string.Concat(value.GetType().GetProperties().Where(property => property.IsDefined(typeof(AssociationAttribute))).Select(property => Loaded(property.GetValue(value)))),
    };

    private static string? Name(object model) => (string?)Array.Find(model.GetType().GetProperties(), property => property.PropertyType == typeof(string))?.GetValue(model);

    private static string Loaded(object? value) => value switch
    {
        null => "",
        IEnumerable => $"[{Of(value)}]",
        _ => $"{{{Of(value)}}}",
    };
}
