using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Makes callers that add the same link take turns, where the join model has no unique key to refuse the second.</summary>
internal static class LinkRivals
{
    /// <summary>Links share this many locks for each join table, since a server has room for only some thousands.</summary>
    private const uint Locks = 1024;

    public static async Task WaitAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken)
    {
        // The sum is the same from either side of the association.
        var ownerHash = Hash(association.OwnerKey, owner);
        int[] locks = [.. targets.Select(target => (int)((ownerHash + Hash(association.TargetKey, target)) % Locks)).Distinct().Order()];
        await database.Dialect.Schema.LockAsync(database, association.Through!, locks, cancellationToken).ConfigureAwait(false);
        if (database.CurrentTransaction!.IsRepeatableRead)
        {
            await TouchOneEndAsync(database, association, owner, targets, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Makes callers that replace one owner's members take turns. Otherwise both could miss what the other adds.</summary>
    public static async Task WaitToReplaceAsync(Database database, AssociationMapping association, object owner, CancellationToken cancellationToken)
    {
        var (key, schema) = (association.OwnerKey, database.Dialect.Schema);
        var row = association.Owner.AnyRow.Where(key, Links.ReferredKey(association, key, owner));
        if (!await schema.MayLockRowsAsync(database, association.Owner, cancellationToken).ConfigureAwait(false))
        {
            // These numbers are above those of links, since an owner may be a join model too.
            await schema.LockAsync(database, association.Owner, [(int)(Locks + (Hash(key, owner) % Locks))], cancellationToken).ConfigureAwait(false);
            return;
        }

        // A rival that holds a link's lock must still be able to refer to the owner.
        var locked = new OptionClause(row, association.Through is null ? QueryOptions.ForUpdate : QueryOptions.AsUpdate);
        await locked.ReadAsync(database, Purpose.Rows, key, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A snapshot would not show the rival's link even after the wait. Writing the same row makes that a conflict, which can be retried.</summary>
    private static async Task TouchOneEndAsync(Database database, AssociationMapping association, object owner, object[] targets, CancellationToken cancellationToken)
    {
        var hasReverse = Array.Exists(association.Target.Associations, other => other.Through == association.Through && other != association);
        var isOwnerEnd = !hasReverse || association.ThroughOwnerKey.Sum(column => column.Index) <= association.ThroughTargetKey.Sum(column => column.Index);
        var (key, ends) = isOwnerEnd ? (association.OwnerKey, [owner]) : (association.TargetKey, targets);
        var touched = key[0].Model.AssignableOr(key[0]);
        foreach (var some in Links.Batches(key, ends))
        {
            await key[0].Model.AnyRow.WhereAmong(key, key, some).Set(touched, touched.Own()).WriteAsync(database, Purpose.Update, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>FNV-1a, which is the same in every process. It ignores case, as the key's column may.</summary>
    private static uint Hash(ColumnMapping[] key, object instance)
    {
        var hash = 2166136261;
        foreach (var letter in $"{key[0].Model.Table}:{string.Join(':', key.StoredFormsIn(instance).Select(Text))}")
        {
            hash = (hash ^ char.ToUpperInvariant(letter)) * 16777619;
        }

        return hash;
    }

    private static string? Text(object? stored) => stored switch
    {
        byte[] bytes => Convert.ToHexString(bytes),
        decimal number => Decimals.Trim(number).ToString(CultureInfo.InvariantCulture),
        _ => Convert.ToString(stored, CultureInfo.InvariantCulture),
    };
}
