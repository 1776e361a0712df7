using System.Globalization;

namespace OrmGen.Generator.Tests;

/// <summary>An application with money, lists and tenants to write statements in.</summary>
internal static class Shop
{
    private const string Models = """
        [Database] public partial class Db;
        public interface ITenant { int Id { get; } }
        public record Tenant(int Id) : ITenant;
        public record Region(int Id);
        public record Terms(int Days);

        [Model] public partial class Client { public int Id { get; set; } public string Name { get; set; } = ""; }
        [Model] public partial class Item { public int Id { get; set; } public int BillId { get; set; } public decimal Price { get; set; } public int? Units { get; set; } }

        [Model]
        public partial class Bill
        {
            public int Id { get; set; }
            public int ClientId { get; set; }
            public string Code { get; set; } = "";
            public decimal Total { get; set; }
            public decimal? Due { get; set; }
            public double Rate { get; set; }
            public bool Paid { get; set; }
            [Json] public Terms? Terms { get; set; }
            [BelongsTo] public Client? Client { get; set; }
            [HasMany] public List<Item> Items { get; set; } = [];
            [Scope(Default = true)] static Condition Mine(BillColumns b, ITenant tenant) => b.ClientId == tenant.Id;
            [Scope] static Query<Bill, BillColumns> Newest(Query<Bill, BillColumns> query) => query.OrderByDescending(b => b.Id).Limit(5);
        }
        """;

    public static TestProject Project(string source) => new(source, Models);

    public static string Method(string statements) => $$"""
        static class Code
        {
            static async Task Run(Db db, BillColumns b, Query<Bill, BillColumns> given, Bill bill, Client client, double rate, int n)
            {
        {{statements}}
                await Task.Yield();
            }
        }
        """;

    /// <summary>Asserts that the rule fires at the marked spans and nowhere else, and that each part is in one of its messages.</summary>
    public static void AssertReports(string id, string statements, params string[] messageParts)
    {
        var messages = string.Join("\n", Markup.AssertSpans(id, Method(statements), Project).Select(found => found.GetMessage(CultureInfo.InvariantCulture)));
        Assert.All(messageParts, part => Assert.Contains(part, messages));
    }

    public static void AssertQuiet(string statements) => Project(Method(statements)).Build().AssertClean();

    public static Task AssertFixesAsync(string id, string before, string after) => Editor.AssertFixesAsync(id, Project(Method(before)), Method(after));
}
