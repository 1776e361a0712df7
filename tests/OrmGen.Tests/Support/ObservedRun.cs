using System.Runtime.CompilerServices;

namespace OrmGen.Tests.Support;

/// <summary>With ORMGEN_TEST_OBSERVED=1, every database of the suite has a command timeout, logging, tracing and metrics.</summary>
internal static class ObservedRun
{
    private static long _logged;
    private static long _traced;
    private static long _timed;

    public static bool IsOn => Environment.GetEnvironmentVariable("ORMGEN_TEST_OBSERVED") == "1";

    public static (long Logged, long Traced, long Timed) Counts => (Interlocked.Read(ref _logged), Interlocked.Read(ref _traced), Interlocked.Read(ref _timed));

    /// <summary>Never disposed, since it serves until the process ends.</summary>
    private static Listeners? Listeners { get; set; }

    [ModuleInitializer]
    internal static void Start()
    {
        if (!IsOn)
        {
            return;
        }

        Listeners = new(request: null, _ => Interlocked.Increment(ref _traced), _ => Interlocked.Increment(ref _timed));
        var log = new RecordingLog(_ => Interlocked.Increment(ref _logged));
        DatabaseOptions.Preset = options =>
        {
            options.CommandTimeout = TimeSpan.FromMinutes(2);
            options.LoggerFactory = log;
            options.LogParameterValues = true;
        };
    }
}
