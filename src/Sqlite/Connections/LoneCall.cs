namespace OrmGen.Sqlite;

/// <summary>
/// Raw SQL that has a pooled connection for one call. If it only sets the connection up, its caller counts on that in later calls,
/// so it is kept for all connections or refused.
/// </summary>
internal sealed class LoneCall(StatementRunner runner, StandingPragmas standing)
{
    private const string CountTemporary = "SELECT count(*) FROM sqlite_temp_master";
    private const string CountAttached = "SELECT count(*) FROM pragma_database_list WHERE seq > 1";
    private const string FindHidden = "SELECT t.name FROM sqlite_temp_master t JOIN main.sqlite_master m ON m.name = t.name COLLATE NOCASE WHERE t.type IN ('table', 'view')";

    /// <summary>For each thing that the call may change, the SQL that reads it and what that gave at first.</summary>
    private readonly Dictionary<string, (string Question, string? Answer)> _before = [];
    private readonly List<(StatementHead Head, string Text)> _tuning = [];
    private string? _hiddenBefore;
    private bool _onlySetsUp = true;
    private bool _hasLookedForHidden;

    public void Before(StatementHead head)
    {
        if (head.CreatesTemporary)
        {
            _hiddenBefore = _hasLookedForHidden ? _hiddenBefore : runner.Ask(FindHidden);
            _hasLookedForHidden = true;
            Watch("A temporary table, view or trigger", CountTemporary);
        }
        else if (head.Kind == StatementKind.Attachment)
        {
            Watch("ATTACH or DETACH", CountAttached);
        }
        else if (head.Kind != StatementKind.Pragma)
        {
            _onlySetsUp = false;
        }
        else if (ChangesResults(head))
        {
            Watch($"PRAGMA {head.Pragma!.ToLowerInvariant()}", $"PRAGMA {head.Pragma}");
        }
    }

    public void After(StatementHead head, ReadOnlySpan<char> text)
    {
        if (head.Argument is not null && StandingPragmas.IsTuning(head))
        {
            _tuning.Add((head, text.ToString()));
        }
    }

    /// <summary>Comes before the commit, so that a refused call has stored nothing.</summary>
    public void RefuseWhatWouldBeLost()
    {
        foreach (var (what, (question, answer)) in _before)
        {
            if (_onlySetsUp && (answer is null || runner.Ask(question) != answer))
            {
                throw Lost(what);
            }
        }

        // A later statement that is meant for it would reach the real table.
        if (_hasLookedForHidden && runner.Ask(FindHidden) is { } name && name != _hiddenBefore)
        {
            throw Lost($"The temporary table {name}, which hides a real one,");
        }
    }

    public void KeepTuning()
    {
        if (_onlySetsUp)
        {
            _tuning.ForEach(pragma => standing.Keep(pragma.Head, pragma.Text));
        }
    }

    // The script sees to foreign keys, whose change may have to wait for its commit.
    private static bool ChangesResults(StatementHead head) => head is { Argument: not null, ForeignKeys: null }
        && !StandingPragmas.IsTuning(head) && !StandingPragmas.AwaitsVacuum(head) && !ConnectionChanges.LeavesConnectionAlone(head);

    private static InvalidQueryException Lost(string what) => new(
        $"{what} would end with this call, since the next may get another connection. "
        + "Put it in one transaction or one script with the statements that need it, or in onOpen for every connection.");

    private void Watch(string what, string question)
    {
        if (!_before.ContainsKey(what))
        {
            _before[what] = (question, runner.Ask(question));
        }
    }
}
