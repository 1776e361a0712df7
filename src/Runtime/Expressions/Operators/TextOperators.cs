namespace OrmGen;

/// <summary>
/// The operators on text. In a pattern <c>%</c> is any run of characters, <c>_</c> is one character, and a backslash
/// makes the next character literal.
/// </summary>
public static class TextOperators
{
    extension(IExpr<string?> text)
    {
        /// <summary>The number of characters, counted as code points.</summary>
        public Expr<int?> Length => Functions.CallNullable<int>(SqlOp.Length, Guard.Stored(text, ValueKind.Text));

        /// <summary>Matches the pattern, minding case.</summary>
        public Condition Like(string pattern) => Texts.Match(SqlOp.Like, text, pattern);

        /// <summary>Matches the pattern that an expression holds, minding case.</summary>
        public Condition Like(IExpr<string?> pattern) => Texts.Search(SqlOp.Like, text, pattern);

        /// <summary>Does not match the pattern, minding case.</summary>
        public Condition NotLike(string pattern) => !text.Like(pattern);

        /// <summary>Matches the pattern, ignoring case.</summary>
        public Condition ILike(string pattern) => Texts.Match(SqlOp.ILike, text, pattern);

        /// <summary>Matches the pattern that an expression holds, ignoring case.</summary>
        public Condition ILike(IExpr<string?> pattern) => Texts.Search(SqlOp.ILike, text, pattern);

        /// <summary>Does not match the pattern, ignoring case.</summary>
        public Condition NotILike(string pattern) => !text.ILike(pattern);

        /// <summary>Matches at least one of the patterns, minding case.</summary>
        public Condition LikeAny(IEnumerable<string> patterns) => Texts.MatchAny(SqlOp.LikeAny, text, patterns);

        /// <summary>Fails to match at least one of the patterns, minding case. To match none of them, write <c>!LikeAny(...)</c>.</summary>
        public Condition NotLikeAny(IEnumerable<string> patterns) => Texts.MatchAny(SqlOp.NotLikeAny, text, patterns);

        /// <summary>Matches at least one of the patterns, ignoring case.</summary>
        public Condition ILikeAny(IEnumerable<string> patterns) => Texts.MatchAny(SqlOp.ILikeAny, text, patterns);

        /// <summary>Fails to match at least one of the patterns, ignoring case. To match none of them, write <c>!ILikeAny(...)</c>.</summary>
        public Condition NotILikeAny(IEnumerable<string> patterns) => Texts.MatchAny(SqlOp.NotILikeAny, text, patterns);

        /// <summary>Contains the value, in which no character is special.</summary>
        public Condition Contains(string value, bool ignoreCase = false) => Texts.MatchLiteral(text, "%", value, "%", ignoreCase);

        /// <summary>Contains the other text, in which no character is special.</summary>
        public Condition Contains(IExpr<string?> value, bool ignoreCase = false) => Texts.Search(SqlOp.TextContains, text, value, ignoreCase);

        /// <summary>Starts with the value, in which no character is special.</summary>
        public Condition StartsWith(string value, bool ignoreCase = false) => Texts.MatchLiteral(text, "", value, "%", ignoreCase);

        /// <summary>Starts with the other text, in which no character is special.</summary>
        public Condition StartsWith(IExpr<string?> value, bool ignoreCase = false) => Texts.Search(SqlOp.TextStartsWith, text, value, ignoreCase);

        /// <summary>Ends with the value, in which no character is special.</summary>
        public Condition EndsWith(string value, bool ignoreCase = false) => Texts.MatchLiteral(text, "%", value, "", ignoreCase);

        /// <summary>Ends with the other text, in which no character is special.</summary>
        public Condition EndsWith(IExpr<string?> value, bool ignoreCase = false) => Texts.Search(SqlOp.TextEndsWith, text, value, ignoreCase);
    }

    // Only string meets the constraint. Naming it through T keeps the expression's nullability in the result.
    extension<T>(Expr<T> text)
        where T : class?, IEquatable<string>?
    {
        /// <summary>The text in lower case, non-ASCII letters included.</summary>
        public Expr<T> ToLower() => Texts.Transform(SqlOp.Lower, text);

        /// <summary>The text in upper case, non-ASCII letters included.</summary>
        public Expr<T> ToUpper() => Texts.Transform(SqlOp.Upper, text);

        /// <summary>The text without the white space that <see cref="string.Trim()"/> would remove.</summary>
        public Expr<T> Trim() => Texts.Transform(SqlOp.Trim, text, Sql.Value(Texts.WhiteSpace).Node);
    }
}
