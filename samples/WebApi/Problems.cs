using Microsoft.AspNetCore.Diagnostics;

namespace WebApi;

/// <summary>Answers the errors that a client caused. Only the messages that are meant for a client are passed on.</summary>
internal sealed class Problems : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        var answer = exception switch
        {
            ModelValidationException invalid => Results.ValidationProblem(invalid.Errors),
            FilterException refused => Results.Problem(refused.Message, statusCode: StatusCodes.Status400BadRequest),
            InvalidValueException => Results.Problem("A value holds characters that cannot be stored.", statusCode: StatusCodes.Status400BadRequest),
            UniqueConstraintException => Results.Problem("Another post has this slug.", statusCode: StatusCodes.Status409Conflict),
            OptimisticLockException => Results.Problem("The post has changed since you read it.", statusCode: StatusCodes.Status409Conflict),
            _ => null,
        };
        await (answer?.ExecuteAsync(httpContext) ?? Task.CompletedTask);
        return answer is not null;
    }
}
