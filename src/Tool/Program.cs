using System.Text;
using OrmGen.Tool;

// A script that is sent to a file or a pipe says that it is UTF-8, whatever the console's encoding.
using var utf8 = Console.IsOutputRedirected ? new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true } : null;
return await new Cli(new(utf8 ?? Console.Out, Console.Error, Environment.CurrentDirectory, Environment.GetEnvironmentVariable)).RunAsync(args);
