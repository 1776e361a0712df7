using Microsoft.CodeAnalysis.CodeFixes;

namespace OrmGen.Generator.Tests;

public class DeclarationFixTests
{
    [Fact]
    public Task Partial_is_added_once_to_each_type_that_needs_it() => Editor.AssertFixesAsync(
        "OG0001",
        new("public static class Outer { [Model] public sealed record A(int Id); [Projection] readonly record struct B(int Id); }"),
        "public static partial class Outer { [Model] public sealed partial record A(int Id); [Projection] readonly partial record struct B(int Id); }");

    [Fact]
    public async Task A_fix_reaches_one_diagnostic_or_one_document_as_asked()
    {
        var editor = await Editor.OpenAsync(new("[Database] class A; [Database] class B;", "\n[Database] class C;"), "OG0001");

        Assert.Equal(["[Database] partial class A; [Database] class B;", "\n[Database] class C;"], (await editor.ApplyAsync((await editor.ActionsAsync())[0])).Sources);
        Assert.Equal(["[Database] partial class A; [Database] partial class B;", "\n[Database] class C;"], (await editor.FixAllAsync(FixAllScope.Document)).Sources);
    }

    [Fact]
    public Task Foreign_keys_get_the_type_of_their_key_and_are_added_once() => Editor.AssertFixesAsync(
        "OG0020",
        new(
            """
            [Model]
            partial class Post
            {
                public int Id { get; set; }
                [BelongsTo] public User? User { get; set; }
                [BelongsTo] public Post? Parent { get; set; }
            }
            [Model] partial record Note(int Id);
            """,
            """
            [Model] partial record User(Guid Id) { [HasMany] public List<Note>? Notes { get; set; } [HasOne] public Note? Note { get; set; } }
            [Model] partial record Tag(string Id) { [HasMany] public List<Note>? Notes { get; set; } }
            """),
        """
        [Model]
        partial class Post
        {
            public int Id { get; set; }
            [BelongsTo] public User? User { get; set; }
            [BelongsTo] public Post? Parent { get; set; }
            public Guid UserId { get; set; }
            public int? ParentId { get; set; }
        }
        [Model] partial record Note(int Id)
        {
            public Guid UserId { get; set; }
            public string TagId { get; set; } = "";
        }
        """);

    [Theory]
    [InlineData("OG0020", "", "[Model] partial record Line(int LogId) { [BelongsTo] public Log? Log { get; set; } }")]
    [InlineData("OG0034", "[Version] ", "")]
    [InlineData("OG0108", "", "[Database] partial class Db { Task Save(Log log) => Logs.UpdateAsync(log); }")]
    public Task A_key_is_added(string id, string attribute, string use) => Editor.AssertFixesAsync(
        id,
        new($"[Model] partial class Log {{ {attribute}public int A {{ get; set; }} }}", use),
        $"[Model] partial class Log {{ {attribute}public int A {{ get; set; }} public int Id {{ get; set; }} }}");

    [Fact]
    public async Task No_member_is_added_where_its_name_is_taken()
    {
        var editor = await Editor.OpenAsync(new("[Model] partial record Post(int Id) { public int ParentId => 1; [BelongsTo] public Post? Parent { get; set; } }"), "OG0020");

        Assert.Empty(await editor.ActionsAsync());
    }

    [Theory]
    [InlineData("OG0026", "typeof(A)", "typeof(A), typeof(B), typeof(Far.C)")]
    [InlineData("OG0026", "[typeof(A)]", "[typeof(A), typeof(B), typeof(Far.C)]")]
    [InlineData("OG0124", "typeof(Far.C)", "typeof(Far.C), typeof(A), typeof(B)")]
    public Task A_model_is_added_to_the_database_with_all_that_it_needs(string id, string before, string after) => Editor.AssertFixesAsync(
        id,
        new($"[Database({before})] partial class Db;", """
            [Model] partial record A(int Id, int BId) { [BelongsTo] public B? B { get; set; } static object All(Db db) => db.As; }
            [Model] partial record B(int Id, int CId) { [BelongsTo] public Far.C? C { get; set; } }
            namespace Far { [Model] partial record C(int Id); }
            """),
        $"[Database({after})] partial class Db;");

    [Fact]
    public Task A_database_of_every_local_model_lists_them_when_it_gains_one_from_a_library() => Editor.AssertFixesAsync(
        "OG0026",
        new("[Database] partial class Db;", "[Model] partial record A(int Id, int BId) { [BelongsTo] public B? B { get; set; } }")
        {
            References = [new TestProject("[Model] public partial record B(int Id);") { Name = "Library" }.Build().ToReference()],
        },
        "[Database(typeof(A), typeof(B))] partial class Db;");

    [Fact]
    public Task The_members_of_a_projection_are_written_out() => Editor.AssertFixesAsync(
        "OG0033",
        new("[Projection(typeof(User), Exclude = [\"Hash\"])]\r\npartial class PublicUser;", """
            [Model] partial record User(int Id, string Name, DateTime? Seen, List<string?>? Tags, string Hash);
            [JsonSerializable(typeof(List<PublicUser>))] abstract class Context() : JsonSerializerContext(null);
            """),
        """
        [Projection(typeof(User), Exclude = ["Hash"])]
        partial class PublicUser
        {
            public int Id { get; init; }
            public required string Name { get; init; }
            public DateTime? Seen { get; init; }
            public List<string?>? Tags { get; init; }
        }
        """.ReplaceLineEndings("\r\n"));
}
