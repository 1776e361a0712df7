using System.Globalization;

namespace OrmGen.Tool.Tests;

public sealed class DriftTests : ToolTest
{
    public DriftTests()
    {
        Project.Write("Models.cs", Workspace.Fixture("Shop.cs"));
        File.WriteAllText(Path.Combine(Project.Folder, "ShopDb.ormgen"), Workspace.Fixture("Version1.snapshot"));
    }

    [Theory]
    [InlineData("public char Grade", "public int Extra { get; set; } public char Grade", "Extra", "no column \"extra\"")]
    [InlineData("public char Grade", "[NotMapped] public char Grade", "Product", "no property maps column \"grade\"")]
    [InlineData("MaxLength(80)", "MaxLength(90)", "Name", "was varchar(80) and is now varchar(90)")]
    [InlineData("public char Grade", "public char? Grade", "Grade", "has become nullable")]
    [InlineData("Default(true)", "Default(false)", "Active", "default")]
    [InlineData("Default(State.Closed)", "Default(State.Open)", "State", "default")]
    [InlineData("Default(\"1.50\")", "Default(\"1.51\")", "Price", "default")]
    [InlineData("GuidLowerCase", "GuidBlob", "Token", "format")]
    [InlineData("public char Grade", "[Index] public char Grade", "Grade", "index on (grade)")]
    [InlineData("[Index(Method = IndexMethod.Gist)]", "", "Season", "no longer declared")]
    [InlineData("ReferentialAction.Restrict", "ReferentialAction.Cascade", "GiftId", "foreign key to \"products\"")]
    [InlineData("Deferrable = Deferrable.InitiallyDeferred", "Constraint = false", "BestOrderId", "no longer declared")]
    [InlineData("public int GiftId", "[Key] public int GiftId", "GiftId", "primary key")]
    [InlineData("[Model(IsView = true)]", "[Model]", "Total", "no table \"Totals\"")]
    [InlineData("[Model]\npublic partial class Receipt", "[Model(IsView = true)]\npublic partial class Receipt", "ShopDb", "no model maps table \"Receipts\"")]
    public async Task A_change_is_flagged_where_it_was_made(string old, string replacement, string span, string message)
    {
        Project.Edit("Models.cs", old, replacement);

        var found = (await Project.AnalyzeAsync()).Select(warning => (warning.Id, Span: warning.Location.SourceTree!.GetText().ToString(warning.Location.SourceSpan), Text: warning.GetMessage(CultureInfo.InvariantCulture)));

        Assert.Contains(message, Assert.Single(found, warning => warning is { Id: "OG0202" } && warning.Span == span).Text);
    }

    [Fact]
    public async Task A_change_that_leaves_the_schema_alone_is_not_flagged()
    {
        Project.Edit("Models.cs", "public char Grade", "[Column(\"grade\")] public char Mark");
        Project.Edit("Models.cs", "[Default(Size.Large)] public Size Size", "[Default(2)] public int Size");

        Assert.Empty(await Project.AnalyzeAsync());
    }

    [Fact]
    public async Task A_snapshot_with_a_merge_conflict_is_flagged_on_the_database()
    {
        Project.Edit("ShopDb.ormgen", "migration name", "=======\nmigration name");

        var warning = Assert.Single(await Project.AnalyzeAsync());

        Assert.Equal(("OG0203", "ShopDb"), (warning.Id, warning.Location.SourceTree!.GetText().ToString(warning.Location.SourceSpan)));
    }
}
