using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.Associations;

[Database(typeof(Team), typeof(Player), typeof(Venue), typeof(Booking), typeof(Seat), typeof(Ticket), typeof(Pass), typeof(Rival))]
public sealed partial class RulesDb;

[Model]
public partial class Team
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public int? CaptainId { get; set; }
    [BelongsTo] public Player? Captain { get; set; }
}

[Model]
public partial class Player
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public int TeamId { get; set; }
    [BelongsTo] public Team? Team { get; set; }
    [BelongsToMany(typeof(Pass))] public List<Venue>? Venues { get; set; }
}

[Model]
public partial class Venue
{
    public int Id { get; set; }
    public string Name { get; set; } = "venue";
}

/// <summary>Has one foreign key for each option.</summary>
[Model]
public partial class Booking
{
    public int Id { get; set; }
    public int? CascadingId { get; set; }
    public int? RestrictedId { get; set; }
    [Default(1)] public int? DefaultedId { get; set; }
    public int? DeferredId { get; set; }
    public int? OnRequestId { get; set; }
    public int LooseId { get; set; }
    [BelongsTo(OnDelete = ReferentialAction.Cascade, OnUpdate = ReferentialAction.SetNull)] public Venue? Cascading { get; set; }
    [BelongsTo(OnDelete = ReferentialAction.Restrict, OnUpdate = ReferentialAction.Restrict)] public Venue? Restricted { get; set; }
    [BelongsTo(OnDelete = ReferentialAction.SetDefault)] public Venue? Defaulted { get; set; }
    [BelongsTo(Deferrable = Deferrable.InitiallyDeferred)] public Venue? Deferred { get; set; }
    [BelongsTo(Deferrable = Deferrable.InitiallyImmediate)] public Venue? OnRequest { get; set; }
    [BelongsTo(Constraint = false)] public Venue? Loose { get; set; }
}

[Model]
public partial class Seat
{
    [Key] public int Hall { get; set; }
    [Key] public int Number { get; set; }
    [HasMany(nameof(Ticket.Hall), nameof(Ticket.SeatNumber))] public List<Ticket>? Tickets { get; set; }
}

/// <summary>Its seat is optional although part of the foreign key is not nullable.</summary>
[Model]
public partial class Ticket
{
    public int Id { get; set; }
    public int Hall { get; set; }
    public int? SeatNumber { get; set; }
}

/// <summary>A join model with a unique column besides the pair.</summary>
[Model]
public partial class Pass
{
    [Key] public int PlayerId { get; set; }
    [Key] public int VenueId { get; set; }
    [Unique] public int Serial { get; set; }
}

[Model]
public partial class Rival
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public int OtherId { get; set; }
    [BelongsTo(Deferrable = Deferrable.InitiallyDeferred)] public Rival? Other { get; set; }
}
