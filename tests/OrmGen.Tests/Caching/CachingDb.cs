namespace OrmGen.Tests.Caching;

[Database(typeof(Counter))]
public sealed partial class CachingDb;

[Model]
public partial record Counter(int Id, int? Value);
