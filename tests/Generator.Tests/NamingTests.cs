using System.Globalization;
using System.Text.Json;
using OrmGen.Generator.Names;

namespace OrmGen.Generator.Tests;

public class NamingTests
{
    [Theory]
    [InlineData("Id", "id", "id")]
    [InlineData("ID", "id", "id")]
    [InlineData("AuthorId", "author_id", "authorId")]
    [InlineData("ItemID", "item_id", "itemID")]
    [InlineData("HTMLBody", "html_body", "htmlBody")]
    [InlineData("URLs", "urls", "urls")]
    [InlineData("UserIDs", "user_ids", "userIDs")]
    [InlineData("XIsSet", "x_is_set", "xIsSet")]
    [InlineData("Line2Text", "line2_text", "line2Text")]
    [InlineData("Already_Split", "already_split", "already_Split")]
    [InlineData("lower", "lower", "lower")]
    [InlineData("ÉtéÀParis", "été_à_paris", "étéÀParis")]
    public void Names_are_split_into_words(string name, string snake, string camel)
    {
        Assert.Equal(snake, Names.Naming.SnakeCase.Apply(name));
        Assert.Equal(camel, Names.Naming.CamelCase.Apply(name));
        Assert.Equal(name, Names.Naming.AsWritten.Apply(name));
        Assert.Equal(JsonNamingPolicy.CamelCase.ConvertName(name), NamingRules.JsonKey(name));
    }

    [Theory]
    [InlineData("Post Company Day Address Status Alias Box Waltz Batch Dish", "Posts Companies Days Addresses Statuses Aliases Boxes Waltzes Batches Dishes")]
    [InlineData("Analysis Photo Roof Index Human Chairman", "Analyses Photos Roofs Indexes Humans Chairmans")]
    [InlineData("Person SalesPerson sales_person Child BookShelf Quiz Epoch", "People SalesPeople sales_people Children BookShelves Quizzes Epochs")]
    [InlineData("Settings News Series UserData Staff", "Settings News Series UserData Staff")]
    [InlineData("URL SMS Log2 X y", "URLs SMSs Log2s Xs ys")]
    public void Plurals_follow_the_frozen_rule(string singulars, string plurals) =>
        Assert.Equal(plurals, string.Join(' ', singulars.Split(' ').Select(Plurals.Of)));

    [Fact]
    public void A_model_overrides_the_assembly_and_an_attribute_overrides_both()
    {
        var generated = TestProject.Build("""
            [assembly: ModelDefaults(Naming = Naming.SnakeCase)]
            [Model(Naming = Naming.AsWritten)] public partial class LineItem { public int UnitPrice { get; set; } }
            [Model(Plural = "OldCacti")] public partial class OldCactus { public int SpineCount { get; set; } }
            [Model, Table("Odd \"name\"", Schema = "a<b")] public partial class Odd { [Column("x\ny&")] public int Value { get; set; } }
            """).AssertClean().Generated;

        Assert.Contains("table: \"LineItems\"", generated);
        Assert.Contains("\"UnitPrice\", \"UnitPrice\"", generated);
        Assert.Contains("table: \"old_cacti\"", generated);
        Assert.Contains("\"SpineCount\", \"spine_count\"", generated);
        Assert.Contains("""schema: "a<b", table: "Odd \"name\"",""", generated);
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_culture_changes_nothing(string culture)
    {
        const string Source = """
            [assembly: ModelDefaults(Naming = Naming.SnakeCase)]
            public enum Level { Low = -1 }
            [Model] public partial class InvoiceItem
            {
                public int ID { get; set; }
                [Unique] public int ItemID { get; set; }
                [Default(-1.5)] public decimal Price { get; set; }
                [ByName] public Level Level { get; set; }
                [Column(TypeName = "TIMESTAMP")] public DateTime At { get; set; }
            }
            [Database] public partial class Db;
            """;
        var invariant = GenerateIn(CultureInfo.InvariantCulture);

        Assert.Equal(invariant, GenerateIn(new(culture)));
        Assert.All(["\"invoice_items\"", "\"item_id\"", "IsKey = true", "-1.5M", "WallClock()"], part => Assert.Contains(part, invariant));

        static string GenerateIn(CultureInfo culture)
        {
            var original = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                return TestProject.Build(Source).Generated;
            }
            finally
            {
                CultureInfo.CurrentCulture = original;
            }
        }
    }
}
