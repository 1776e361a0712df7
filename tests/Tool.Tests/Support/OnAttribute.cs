using System.Reflection;
using Xunit.Sdk;

namespace OrmGen.Tool.Tests;

/// <summary>Runs a theory on an engine, or skips it if there is no PostgreSQL.</summary>
public sealed class OnAttribute : DataAttribute
{
    public OnAttribute(Engine engine) => (Engine, Skip) = (engine, engine == Engine.Postgres ? PostgresFactAttribute.SkipReason : null);

    public Engine Engine { get; }

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine]];
}
