using OrmGen;

namespace WebApi.Migrations;

[Migration(typeof(BlogDb), "20261220041939_Initial")]
internal sealed class Initial : Migration
{
    protected override void Up(SchemaBuilder schema)
    {
        schema.CreateTable("posts", table => table
            .Column("id", ColumnType.Int32.Identity())
            .Column("tenant", ColumnType.Varchar(40))
            .Column("created_at", ColumnType.Instant)
            .Column("slug", ColumnType.Varchar(80))
            .Column("title", ColumnType.Varchar(200))
            .Column("rank", ColumnType.Int32)
            .Column("tags", ColumnType.ArrayOf(ColumnType.Text))
            .Column("version", ColumnType.Int32)
            .Column("deleted_at", ColumnType.Instant.Nullable()));
        schema.AddIndex("posts", ["tenant", "slug"], unique: true, where: "deleted_at IS NULL");
        schema.AddIndex("posts", ["tenant", "id"]);
        schema.AddIndex("posts", ["tenant", "rank", "id"], descending: ["rank"]);

        schema.CreateTable("comments", table => table
            .Column("id", ColumnType.Int32.Identity())
            .Column("tenant", ColumnType.Varchar(40))
            .Column("created_at", ColumnType.Instant)
            .Column("post_id", ColumnType.Int32)
            .Column("text", ColumnType.Varchar(2000))
            .ForeignKey(["post_id"], "posts", ["id"], onDelete: ReferentialAction.Cascade, onUpdate: ReferentialAction.Cascade));
        schema.AddIndex("comments", ["post_id"]);
    }

    protected override void Down(SchemaBuilder schema)
    {
        schema.DropTable("comments", allowDataLoss: true);
        schema.DropTable("posts", allowDataLoss: true);
    }
}
