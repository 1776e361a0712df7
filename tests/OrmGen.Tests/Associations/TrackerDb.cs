using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.Associations;

[Database(typeof(Company), typeof(User), typeof(Profile), typeof(Project), typeof(WorkItem), typeof(Label), typeof(ProjectLabel), typeof(Follow))]
public sealed partial class TrackerDb;

[Model]
public partial class Company
{
    public int Id { get; set; }
    public required string Name { get; set; }
    [HasMany] public List<User>? Users { get; set; }
}

[Model]
public partial class User
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public int? Age { get; set; }
    public int? CompanyId { get; set; }
    public int? FriendId { get; set; }
    [BelongsTo] public Company? Company { get; set; }
    [BelongsTo] public User? Friend { get; set; }
    [HasOne] public Profile? Profile { get; set; }
    [HasMany] public List<User>? Admirers { get; set; }
    [HasMany(nameof(Project.OwnerId))] public List<Project>? Projects { get; set; }
    [HasMany] public List<WorkItem>? Assigned { get; set; }
    [BelongsToMany(typeof(Follow), ForeignKey = [nameof(Follow.FollowerId)], OtherKey = [nameof(Follow.FolloweeId)])] public List<User>? Follows { get; set; }
    [BelongsToMany(typeof(Follow), ForeignKey = [nameof(Follow.FolloweeId)], OtherKey = [nameof(Follow.FollowerId)])] public List<User>? Followers { get; set; }
}

/// <summary>Nothing keeps a user from having two.</summary>
[Model]
public partial class Profile
{
    public int Id { get; set; }
    public required string Bio { get; set; }
    public int? UserId { get; set; }
}

[Model]
public partial class Project
{
    public int Id { get; set; }
    [Unique] public required string Name { get; set; }
    public string State { get; set; } = "open";
    [Precision(10, 2)] public decimal Budget { get; set; }
    public int OwnerId { get; set; }
    public int? ReviewerId { get; set; }
    [BelongsTo] public User? Owner { get; set; }
    [BelongsTo] public User? Reviewer { get; set; }
    [HasMany] public List<WorkItem>? Tasks { get; set; }
    [BelongsToMany(typeof(ProjectLabel))] public List<Label>? Labels { get; set; }
    [HasMany] public List<ProjectLabel>? Links { get; set; }
}

[Model(Plural = "Tasks")]
public partial class WorkItem
{
    public int Id { get; set; }
    [Unique] public required string Title { get; set; }
    public string State { get; set; } = "open";
    public int? Estimate { get; set; }
    public int ProjectId { get; set; }
    public int? AssigneeId { get; set; }
    [BelongsTo] public Project? Project { get; set; }
    [BelongsTo] public User? Assignee { get; set; }
}

[Model]
public partial class Label
{
    public int Id { get; set; }
    [Unique] public required string Name { get; set; }
    [BelongsToMany(typeof(ProjectLabel))] public List<Project>? Projects { get; set; }
}

[Model]
public partial class ProjectLabel
{
    [Key] public int ProjectId { get; set; }
    [Key] public int LabelId { get; set; }
    public int Weight { get; set; }
    [BelongsTo] public Label? Label { get; set; }
}

/// <summary>A join model with a key of its own, so a pair can be linked twice.</summary>
[Model]
public partial class Follow
{
    public int Id { get; set; }
    public int FollowerId { get; set; }
    public int FolloweeId { get; set; }
}
