using System.Data;

namespace OrmGen.FaultWriter;

[Database(typeof(Purse), typeof(Payment))]
public sealed partial class LedgerDb
{
    public const int PurseCount = 20;

    /// <summary>Moves the money and records the payment, in one of the three ways that an application might.</summary>
    public Task PayAsync(Payment payment, CancellationToken cancellationToken) => (payment.Amount % 3) switch
    {
        0 => PayUnderLocksAsync(payment, cancellationToken),
        1 => PayWithRetriesAsync(payment, cancellationToken),
        _ => PayInSavepointsAsync(payment, cancellationToken),
    };

    private async Task PayUnderLocksAsync(Payment payment, CancellationToken cancellationToken)
    {
        await using var transaction = await BeginTransactionAsync(cancellationToken);
        foreach (var purse in await PursesOf(payment).ForUpdate().FindAllAsync(cancellationToken))
        {
            purse.Balance += payment.ChangeTo(purse.Id);
            await Purses.UpdateAsync(purse, cancellationToken);
        }

        await Payments.CreateAsync(payment, cancellationToken);
        await transaction.CommitAsync(cancellationToken);
    }

    private Task PayWithRetriesAsync(Payment payment, CancellationToken cancellationToken) => TransactionAsync(
        new() { Isolation = IsolationLevel.Serializable, Retries = 10 },
        async _ =>
        {
            await Payments.CreateAsync(payment, cancellationToken);
            foreach (var purse in await PursesOf(payment).StreamAsync(cancellationToken).ToListAsync(cancellationToken))
            {
                var edit = Purses.Track(purse);
                purse.Balance += payment.ChangeTo(purse.Id);
                await edit.SaveAsync(cancellationToken);
            }
        },
        cancellationToken);

    private Task PayInSavepointsAsync(Payment payment, CancellationToken cancellationToken) => TransactionAsync(
        async _ =>
        {
            foreach (var id in new[] { payment.PayerId, payment.PayeeId }.Order())
            {
                await TransactionAsync(_ => ExecuteAsync($"update purses set balance = balance + {payment.ChangeTo(id)} where id = {id}", cancellationToken), cancellationToken);
            }

            // Money from nowhere, which must never outlast its savepoint.
            await using (await BeginTransactionAsync(cancellationToken))
            {
                await Purses.Where(p => p.Id == payment.PayeeId).Set(p => p.Balance, p => p.Balance + 1).UpdateAsync(cancellationToken);
            }

            await Payments.BulkCreateAsync([payment], cancellationToken);
        },
        cancellationToken);

    // Locking in key order avoids deadlocks, each of which would stall PostgreSQL for a second.
    private Query<Purse, PurseColumns> PursesOf(Payment payment) => Purses.Where(p => p.Id == payment.PayerId || p.Id == payment.PayeeId).OrderBy(p => p.Id);
}

[Model(Naming = Naming.SnakeCase)]
public partial class Purse
{
    public int Id { get; set; }
    public long Balance { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
public partial class Payment
{
    public Guid Id { get; set; }
    public int PayerId { get; set; }
    public int PayeeId { get; set; }
    public long Amount { get; set; }

    public static Payment Draw(Random random)
    {
        var payer = random.Next(LedgerDb.PurseCount);
        var payee = (payer + random.Next(1, LedgerDb.PurseCount)) % LedgerDb.PurseCount;
        return new() { Id = Guid.CreateVersion7(), PayerId = payer + 1, PayeeId = payee + 1, Amount = random.Next(1, 100) };
    }

    public long ChangeTo(int purseId) => purseId == PayeeId ? Amount : purseId == PayerId ? -Amount : 0;
}
