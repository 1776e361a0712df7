namespace OrmGen.Tests.Differential;

public sealed class PagingTests : DatabaseTest
{
    [EngineTheory]
    public async Task Pages_by_a_column_of_any_type_add_up_to_the_whole_order(Engine engine)
    {
        var db = await CreateAsync<DifferentialDb>(engine);
        await DataSet.ReplaceAsync(db, new(3, false));

        foreach (var property in typeof(SampleColumns).GetProperties().Where(property => property.PropertyType.IsAssignableTo(typeof(IExpr))))
        {
            var ids = db.Samples.OrderBy(s => (IExpr)property.GetValue(s)!).Select(s => s.Id);
            var page = await ids.PageAsync(2);
            List<int> seen = [.. page.Items];
            while (page.Next is not null && seen.Count <= DataSet.Samples)
            {
                page = await ids.PageAsync(2, page.Next);
                seen.AddRange(page.Items);
            }

            Assert.Equal($"{property.Name}: {string.Join(',', await ids.FindAllAsync())}", $"{property.Name}: {string.Join(',', seen)}");
        }
    }
}
