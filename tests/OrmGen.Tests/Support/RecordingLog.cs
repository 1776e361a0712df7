using Microsoft.Extensions.Logging;

namespace OrmGen.Tests.Support;

/// <summary>A logger with every level on, which hands each formatted entry to <paramref name="write"/>.</summary>
internal sealed class RecordingLog(Action<string> write, Func<bool>? isEnabled = null) : ILoggerFactory, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => isEnabled?.Invoke() ?? true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        write(formatter(state, exception) + exception);

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }
}
