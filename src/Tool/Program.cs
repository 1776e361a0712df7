using OrmGen.Tool;

return await new Cli(new(Console.Out, Console.Error, Environment.CurrentDirectory, Environment.GetEnvironmentVariable)).RunAsync(args);
