namespace OrmGen.Internal;

/// <summary>Runs the hooks around taking a connection. They run each time, since PostgreSQL's pool resets what a hook has set.</summary>
internal static class ConnectHooks
{
    public static readonly long Events = HookRegistry.MaskOf(On.BeforeConnect, On.AfterConnect);

    public static async ValueTask<Session> OpenAsync(Database database, Access access, CancellationToken cancellationToken)
    {
        var core = database.Core;
        await core.Hooks.RunAsync(On.BeforeConnect, new(database.ViewOf(null), null, cancellationToken)).ConfigureAwait(false);
        var session = await core.OpenAsync(access, cancellationToken).ConfigureAwait(false);
        try
        {
            if (core.Hooks.Has(null, HookRegistry.MaskOf(On.AfterConnect)))
            {
                await RunAfterAsync(database, session, cancellationToken).ConfigureAwait(false);
            }

            return session;
        }
        catch
        {
            await session.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    private static async Task RunAfterAsync(Database database, Session session, CancellationToken cancellationToken)
    {
        session.RequireOneConnection("An AfterConnect hook");

        // Ambient too, so that a hook that uses the application's own object does not ask for a second connection.
        var core = database.Core;
        var connection = core.Ambient.Value = DatabaseTransaction.Over(core, session, transaction: null);
        try
        {
            await core.Hooks.RunAsync(On.AfterConnect, new(database.ViewOf(connection), null, cancellationToken)).ConfigureAwait(false);
        }
        finally
        {
            // Work that outlives the hook would otherwise run on a connection that has gone to another caller.
            await connection.LetGoAsync().ConfigureAwait(false);
        }
    }
}
