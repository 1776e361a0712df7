namespace OrmGen.Sqlite;

/// <summary>One attempt at raw SQL that is more than one plain statement. It happens all or not at all, as on PostgreSQL.</summary>
internal sealed class Script(SqliteSession session, Command command)
{
    private readonly StatementRunner _runner = session.Runner;
    private readonly ScriptReader _text = new(command.Statement.Text);
    private readonly bool _isOutermost = session.Runner.IsAutocommit;
    private readonly LoneCall? _lone = command.IsLone && session.IsPooled ? new(session.Runner, session.Standing) : null;
    private bool _isInScope;
    private bool _hasDelivered;
    private bool _hasOnlyPragmas = true;

    /// <summary>Whether foreign keys were on before the script's first pragma about them.</summary>
    private bool? _keysBefore;

    /// <summary>A change of that setting which has to wait for the commit, since SQLite ignores it in a transaction.</summary>
    private bool? _keysAfter;

    /// <summary>A migration turns foreign keys off and checks them itself, and may use savepoints.</summary>
    private bool IsMigration => command.Statement.HasNoTimeout;

    private bool KeysAreOn => _runner.Ask("PRAGMA foreign_keys") == "1";

    /// <summary>Returns the number of changed rows; or null, with nothing changed, if it must wait.</summary>
    public long? Run(CancellationToken cancellationToken)
    {
        var isDone = false;
        try
        {
            long? changes = 0;
            while (changes is not null && _text.HasMore)
            {
                cancellationToken.ThrowIfCancellationRequested();
                changes += RunNext(cancellationToken);
            }

            RefuseLoneKeySetting();
            if (changes is not null)
            {
                _lone?.RefuseWhatWouldBeLost();
            }

            isDone = changes is not null && (!_isInScope || _runner.Scope.TryCommit(command.Statement));
            if (!isDone)
            {
                return null;
            }

            _lone?.KeepTuning();
            return changes;
        }
        finally
        {
            if (_isInScope && !isDone)
            {
                _runner.Scope.Undo();
            }

            if ((isDone ? _keysAfter : _keysBefore) is { } on)
            {
                _runner.Ask($"PRAGMA foreign_keys = {(on ? "ON" : "OFF")}");
            }
        }
    }

    private static InvalidQueryException KeysInTransaction() => new(
        "SQLite ignores PRAGMA foreign_keys inside a transaction. Put it at the start or end of a script that runs outside one, or use DeferConstraints.");

    /// <summary>Whether SQLite would refuse or ignore it inside one, or it has nothing to undo.</summary>
    private static bool RunsOutsideTransaction(StatementHead head) =>
        head.Kind == StatementKind.Vacuum || head.Pragma is "JOURNAL_MODE" or "WAL_CHECKPOINT" || StandingPragmas.AwaitsVacuum(head) || ConnectionChanges.IsSetting(head);

    private long? RunNext(CancellationToken cancellationToken)
    {
        var head = _text.Next;
        Check(head);
        session.Changes.NoteBefore(head);
        _lone?.Before(head);
        using var statement = _runner.Compile(command.Statement, _text, out var length);
        if (statement is null)
        {
            return null;
        }

        var text = _text.Skip(length);
        session.Changes.NoteAfter(head, text);
        _lone?.After(head, text);
        if (StandingPragmas.AwaitsVacuum(head) && session.IsPooled)
        {
            session.Standing.KeepForVacuum(head, text.ToString());
        }

        if (_text.HasMore ? command.ParameterCount > 0 || statement.ParameterCount > 0 : statement.ParameterCount != command.ParameterCount)
        {
            throw SqliteErrors.MisusedParameters(inScript: command.ParameterCount > 0 && _text.HasMore);
        }

        // Waiting starts the script again, and a file cannot be attached twice.
        if ((statement.MayWrite && !session.MayWriteNow()) || (head.Kind == StatementKind.Attachment && _text.HasMore && session.MustQueue))
        {
            return null;
        }

        var needsScope = statement.ChangesRows || (_text.HasMore && !RunsOutsideTransaction(head));
        if (needsScope && !_isInScope && !(_isInScope = _runner.Scope.TryBegin(command.Statement)))
        {
            return null;
        }

        // As with Npgsql, the rows are those of the first statement that has columns.
        var delivers = !_hasDelivered && statement.HasColumns;
        _hasDelivered |= delivers;
        delivers |= !(_hasDelivered || _text.HasMore || _isInScope);
        return head.Kind == StatementKind.Vacuum && session.IsPooled
            ? Vacuum(statement, delivers, cancellationToken)
            : _runner.Run(statement, command, cancellationToken, delivers);
    }

    private long? Vacuum(PreparedStatement statement, bool delivers, CancellationToken cancellationToken)
    {
        session.Standing.BeforeVacuum(_runner);
        var changes = _runner.Run(statement, command, cancellationToken, delivers);
        if (changes is not null)
        {
            session.Standing.AfterVacuum();
        }

        return changes;
    }

    private void Check(StatementHead head)
    {
        _hasOnlyPragmas &= head.Kind == StatementKind.Pragma;
        if (IsMigration)
        {
            return;
        }

        if (head.Kind == StatementKind.TransactionControl)
        {
            throw new InvalidQueryException("Raw SQL cannot begin or end a transaction, because each call is atomic. Use TransactionAsync, which also nests.");
        }

        if (head.ForeignKeys is { } wanted)
        {
            _keysBefore ??= KeysAreOn;
            _keysAfter = _runner.IsAutocommit || wanted == KeysAreOn ? null : _isOutermost ? wanted : throw KeysInTransaction();
        }
        else if (_keysAfter is not null && head.Kind != StatementKind.Pragma)
        {
            throw KeysInTransaction();
        }
    }

    // Its caller would go on to delete rows in the belief that nothing cascades.
    private void RefuseLoneKeySetting()
    {
        if (_hasOnlyPragmas && !_text.HasMore && _keysBefore is { } before && (_keysAfter ?? KeysAreOn) != before && _lone is not null)
        {
            throw new InvalidQueryException(
                "PRAGMA foreign_keys would end with this call, since the next may get another connection. Start a script with it, or set Foreign Keys in the connection string.");
        }
    }
}
