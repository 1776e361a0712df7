using System.Text;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>The keywords of a connection string, and the driver's switches, that change what OrmGen has to do.</summary>
internal sealed class DriverSettings(string connectionString)
{
    /// <summary>Whether the least date and time are stored as <c>-infinity</c>.</summary>
    public static bool ConvertsInfinity => !AppContext.TryGetSwitch("Npgsql.DisableDateTimeInfinityConversions", out var isOn) || !isOn;

    public static bool SplitsScripts => !AppContext.TryGetSwitch("Npgsql.EnableSqlRewriting", out var isOn) || isOn;

    public string Text { get; } = connectionString;

    public NpgsqlConnectionStringBuilder Keywords { get; } = new(connectionString);

    /// <summary>Null for UTF-8, which holds any text.</summary>
    public Encoding? Encoding => Keywords.Encoding == "UTF8"
        ? null
        : field ??= Encoding.GetEncoding(Keywords.Encoding, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);

    public ServerInfo Server => new("postgresql", Keywords.Database, Keywords.Host, Keywords.Port);

    public bool PreparesAutomatically => Keywords.MaxAutoPrepare > 0;

    public bool IsMultiplexed => Keywords.Multiplexing;

    /// <summary>The kind of server that is asked for among several hosts, if any is.</summary>
    public TargetSessionAttributes? Target => (Keywords.TargetSessionAttributes ?? Environment.GetEnvironmentVariable("PGTARGETSESSIONATTRS")) switch
    {
        null => null,
        var name when Enum.TryParse<TargetSessionAttributes>(name.Replace("-", ""), ignoreCase: true, out var target) => target,
        var name => throw new ArgumentException($"\"{name}\" is no value of Target Session Attributes. Correct PGTARGETSESSIONATTRS."),
    };
}
