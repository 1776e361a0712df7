using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Differential;

/// <summary>Writes results as text that is equal when they are.</summary>
internal static class Display
{
    public static string Of(object? value) => value switch
    {
        null => "null",
        string text => $"'{text}'",

        // Adding zero turns -0 into 0, which it equals.
        double number => (number + 0.0).ToString(CultureInfo.InvariantCulture),
        float number => (number + 0f).ToString(CultureInfo.InvariantCulture),
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),

        // PostgreSQL keeps neither the order of keys nor the spelling of numbers.
        JsonObject members => $"{{{string.Join(", ", members.OrderBy(member => member.Key, StringComparer.Ordinal).Select(member => $"{Of(member.Key)}: {Of(member.Value)}"))}}}",
        JsonValue number when number.GetValueKind() == JsonValueKind.Number => Of(double.Parse(number.ToJsonString(), CultureInfo.InvariantCulture)),
        JsonValue scalar => scalar.ToJsonString(),
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Of))}]",
        Sample or Profile => Of(value.GetType().GetProperties().Select(property => property.GetValue(value))),
        _ => value.ToString()!,
    };

    /// <summary>The keys of a model and of everything included with it.</summary>
    public static string Graph(object? value) => value switch
    {
        null => "-",
        Sample sample => $"{sample.Id}({Graph(sample.Parent)} {Graph(sample.Remark)} {Graph(sample.Children)} {Graph(sample.Labels)})",
        Label label => $"{label.Id}({Graph(label.Samples)})",
        Remark remark => Of(remark.Id),
        _ => $"[{string.Join(", ", ((IEnumerable<object>)value).Select(Graph))}]",
    };
}
