namespace WebApi;

public sealed record Tenant(string Name);

/// <summary>Who is making the request. A real service takes the tenant from an authenticated user, never from a bare header.</summary>
internal sealed class Caller
{
    public Tenant? Tenant { get; private set; }

    public static ValueTask<object?> IdentifyAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var http = invocation.HttpContext;
        if (http.Request.Headers["X-Tenant"] is not [{ Length: > 0 } name])
        {
            return new(Results.Problem("Name one tenant in the X-Tenant header.", statusCode: StatusCodes.Status400BadRequest));
        }

        http.RequestServices.GetRequiredService<Caller>().Tenant = new(name);
        return next(invocation);
    }
}
