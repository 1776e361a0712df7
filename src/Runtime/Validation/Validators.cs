using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace OrmGen;

/// <summary>The text is an IP address. An IPv4 address must have all four parts.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class IpAddressAttribute() : ValidationAttribute("The {0} field is not a valid IP address.")
{
    /// <summary>4 or 6 to allow only that version.</summary>
    public int Version { get; set; }

    /// <inheritdoc/>
    public override bool IsValid(object? value) => value is null || (value is string text && IPAddress.TryParse(text, out var address)
        && (address.AddressFamily == AddressFamily.InterNetwork ? Version != 6 && address.ToString() == text : Version != 4 && !text.Contains('[')));
}

/// <summary>The text has no match for a regular expression anywhere in it.</summary>
/// <param name="pattern">The expression. It runs without backtracking, so no input can make it slow.</param>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
public sealed class NotMatchingAttribute(string pattern) : ValidationAttribute("The {0} field contains text that is not allowed.")
{
    private Regex? _regex;

    /// <summary>The expression.</summary>
    public string Pattern { get; } = pattern;

    /// <inheritdoc/>
    public override bool IsValid(object? value) => value is not string text || !(_regex ??= new(Pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant)).IsMatch(text);
}

/// <summary>A <c>DateOnly</c>, <c>DateTime</c> or <c>DateTimeOffset</c> is later than <see cref="After"/> and earlier than <see cref="Before"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class DateRangeAttribute() : ValidationAttribute("The {0} field must be {1}.")
{
    /// <summary>An ISO 8601 date or instant, in UTC unless it has an offset.</summary>
    public string? After { get; set; }

    /// <summary>An ISO 8601 date or instant, in UTC unless it has an offset.</summary>
    public string? Before { get; set; }

    /// <inheritdoc/>
    public override bool IsValid(object? value) => value switch
    {
        DateOnly date => IsWithin(date.ToDateTime(default)),
        DateTime time => IsWithin(Microseconds.Of(time, DateTimeKind.Utc)),
        DateTimeOffset time => IsWithin(time.UtcDateTime),
        _ => value is null,
    };

    /// <inheritdoc/>
    public override string FormatErrorMessage(string name) => string.Format(
        CultureInfo.CurrentCulture, ErrorMessageString, name, $"{(After is null ? "" : $"after {After}")}{(After is null || Before is null ? "" : " and ")}{(Before is null ? "" : $"before {Before}")}");

    private bool IsWithin(DateTime utc) => (After is null || utc > IsoTime.Parse(After)) && (Before is null || utc < IsoTime.Parse(Before));
}
