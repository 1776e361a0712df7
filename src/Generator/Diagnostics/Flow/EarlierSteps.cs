using Microsoft.CodeAnalysis.Operations;

namespace OrmGen.Generator.Diagnostics;

/// <summary>The steps that may come before a call. Unlike <see cref="QueryChain"/>, it minds the order of a method's statements.</summary>
internal sealed class EarlierSteps
{
    private readonly HashSet<IOperation> _followed = [];

    public EarlierSteps(IInvocationOperation call)
    {
        var pending = new Stack<IOperation?>([call.Receiver()]);
        while (pending.Count > 0)
        {
            if (pending.Pop()?.Bare() is { } query && _followed.Add(query))
            {
                Follow(query, pending);
            }
        }
    }

    public List<IInvocationOperation> Steps { get; } = [];

    /// <summary>Whether every path leads back to a table, so that no step is out of sight.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>The values that a variable may hold at one of its uses, leaving aside what a loop carries round.</summary>
    private static IEnumerable<IOperation?> Reaching(IOperation use, ISymbol variable)
    {
        var around = new HashSet<IOperation>(use.Ancestors());
        var earlier = MethodBody.Around(use).UsesOf(variable).Select(MethodBody.ValueGiven).OfType<IOperation>()
            .Where(value => value.Syntax.Span.End <= use.Syntax.SpanStart)
            .OrderByDescending(value => value.Syntax.SpanStart);
        foreach (var value in earlier)
        {
            var apart = value.Ancestors().TakeWhile(part => !around.Contains(part)).ToList();
            var isOtherBranch = value.Ancestors().FirstOrDefault(around.Contains) is IConditionalOperation or ISwitchOperation;
            if (isOtherBranch || apart.OfType<IBlockOperation>().Any(block => block.Operations.LastOrDefault() is IReturnOperation))
            {
                continue;
            }

            yield return value;
            if (!apart.Exists(part => part is IConditionalOperation or ISwitchOperation or ILoopOperation or ITryOperation or IBlockOperation))
            {
                yield break;
            }
        }

        yield return null;
    }

    private void Follow(IOperation query, Stack<IOperation?> pending)
    {
        switch (query)
        {
            case { Type: var type } when type.As("OrmGen.Table") is not null:
            case IInvocationOperation { TargetMethod.Name: "Related" }:
                break;
            case IInvocationOperation step when step.TargetMethod.IsInOrmGen():
                Steps.Add(step);
                pending.Push(step.Receiver());
                break;
            case IConditionalOperation choice:
                pending.Push(choice.WhenTrue);
                pending.Push(choice.WhenFalse);
                break;
            case ILocalReferenceOperation or IParameterReferenceOperation:
                foreach (var value in Reaching(query, query.Variable()!))
                {
                    IsComplete &= value is not null;
                    pending.Push(value);
                }

                break;
            default:
                IsComplete = false;
                break;
        }
    }
}
