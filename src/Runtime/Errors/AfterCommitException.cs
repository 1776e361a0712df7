namespace OrmGen;

/// <summary>The transaction was committed, but a callback given to <c>AfterCommit</c> threw. The other callbacks still ran.</summary>
public sealed class AfterCommitException : OrmGenException
{
    private AfterCommitException(List<Exception> errors)
        : base($"The transaction was committed, but an after-commit callback failed: {errors[0].Message}", errors is [var only] ? only : new AggregateException(errors))
    {
    }

    internal static async Task RunAsync(List<Func<Task>> callbacks)
    {
        List<Exception> errors = [];
        foreach (var callback in callbacks)
        {
            try
            {
                await callback().ConfigureAwait(false);
            }
            catch (Exception error)
            {
                errors.Add(error);
            }
        }

        if (errors.Count > 0)
        {
            throw new AfterCommitException(errors);
        }
    }
}
