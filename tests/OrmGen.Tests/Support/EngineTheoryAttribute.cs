using Xunit.Abstractions;
using Xunit.Sdk;

namespace OrmGen.Tests.Support;

/// <summary>Runs a test once per engine. The first parameter is the <see cref="Engine"/>; <c>[InlineData]</c> supplies any others.</summary>
[AttributeUsage(AttributeTargets.Method)]
[XunitTestCaseDiscoverer("OrmGen.Tests.Support." + nameof(EngineTheoryDiscoverer), "OrmGen.Tests")]
public sealed class EngineTheoryAttribute : FactAttribute;

public sealed class EngineTheoryDiscoverer(IMessageSink messages) : IXunitTestCaseDiscoverer
{
    public IEnumerable<IXunitTestCase> Discover(ITestFrameworkDiscoveryOptions discoveryOptions, ITestMethod testMethod, IAttributeInfo factAttribute)
    {
        var method = testMethod.Method.ToRuntimeMethod();
        var rows = method.GetCustomAttributes(inherit: true).OfType<DataAttribute>().SelectMany(data => data.GetData(method)).DefaultIfEmpty([]);
        var (display, options) = (discoveryOptions.MethodDisplayOrDefault(), discoveryOptions.MethodDisplayOptionsOrDefault());
        foreach (var row in rows)
        {
            foreach (var engine in Enum.GetValues<Engine>())
            {
                yield return engine == Engine.Postgres && PostgresFactAttribute.SkipReason is { } reason
                    ? new XunitSkippedDataRowTestCase(messages, display, options, testMethod, reason, [engine, .. row])
                    : new XunitTestCase(messages, display, options, testMethod, [engine, .. row]);
            }
        }
    }
}
