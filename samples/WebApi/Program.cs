using WebApi;

await using var app = await BlogApp.CreateAsync(args);
await app.RunAsync();
