namespace OrmGen.Internal;

/// <summary>What traces and metrics say about the other end, in OpenTelemetry's words.</summary>
internal sealed record ServerInfo(string System, string? Namespace, string? Address = null, int? Port = null);
