namespace OrmGen;

/// <summary>The events that a hook can run at. Those up to <see cref="AfterFind"/> are about one object.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "It is a keyword only in Visual Basic, which the generator does not serve.")]
public enum On
{
    /// <summary>Before an object is validated.</summary>
    BeforeValidate,

    /// <summary>After an object has passed validation.</summary>
    AfterValidate,

    /// <summary>After an object has failed validation. Throwing replaces the error.</summary>
    ValidationFailed,

    /// <summary>Before an object is inserted.</summary>
    BeforeCreate,

    /// <summary>After an object is inserted.</summary>
    AfterCreate,

    /// <summary>Before an object is updated. Properties that the hook changes are validated and written too.</summary>
    BeforeUpdate,

    /// <summary>After an object is updated.</summary>
    AfterUpdate,

    /// <summary>With both <see cref="BeforeCreate"/> and <see cref="BeforeUpdate"/>.</summary>
    BeforeSave,

    /// <summary>With both <see cref="AfterCreate"/> and <see cref="AfterUpdate"/>.</summary>
    AfterSave,

    /// <summary>Before an object is deleted, softly or not.</summary>
    BeforeDelete,

    /// <summary>After an object is deleted, softly or not.</summary>
    AfterDelete,

    /// <summary>Before an object is restored.</summary>
    BeforeRestore,

    /// <summary>After an object is restored.</summary>
    AfterRestore,

    /// <summary>Before an object is upserted.</summary>
    BeforeUpsert,

    /// <summary>After an object is upserted.</summary>
    AfterUpsert,

    /// <summary>For each object that a query on the model returns.</summary>
    AfterFind,

    /// <summary>Before a query on the model runs, counts and aggregates included.</summary>
    BeforeFind,

    /// <summary>Before objects are inserted in bulk.</summary>
    BeforeBulkCreate,

    /// <summary>After objects are inserted in bulk.</summary>
    AfterBulkCreate,

    /// <summary>Before objects are upserted in bulk.</summary>
    BeforeBulkUpsert,

    /// <summary>After objects are upserted in bulk.</summary>
    AfterBulkUpsert,

    /// <summary>Before a query's rows are updated.</summary>
    BeforeBulkUpdate,

    /// <summary>After a query's rows are updated.</summary>
    AfterBulkUpdate,

    /// <summary>Before a query's rows are deleted, or the table is truncated.</summary>
    BeforeBulkDelete,

    /// <summary>After a query's rows are deleted, or the table is truncated.</summary>
    AfterBulkDelete,

    /// <summary>Before a query's rows are restored.</summary>
    BeforeBulkRestore,

    /// <summary>After a query's rows are restored.</summary>
    AfterBulkRestore,

    /// <summary>Before a connection is taken from the pool. Only a database has this hook.</summary>
    BeforeConnect,

    /// <summary>After a connection is taken from the pool; the context's database runs on it. Only a database has this hook.</summary>
    AfterConnect,
}
