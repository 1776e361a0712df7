using System.Text;

namespace OrmGen.Postgres;

/// <summary>Refuses text that the connection's <c>Encoding</c> cannot hold, before the driver does so halfway through a batch.</summary>
internal static class EncodableText
{
    public static void Require(Command command, Encoding? encoding)
    {
        if (encoding is null)
        {
            return;
        }

        var captured = new CapturingWriter();
        command.Bind(captured);
        foreach (var (index, value) in captured.Values.Index())
        {
            try
            {
                foreach (var text in (value as object?[] ?? [value]).OfType<string>())
                {
                    encoding.GetByteCount(text);
                }
            }
            catch (EncoderFallbackException error)
            {
                var column = (command as InsertCommand)?.Plan.Written.ElementAtOrDefault(index);
                throw new InvalidValueException(
                    $"A value for {column?.Description ?? command.Statement.Model?.Name ?? "raw SQL"} has a character that the connection's "
                    + $"Encoding, {encoding.WebName}, lacks. Connect with UTF8.",
                    error);
            }
        }
    }
}
