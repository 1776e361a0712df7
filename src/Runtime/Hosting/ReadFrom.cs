namespace OrmGen;

/// <summary>Which PostgreSQL server answers a query outside a transaction, when the connection string lists several.</summary>
public enum ReadFrom
{
    /// <summary>The primary, which has every committed write.</summary>
    Primary,

    /// <summary>A standby if one is up, and otherwise the primary. A standby can be a moment behind.</summary>
    Standby,
}
