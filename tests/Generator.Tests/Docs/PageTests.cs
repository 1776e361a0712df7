using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace OrmGen.Generator.Tests;

public class PageTests
{
    private static readonly Assembly Resources = typeof(PageTests).Assembly;

    private static readonly Lazy<MetadataReference[]> References = new(() =>
    {
        using var models = new StreamReader(Resources.GetManifestResourceStream("ExampleModels.cs")!);
        Type[] providers =
        [
            typeof(SqliteOptions), typeof(PostgresOptions), typeof(Microsoft.Data.Sqlite.SqliteConnection), typeof(Npgsql.NpgsqlConnection),
            typeof(IServiceCollection), typeof(IHealthCheck), typeof(HealthCheckService), typeof(ILogger), typeof(SQLitePCL.SQLite3Provider_e_sqlite3),
        ];
        return
        [
            new TestProject(models.ReadToEnd()) { Name = "Examples" }.Build().AssertClean().ToReference(),
            .. providers.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
        ];
    });

    /// <summary>Leaves out the pages whose examples <see cref="DocsTests"/> compiles one by one.</summary>
    public static TheoryData<string> Pages => new(Resources.GetManifestResourceNames()
        .Where(name => name.EndsWith(".md", StringComparison.Ordinal) && name is not ("models.md" or "diagnostics.md") && DocsPage.Examples(name).Count > 0));

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_examples_of_a_page_compile_without_warnings(string page) =>
        Compile(DocsPage.Examples(page).Where(example => !example.IsWrong).Select(example => example.Code)).AssertClean();

    [Fact]
    public void A_mistake_in_a_later_example_is_reported() =>
        Assert.Equal(["CS1061"], Compile(["var posts = db.Posts;", "_ = posts.Where(p => p.Missing);"]).Diagnostics.Select(diagnostic => diagnostic.Id));

    internal static Build Compile(IEnumerable<string> examples) => new TestProject(PageProgram.From(examples)) { References = References.Value }.Build();
}
