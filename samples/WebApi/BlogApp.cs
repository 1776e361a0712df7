using System.Text.Json.Serialization;

namespace WebApi;

/// <summary>Puts the service together. The setting <c>Postgres</c> or <c>Sqlite</c> holds its connection string.</summary>
public static class BlogApp
{
    public static async Task<WebApplication> CreateAsync(string[] args)
    {
        var builder = WebApplication.CreateSlimBuilder(args);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.Services
            .ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, BlogJson.Default))
            .AddProblemDetails()
            .AddExceptionHandler<Problems>()
            .AddScoped<Caller>()
            .AddDatabase<BlogDb>(options =>
            {
                options.AddScopeValue(request => request.GetRequiredService<Caller>().Tenant);
                _ = builder.Configuration["Postgres"] is { } postgres
                    ? options.UsePostgres(postgres)
                    : options.UseSqlite(builder.Configuration["Sqlite"] ?? "Data Source=blog.db", onOpen: "pragma synchronous = normal");
            })
            .AddHealthChecks().AddCheck<DatabaseHealthCheck<BlogDb>>("database");

        var app = builder.Build();
        app.UseExceptionHandler();
        app.MapHealthChecks("/health");
        PostEndpoints.Map(app.MapGroup("/posts").AddEndpointFilter(Caller.IdentifyAsync));
        await app.Services.GetRequiredService<BlogDb>().Schema.MigrateAsync();
        return app;
    }
}

[JsonSerializable(typeof(Page<Post>))]
[JsonSerializable(typeof(PostInput))]
[JsonSerializable(typeof(CommentInput))]
[JsonSerializable(typeof(HttpValidationProblemDetails))]
internal sealed partial class BlogJson : JsonSerializerContext;
