using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>Lets <c>AddDatabase</c> create a database without reflection. The generator implements it. Not for applications.</summary>
/// <typeparam name="TSelf">The database's class.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IDatabaseFactory<TSelf>
    where TSelf : Database
{
    /// <summary>Calls the constructor that takes the options.</summary>
    static abstract TSelf Create(Action<DatabaseOptions> configure);
}
