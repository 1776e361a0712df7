using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Postgres;

// Refuses, by name, to break what rests on a table or column.
internal sealed partial class PostgresSteps
{
    private const string TextsAndComments = @"'[^']*'|--[^\n]*|/\*([^*]|\*[^/])*\*/";

    /// <summary>The server does not look inside a trigger's function, which would fail at the next write.</summary>
    public string RequireNoTriggerUses(LostName lost, LaterSteps later)
    {
        var unlessMended = later.Words.Count == 0 ? ""
            : " AND NOT EXISTS (SELECT FROM unnest(ARRAY[tgname, proname, (SELECT relname FROM pg_class WHERE oid = tgrelid)]) AS own "
                + $"WHERE {WordsOf("own")} <@ string_to_array({sql.Literal(string.Join(' ', later.Words))}, ' '))";
        return Block(
            $"SELECT format('trigger %I on %s, through function %s,', tgname, tgrelid::regclass, tgfoid::regproc) INTO item {TriggersThatUse(lost)}{unlessMended}; "
            + $"IF item IS NOT NULL THEN RAISE EXCEPTION USING MESSAGE = item || {sql.Literal($" still uses {lost.Description}. Replace or drop it in a Sql step of the same migration")}; END IF;");
    }

    /// <summary>The FROM and WHERE of a query for the triggers that use a name which is gone.</summary>
    public string TriggersThatUse(LostName lost)
    {
        var table = $"to_regclass({sql.Literal(Name(lost.Table))})";
        var named = (lost.Table.Schema is { } owner ? $@"{NamePattern(owner)}\." : $@"(?:{NamePattern("public")}\.)?") + NamePattern(lost.Table.Name);
        string Uses(string pattern) => $"(body ~ {sql.Literal(pattern)}{(lost.Table.Schema is null ? " AND pg_table_is_visible(tgrelid)" : "")})";

        var (isGone, isUsed) = ($"{table} IS NULL", Uses($@"\m({AnyCase("from")}|{AnyCase("into")}|{AnyCase("update")}|{AnyCase("join")})\s+{named}(?!\.)"));
        if (lost.Column is { } name)
        {
            var column = NamePattern(name);
            isGone = $"{table} IS NOT NULL AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = {table} AND attname = {sql.Literal(name)})";

            // A function that asks for its table's name serves several. A built-in one takes its columns as arguments.
            isUsed = $"((tgrelid = {table} OR tgrelid IN (SELECT inhrelid FROM pg_inherits WHERE inhparent = {table})) AND body !~* 'tg_table_name|tg_relname' "
                + $"AND (body ~ {sql.Literal($@"\m({AnyCase("new")}|{AnyCase("old")})\.{column}")} OR (lanname IN ('c', 'internal') "
                + $"AND position(decode('00', 'hex') || convert_to({sql.Literal(name)}, getdatabaseencoding()) || decode('00', 'hex') IN decode('00', 'hex') || tgargs) > 0))) "
                + $"OR {Uses($@"\m{AnyCase("into")}\s+{named}\s*\(([^)]*,)?\s*{column}|\m{AnyCase("update")}\s+{named}[^;]*(\m{AnyCase("set")}\s|,)\s*{column}\s*=")} "
                + $"OR ({Uses(named)} AND {Reads(table, named, name)})";
        }

        return $"FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid JOIN pg_language l ON l.oid = prolang, regexp_replace(prosrc, {sql.Literal(TextsAndComments)}, ' ', 'g') AS body "
            + $"WHERE {isGone} AND NOT tgisinternal AND ({isUsed})";
    }

    /// <summary>Whether a body names both the table and the column, unless that name is a variable or belongs to another table there.</summary>
    private string Reads(string table, string named, string name)
    {
        var column = $@"{NamePattern(name)}(?!\s*\()";
        var source = $@"(?:\m(?:{AnyCase("from")}|{AnyCase("join")}|{AnyCase("update")}|{AnyCase("using")})\s+(?:{AnyCase("only")}\s+)?|,\s*){named}(?!\.)";
        var notOfRow = $@"(?<!\m{AnyCase("new")}\.|\m{AnyCase("old")}\.)";
        string Has(string text, string pattern) => $"{text} ~ {sql.Literal(pattern)}";
        string IsOnlyOwner(string text) => "NOT EXISTS (SELECT FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid "
            + $"WHERE a.attname = {sql.Literal(name)} AND c.oid <> {table} AND lower(c.relname) = ANY({WordsOf(text)}))";

        var alias = $"substring(part FROM {sql.Literal($@"{source}\s+(?:{AnyCase("as")}\s+)?(\w+)")})";
        var isQualified = $"{Has("part", $@"(?<!\w){named}\.{column}")} OR part ~ ({sql.Literal(@"\m")} || {alias} || {sql.Literal($@"\.{column}")})";
        var isVariable = Has("body", $@"(\m{AnyCase("declare")}\s|;)\s*{column}\s+\w");
        var isBare = $"{Has("part", $@"(?<![\w"":.]|\m{AnyCase("as")}\s){column}")} AND NOT {isVariable} AND {IsOnlyOwner("part")}";
        var isField = $"{Has("body", $@"(?<=\.){notOfRow}{column}")} AND {IsOnlyOwner("body")}";
        return $"EXISTS (SELECT FROM unnest(string_to_array(body, ';')) AS part WHERE {Has("part", source)} AND ({isQualified} OR ({isBare}) OR ({isField})))";
    }

    private string WordsOf(string text) => $"regexp_split_to_array(lower({text}::text), {sql.Literal(@"\W+")})";

    /// <summary>The server names the view, trigger, policy or generated column only in its detail, which the driver hides.</summary>
    private static string NamingDependents(string body) => Block(
        $"{body} EXCEPTION WHEN feature_not_supported OR dependent_objects_still_exist THEN GET STACKED DIAGNOSTICS item = PG_EXCEPTION_DETAIL; IF item = '' THEN RAISE; END IF; "
        + "RAISE EXCEPTION USING ERRCODE = SQLSTATE, MESSAGE = SQLERRM || ': ' || item || '. Drop that in an earlier step, and make it again in a later one if it is still needed';");

    /// <summary>A pattern for the name in quotes, or without them if it can be written so.</summary>
    private static string NamePattern(string name)
    {
        var quoted = string.Concat(Quote(name).Select(letter => char.IsAscii(letter) && !char.IsAsciiLetterOrDigit(letter) ? $@"\{letter}" : $"{letter}"));
        return name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '_' || !char.IsAscii(letter)) ? $@"(?:{quoted}|{AnyCase(name)}\M)" : quoted;
    }

    private static string AnyCase(string word) => string.Concat(word.Select(letter => char.IsAsciiLetterLower(letter) ? $"[{letter}{char.ToUpperInvariant(letter)}]" : $"{letter}"));

    /// <summary>An index goes with any column that it carries along, and a rule about other columns would go with it.</summary>
    private string RequireNotIncluded(DropColumn drop) =>
        $"SELECT indexrelid::regclass::text INTO item FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attname = {sql.Literal(drop.Column)} "
        + $"WHERE indrelid = {Oid(drop.Table)} AND indisunique AND array_position(indkey::int2[], attnum) >= indnkeyatts; "
        + "IF item IS NOT NULL THEN RAISE EXCEPTION USING MESSAGE = 'the unique index ' || item || ' includes it, and would be dropped too. Replace that index in an earlier step'; END IF;";
}
