using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Postgres;

// Indexes and foreign keys that are dropped only to be added again keep the options that no step can say.
internal sealed partial class PostgresSteps
{
    /// <summary>The key columns of the index in <c>pg_index</c>.</summary>
    private const string KeyParts = "unnest(indkey::int2[], indoption::int2[], indcollation::oid[], indclass::oid[]) WITH ORDINALITY AS k (number, flags, coll, class, place) "
        + "LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = k.number JOIN pg_opclass o ON o.oid = k.class";

    private static string HoldingName(SetIndexAside aside) => SchemaNames.For("ormgen", [aside.Drop.Name], "kept", aside.Table.ToString());

    private string Setting(SetForeignKeyAside aside) => sql.Literal($"ormgen.{SchemaNames.For("kept", [], "key", $"{aside.Table} {aside.Drop.Target} {string.Join(' ', aside.Drop.Columns)}")}");

    /// <summary>An index with options stays under another name, and the server takes it through the steps in between.</summary>
    private string SetAside(SetIndexAside aside)
    {
        var index = aside.Add.Index;
        var hasOwnParts = $"EXISTS (SELECT FROM {KeyParts} WHERE k.flags NOT IN (0, 3) OR k.coll <> attcollation{(index.Method == IndexMethod.Prefix ? "" : " OR NOT opcdefault")})";
        var hasOptions = "indnatts > indnkeyatts OR indnullsnotdistinct OR indisclustered OR indisreplident OR reloptions IS NOT NULL OR reltablespace <> 0 OR relkind = 'I' "
            + "OR obj_description(c.oid, 'pg_class') IS NOT NULL OR EXISTS (SELECT FROM pg_constraint WHERE conindid = c.oid AND contype = 'u')"
            + (index.Sql is null ? $" OR {hasOwnParts}" : "");
        return Block($"{FindIndex(aside.Table, aside.Drop.Name, $" AND indisvalid AND NOT indisprimary AND NOT indisexclusion AND ({hasOptions})")} "
            + $"IF item IS NOT NULL THEN {RenameFound(HoldingName(aside))} ELSE {Drop(aside.Drop)} END IF;");
    }

    /// <summary>The index that was held takes the new one's place, unless the step asks for another kind of index.</summary>
    private string Remake(SetIndexAside aside)
    {
        var (table, index, held) = (aside.Add.Table, aside.Add.Index, HoldingName(aside));
        var create = string.Concat(schema.CreateIndex(aside.Add.Outline, index, "").Select(statement => $"EXECUTE {sql.Literal(statement)}; "));
        var method = index.Method switch { IndexMethod.Gin => "gin", IndexMethod.Gist => "gist", _ => "btree" };
        var parts = string.Join(", ", index.Columns.Select(part => sql.Literal($"{part.Column} {(part.Descending ? 1 : 0)}")));
        var isAlike = $" AND {(index.IsUnique ? "" : "NOT ")}indisunique AND indpred IS {(index.Where is null ? "" : "NOT ")}NULL AND relam = (SELECT oid FROM pg_am WHERE amname = '{method}')"
            + (index.Sql is null ? $" AND ARRAY(SELECT attname || ' ' || (k.flags & 1) FROM {KeyParts} ORDER BY k.place) = ARRAY[{parts}]" : "")
            + (index.Method == IndexMethod.Prefix ? $" AND EXISTS (SELECT FROM {KeyParts} WHERE opcname LIKE '%pattern_ops')" : "");
        var comparison = (index.Where ?? index.Sql) is null ? "" : $"{create}{RequireSameSql(aside)} {Drop(new(table, index.Name, IfExists: false))} {FindIndex(table, held)} ";
        return Block($"{FindIndex(table, held, isAlike)} IF item IS NOT NULL THEN {comparison}{RenameFound(index.Name)} "
            + $"ELSE {Drop(new(table, held, IfExists: true))} {(aside.Add.Concurrently ? "" : create)}END IF;");
    }

    /// <summary>Only the server can tell whether two spellings mean the same, and only by making both indexes.</summary>
    private string RequireSameSql(SetIndexAside aside)
    {
        var terms = aside.Add.Index.Sql is null ? "" : $", pg_get_expr(indexprs, indrelid), ARRAY(SELECT (k.number, k.flags, k.coll, k.class) FROM {KeyParts} ORDER BY k.place)";
        return $"IF (SELECT count(DISTINCT ROW(pg_get_expr(indpred, indrelid){terms})::text) FROM pg_index JOIN pg_class c ON c.oid = indexrelid "
            + $"WHERE indrelid = {Oid(aside.Add.Table)} AND relname IN ({sql.Literal(HoldingName(aside))}, {sql.Literal(aside.Add.Index.Name)})) > 1 THEN "
            + Raise($"it replaces index \"{aside.Drop.Name}\", which has other SQL, and options that would be lost. Drop that index and make the new one in Sql steps")
            + " END IF;";
    }

    /// <summary>A key cannot stay while its two ends have different types, so its row of the catalogue waits in a setting.</summary>
    private string SetAside(SetForeignKeyAside aside) => Block(
        "SELECT (to_jsonb(c) || jsonb_build_object('note', obj_description(c.oid, 'pg_constraint')))::text INTO item "
        + $"FROM pg_constraint c WHERE conrelid = {Oid(aside.Table)} AND {IsKey(aside.Drop)}; PERFORM set_config({Setting(aside)}, coalesce(item, ''), false);");

    private string Remake(SetForeignKeyAside aside)
    {
        var (table, key) = (aside.Add.Table, aside.Add.Key);
        var old = $"current_setting({Setting(aside)})::jsonb";
        string If(string field, string value, string text) => $"CASE {old} ->> '{field}' WHEN '{value}' THEN ' {text}' END";

        var written = schema.ForeignKey(key)[$"CONSTRAINT {Quote(key.Name)}".Length..];
        var (onDelete, onUpdate) = (written.LastIndexOf(" ON DELETE ", StringComparison.Ordinal), written.LastIndexOf(" ON UPDATE ", StringComparison.Ordinal));
        var name = aside.MayKeepName ? $"coalesce(nullif({old} ->> 'conname', {sql.Literal(aside.DefaultName)}), {sql.Literal(key.Name)})" : sql.Literal(key.Name);
        var cleared = key.OnDelete is not (ReferentialAction.SetNull or ReferentialAction.SetDefault) ? "NULL"
            : $"(SELECT ' (' || string_agg(quote_ident(attname), ', ' ORDER BY attnum) || ')' FROM pg_attribute WHERE attrelid = {Oid(table)} AND {old} -> 'confdelsetcols' @> to_jsonb(attnum))";
        string[] statement =
        [
            sql.Literal($"{Alter(table)} ADD CONSTRAINT "), "item", sql.Literal(written[..onDelete]), If("confmatchtype", "f", "MATCH FULL"), sql.Literal(written[onDelete..onUpdate]),
            cleared, sql.Literal(written[onUpdate..]), If("conenforced", "false", "NOT ENFORCED"), If("convalidated", "false", "NOT VALID"),
        ];
        return Block($"item := quote_ident({name}); EXECUTE concat({string.Join(", ", statement)}); "
            + $"EXECUTE 'COMMENT ON CONSTRAINT ' || item || {sql.Literal($" ON {Name(table)} IS ")} || quote_nullable({old} ->> 'note'); PERFORM set_config({Setting(aside)}, '', false);");
    }
}
