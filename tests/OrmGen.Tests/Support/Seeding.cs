using OrmGen.Infrastructure;

namespace OrmGen.Tests.Support;

public static class Seeding
{
    /// <summary>Creates the rows one by one, in order.</summary>
    public static async Task SeedAsync<TModel, TColumns>(this Table<TModel, TColumns> table, params IEnumerable<TModel> rows)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns>
    {
        foreach (var row in rows)
        {
            await table.CreateAsync(row);
        }
    }
}
