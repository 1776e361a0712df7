using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;

namespace OrmGen.Tests.Hosting;

/// <summary>Runs the sample service on a loopback port.</summary>
public class WebApiTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_client_filters_sorts_and_pages_only_its_own_posts(Engine engine)
    {
        await using var app = await StartAsync(engine);
        using HttpClient ann = ClientOf(app, "ann"), bob = ClientOf(app, "bob");
        for (var rank = 1; rank <= 5; rank++)
        {
            await SendAsync(ann, HttpMethod.Post, "/posts", new { slug = $"p{rank}", title = "Boats", rank }, HttpStatusCode.Created);
        }

        await SendAsync(bob, HttpMethod.Post, "/posts", new { slug = "p1", title = "Boats", rank = 9 }, HttpStatusCode.Created);
        await SendAsync(ann, HttpMethod.Post, "/posts/5/comments", new { text = "Nice" }, HttpStatusCode.Created);
        await SendAsync(ann, HttpMethod.Delete, "/posts/3", null, HttpStatusCode.NoContent);
        var list = $"/posts?order=-rank&size=2&where={Uri.EscapeDataString("""{"rank":{"$gt":1}}""")}";

        var first = await SendAsync(ann, HttpMethod.Get, list, null, HttpStatusCode.OK);
        var second = await SendAsync(ann, HttpMethod.Get, $"{list}&cursor={first["next"]}", null, HttpStatusCode.OK);

        Assert.Equal(["p5", "p4", "p2"], first["items"]!.AsArray().Concat(second["items"]!.AsArray()).Select(post => (string?)post!["slug"]));
        Assert.Equal("Nice", (string?)first["items"]![0]!["comments"]![0]!["text"]);
        Assert.Null(second["next"]);
        await SendAsync(bob, HttpMethod.Get, "/posts/5", null, HttpStatusCode.NotFound);
        await SendAsync(bob, HttpMethod.Delete, "/posts/5", null, HttpStatusCode.NotFound);
        await SendAsync(bob, HttpMethod.Post, "/posts/5/comments", new { text = "Mine" }, HttpStatusCode.NotFound);
        Assert.Equal("Healthy", await ann.GetStringAsync("/health"));
    }

    [EngineTheory]
    public async Task A_clients_mistakes_get_problem_responses(Engine engine)
    {
        await using var app = await StartAsync(engine);
        using HttpClient ann = ClientOf(app, "ann"), nobody = ClientOf(app, "");
        var post = new { slug = "a", title = "A", version = 0 };
        await SendAsync(ann, HttpMethod.Post, "/posts", post, HttpStatusCode.Created);

        var invalid = await SendAsync(ann, HttpMethod.Post, "/posts", new { slug = "Not one", rank = 101 }, HttpStatusCode.BadRequest);
        var refused = await SendAsync(ann, HttpMethod.Get, $"/posts?where={Uri.EscapeDataString("""{"tenant":"bob"}""")}", null, HttpStatusCode.BadRequest);
        var replaced = await SendAsync(ann, HttpMethod.Put, "/posts/1", post, HttpStatusCode.OK);

        Assert.Equal(["Slug", "Title", "Rank"], invalid["errors"]!.AsObject().Select(error => error.Key));
        Assert.StartsWith("$.tenant:", (string?)refused["detail"]);
        Assert.Equal(1, (int?)replaced["version"]);
        await SendAsync(ann, HttpMethod.Put, "/posts/1", post, HttpStatusCode.Conflict);
        await SendAsync(ann, HttpMethod.Post, "/posts", post, HttpStatusCode.Conflict);
        await SendAsync(ann, HttpMethod.Post, "/posts", new { slug = "b", title = "a\0" }, HttpStatusCode.BadRequest);
        await SendAsync(ann, HttpMethod.Get, "/posts?cursor=abc", null, HttpStatusCode.BadRequest);
        await SendAsync(nobody, HttpMethod.Get, "/posts", null, HttpStatusCode.BadRequest);
    }

    private static HttpClient ClientOf(WebApplication app, string tenant) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()), DefaultRequestHeaders = { { "X-Tenant", tenant } } };

    private static async Task<JsonNode> SendAsync(HttpClient client, HttpMethod method, string path, object? body, HttpStatusCode expected)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body is null ? null : JsonContent.Create(body) };
        using var response = await client.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{method} {path} gave {response.StatusCode}: {text}");
        return JsonNode.Parse(text.Length == 0 ? "{}" : text)!;
    }

    private async Task<WebApplication> StartAsync(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var app = await WebApi.BlogApp.CreateAsync([$"--{engine}", store.ConnectionString, "--urls", "http://127.0.0.1:0", "--Logging:LogLevel:Default", "Error"]);
        await app.StartAsync();
        return app;
    }
}
