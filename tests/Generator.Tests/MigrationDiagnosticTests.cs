namespace OrmGen.Generator.Tests;

public class MigrationDiagnosticTests
{
    private const string Database = "[Database] public partial class Db;\n";
    private const string Body = "{ protected override void Up(SchemaBuilder schema) { } }";

    [Theory]
    [InlineData($"class [|First|] : Migration {Body}", "no database lists it")]
    [InlineData("[[|Migration(typeof(Db), \"1\")|]] class First;", "not a Migration")]
    [InlineData($"[[|Migration(typeof(string), \"1\")|]] class First : Migration {Body}", "names no database")]
    [InlineData($"[[|Migration(typeof(Db), \"it's\")|]] class First : Migration {Body}", "only letters")]
    [InlineData($"[[|Migration(typeof(Db), \"1\")|]] class First<T> : Migration {Body}", "cannot create it")]
    [InlineData($"[[|Migration(typeof(Db), \"1\")|]] class First(int size) : Migration {{ protected override void Up(SchemaBuilder schema) => _ = size; }}", "cannot create it")]
    [InlineData($"class Outer {{ [[|Migration(typeof(Db), \"1\")|]] private class First : Migration {Body} }}", "cannot create it")]
    public void A_migration_that_would_never_run_is_an_error(string source, string message) => Markup.AssertReports("OG0200", Database + source, message);

    [Fact]
    public void A_migration_of_a_database_in_another_project_is_an_error()
    {
        var library = new TestProject(Database) { Name = "Library" }.Build().AssertClean().ToReference();

        var build = new TestProject($"[Migration(typeof(Db), \"1\")] class First : Migration {Body}") { References = [library] }.Build();

        Assert.Equal(["OG0200"], build.Diagnostics.Select(diagnostic => diagnostic.Id));
    }

    [Fact]
    public void Two_migrations_of_one_database_cannot_share_a_name() => Markup.AssertReports(
        "OG0201",
        $"""
        {Database}
        [Database] public partial class Other;
        abstract class Shared : Migration {Body}
        [Migration(typeof(Db), "1")] class First : Shared;
        [[|Migration(typeof(Db), "1")|]] class Second : Shared;
        [Migration(typeof(Other), "1")] class Third : Shared;
        """,
        "'First' and 'Second'");
}
