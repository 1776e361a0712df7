namespace OrmGen.Internal;

/// <summary>Raw SQL that is all its connection was taken for, so that nothing it sets there has a later effect.</summary>
internal sealed class LoneCommand(Statement statement, ValueNode[] values) : Command(statement, values);
