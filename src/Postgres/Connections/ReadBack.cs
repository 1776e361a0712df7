using System.Runtime.CompilerServices;

namespace OrmGen.Postgres;

/// <summary>Decides which writes need a <see cref="StatementGuard"/>, which costs a round trip, because reading their rows can fail.</summary>
internal static class ReadBack
{
    private static readonly ConditionalWeakTable<Statement, string> WithCheckedKey = [];

    public static bool MayWrite(Statement statement) => statement.Writes || (statement.IsRaw && RawKinds.Of(statement) != RawKind.Read);

    public static bool MayFailAfterWriting(Command command) => !command.Statement.IsQuery
        && (command is InsertCommand insert ? insert.Plan.Returned.Length > 0 && !ReturnsPlainKey(insert.Plan) : command.MayRejectRows)
        && IsOnItsOwn(command) && MayWrite(command.Statement);

    /// <summary>A write that tests a boundary has a transaction or savepoint around it already.</summary>
    public static bool IsOnItsOwn(Command command) => command.Statement.BoundaryAt < 0;

    /// <summary>An <c>int</c> key may have a wider column. With a cast the server refuses a key that does not fit, before it commits.</summary>
    public static string TextOf(Command command) =>
        command is InsertCommand { Plan: { Returned: [{ Storage.Kind: ValueKind.Int32 }] } plan } && ReturnsPlainKey(plan)
            ? WithCheckedKey.GetValue(command.Statement, static insert => $"{insert.Text}::integer")
            : command.Statement.Text;

    // The statement of such an insert ends with the key's name.
    private static bool ReturnsPlainKey(InsertPlan plan) => plan is { IsPlain: true, Kind.GeneratesKey: true, Returned: [var key] }
        && key is ColumnMapping<int> { Type.IsConverted: false } or ColumnMapping<long> { Type.IsConverted: false }
            or ColumnMapping<int?> { Type.IsConverted: false } or ColumnMapping<long?> { Type.IsConverted: false };
}
