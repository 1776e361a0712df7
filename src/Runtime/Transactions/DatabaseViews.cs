using System.Data;
using System.Data.Common;

namespace OrmGen;

/// <summary>Views of a database that choose the transaction or the scope values. A view is cheap and needs no disposing.</summary>
public static class DatabaseViews
{
    extension<TDatabase>(TDatabase database)
        where TDatabase : Database
    {
        /// <summary>A view whose calls run in the transaction, whichever one is ambient.</summary>
        public TDatabase With(DatabaseTransaction transaction)
        {
            ArgumentNullException.ThrowIfNull(transaction);
            return transaction.Core == database.Core
                ? (TDatabase)database.ViewOf(transaction)
                : throw new ArgumentException("The transaction belongs to another database object. Begin one on this database.", nameof(transaction));
        }

        /// <summary>A view whose calls run on an open connection, and in a transaction, that other code such as Dapper or EF Core owns.</summary>
        public TDatabase With(DbConnection connection, DbTransaction? transaction = null)
        {
            ArgumentNullException.ThrowIfNull(connection);
            return connection.State.HasFlag(ConnectionState.Open) && (transaction is null || transaction.Connection == connection)
                ? (TDatabase)database.ViewOf(DatabaseTransaction.Over(database.Core, database.Core.Observe(database.Core.Provider.Borrow(connection, transaction)), transaction))
                : throw new ArgumentException("The connection must be open, and the transaction must be running on it.", nameof(connection));
        }

        /// <summary>A view that stays out of the ambient transaction. Its calls commit on their own, or join a transaction that is begun on it.</summary>
        public TDatabase WithoutTransaction() => (TDatabase)database.ViewOf(null);

        /// <summary>A view whose boundary scopes get this value, such as a tenant, for each parameter of its type.</summary>
        public TDatabase WithScopeValue(object value)
        {
            ArgumentNullException.ThrowIfNull(value);
            return (TDatabase)database.ViewWith(database.ScopeValues.With(value), database.Services);
        }
    }
}
