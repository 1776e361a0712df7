using System.Text;

namespace OrmGen.Sqlite;

/// <summary>A place in SQL text. The text is encoded once, so that preparing each statement costs only its own length.</summary>
internal sealed class ScriptReader
{
    private readonly string _text;
    private readonly byte[] _utf8;
    private int _character;
    private int _byte;

    public ScriptReader(string text)
    {
        if (text.Contains('\0'))
        {
            throw new InvalidQueryException("The SQL holds a NUL character, at which SQLite would stop reading. Remove it.");
        }

        // SQLite copies text that does not end in a zero.
        (_text, _utf8) = (text, new byte[Encoding.UTF8.GetByteCount(text) + 1]);
        Encoding.UTF8.GetBytes(text, _utf8);
        CallsOurFunctions = text.Contains(FunctionHost.Prefix, StringComparison.Ordinal);
        Next = StatementHead.Of(text);
    }

    public bool CallsOurFunctions { get; }

    public StatementHead Next { get; private set; }

    public bool HasMore => Next.Kind != StatementKind.None;

    public ReadOnlySpan<byte> Rest => _utf8.AsSpan(_byte);

    /// <summary>Moves on by this many bytes, and returns their text.</summary>
    public ReadOnlySpan<char> Skip(int length)
    {
        var skipped = _text.AsSpan(_character, Encoding.UTF8.GetCharCount(Rest[..length]));
        (_character, _byte) = (_character + skipped.Length, _byte + length);
        Next = StatementHead.Of(_text.AsSpan(_character));
        return skipped;
    }
}
