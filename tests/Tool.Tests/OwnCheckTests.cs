namespace OrmGen.Tool.Tests;

public sealed class OwnCheckTests : ToolTest
{
    [Theory]
    [InlineData("App", "CheckAttribute")]
    [InlineData("Rules", "CheckAttribute")]
    [InlineData("App", "Check")]
    [InlineData("Rules", "Check")]
    public async Task An_applications_own_Check_attribute_keeps_validating(string space, string name)
    {
        Project.Write("Rule.cs", $"namespace {space}; public sealed class {name}(int least) : ValidationAttribute {{ public override bool IsValid(object? value) => (int)value! >= least; }}");
        Project.Write("Models.cs", $"using {space};" + Blog.Replace("public int? Rank", "[Check(3)] public int? Rank").Replace("[Model(", "[OrmGen.Check(\"low\", \"rank < 9\")] [Model("));

        Assert.Equal(["invalid", "low"], await Project.ExecuteAsync(await CreateStoreAsync(Engine.Sqlite), "BlogDb", """
            await db.Schema.SyncAsync();
            try { await db.Posts.CreateAsync(new() { Title = "a", Rank = 2 }); } catch (OrmGenException error) when (error is not DatabaseException) { seen.Add("invalid"); }
            try { await db.Posts.CreateAsync(new() { Title = "a", Rank = 9 }); } catch (CheckConstraintException error) { seen.Add(error.Constraint); }
            """));
    }

    [Fact]
    public async Task A_model_named_Check_can_have_a_check()
    {
        Project.Write("Models.cs", Blog.Replace("class Post", "class Check").Replace("[Model(", "[Check(\"low\", \"rank < 9\")] [Model("));

        await Project.AddAsync("Initial");

        Assert.Contains("AddCheck(\"checks\", \"low\"", Project.Read("*_Initial.cs"));
    }
}
