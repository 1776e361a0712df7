namespace OrmGen;

/// <summary>
/// Runs a method of a model at an event. It may be async, and may take a <see cref="HookContext"/> and a cancellation token.
/// It is static for the bulk events and <see cref="On.BeforeFind"/>, which are about no one object.
/// </summary>
/// <param name="on">The event.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class HookAttribute(On on) : Attribute
{
    /// <summary>The event.</summary>
    public On On { get; } = on;
}
