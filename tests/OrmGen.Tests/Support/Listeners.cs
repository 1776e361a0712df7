using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace OrmGen.Tests.Support;

/// <summary>Listens to OrmGen's spans and measurements until it is disposed.</summary>
internal sealed class Listeners : IDisposable
{
    private readonly ActivityListener _traces;
    private readonly MeterListener _metrics = new();

    /// <summary>Hears the whole process, or only what runs under <paramref name="request"/>, since other tests run meanwhile.</summary>
    public Listeners(Activity? request, Action<Activity> onSpan, Action<Dictionary<string, object?>> onTiming)
    {
        bool IsWanted(ActivityTraceId? trace) => request is null || trace == request.TraceId;

        _traces = new()
        {
            ShouldListenTo = source => source.Name == "OrmGen",
            Sample = (ref creation) => IsWanted(creation.Parent.TraceId) ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStopped = span =>
            {
                if (IsWanted(span.TraceId))
                {
                    onSpan(span);
                }
            },
        };
        ActivitySource.AddActivityListener(_traces);

        _metrics.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument is { Meter.Name: "OrmGen", Name: "db.client.operation.duration", Unit: "s" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _metrics.SetMeasurementEventCallback<double>((_, _, tags, _) =>
        {
            if (IsWanted(Activity.Current?.TraceId))
            {
                onTiming(new(tags.ToArray()));
            }
        });
        _metrics.Start();
    }

    public void Dispose()
    {
        _traces.Dispose();
        _metrics.Dispose();
    }
}
