using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Declarations;

[Database(typeof(Member))]
public sealed partial class MembersDb;

[Model]
[Unique(Sql = "lower(\"Email\") -- whatever the case", Name = "one_address")]
[Unique(Sql = "\"Row\" * 100 + \"Seat\" DESC NULLS LAST,\r\n coalesce(\"Hall\", 'a,b') || '--' text_pattern_ops", Where = "\"Row\" > 0 -- seated")]
[Unique(Sql = "\"Badge\" DESC NULLS FIRST", Name = "one_badge")]
[Index(Sql = "CASE WHEN \"Row\" > 5 THEN 1 ELSE 0 END, \"Hall\" IS NULL, NOT \"IsGuest\", (\"Seat\"), \"Row\" IN (1, 2)")]
[Index(Sql = "to_tsvector('simple', \"Email\")", Method = IndexMethod.Gin)]
[Check("seat_exists", "\"Seat\" >= 0 -- the first is 0")]
public partial class Member
{
    public int Id { get; set; }
    public required string Email { get; set; }
    public int Row { get; set; }
    public int Seat { get; set; }
    public string? Hall { get; set; }
    public bool IsGuest { get; set; }
    public int? Badge { get; set; }
    [Unique(Where = "\"Card\" > 0 -- issued")] public int Card { get; set; }
    [Default(Sql = "7 -- a week")] public int? Days { get; set; }
}

[Database(typeof(Document))]
public sealed partial class DocumentsDb;

[Model]
[Unique(Sql = "\"Data\"->>'key' DESC, \"Path\" COLLATE \"C\" NULLS FIRST, \"Size\"::double precision", Name = "one_key")]
[Index(Sql = "\"Data\" jsonb_path_ops", Method = IndexMethod.Gin)]
[Index(Sql = "lower(\"Path\")", Method = IndexMethod.Prefix)]
public partial class Document
{
    public int Id { get; set; }
    public int Size { get; set; }
    public System.Text.Json.JsonElement? Data { get; set; }
    [Index(Method = IndexMethod.Prefix)] public required string Path { get; set; }
}

[Database(typeof(Ticket))]
public sealed partial class TicketsDb;

[Model, Check("is_priced", "\"Price\" > 0")]
public partial class Ticket
{
    public int Id { get; set; }
    [Unique] public required string Code { get; set; }
    [Index(Where = "\"Price\" > 1\nAND \"Price\" < 9")] public int Price { get; set; }
}

[Database(typeof(Login))]
public sealed partial class LoginsDb;

[Model, Table("logins", Schema = "staff"), Unique(Sql = "LOWER(\"name\")", Where = "name != 'guest'", Name = "one_name")]
public partial class Login
{
    [Column("name")] public required string Name { get; set; }
}

[Database(typeof(Typo))]
public sealed partial class TyposDb;

[Model, Unique(Sql = "lower(\"Nmae\")")]
public partial class Typo
{
    public required string Name { get; set; }
}

[Database(typeof(WindowsTicket))]
public sealed partial class WindowsTicketsDb;

[Model, Table("Tickets")]
public partial class WindowsTicket
{
    public int Id { get; set; }
    [Unique] public required string Code { get; set; }
    [Index(Where = "\"Price\" > 1\r\nAND \"Price\" < 9")] public int Price { get; set; }
}
