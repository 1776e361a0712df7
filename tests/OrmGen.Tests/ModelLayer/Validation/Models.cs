using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.ModelLayer.Validation;

[Model]
public partial class Member : IValidatableObject
{
    public int Id { get; set; }

    [Required(ErrorMessage = "Tell us your {0}."), MaxLength(5), Display(Name = "nickname"), Unique]
    public string Name { get; set; } = "ann";

    [EmailAddress]
    public string? Email { get; set; }

    [Range(0, 150)]
    public int Age { get; set; }

    [Even]
    public int Shoes { get; set; }

    [AllowedValues("red", "blue")]
    public string? Team { get; set; }

    public string Bio { get; set; } = "";

    [Precision(4, 2)]
    public decimal Height { get; set; }

    [NotTaken]
    public string? Handle { get; set; }

    [NotMapped, MinLength(3)]
    public string? Password { get; set; }

    [NotMapped, Compare(nameof(Password))]
    public string? PasswordAgain { get; set; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Bio.Length > 0 && Age == 0)
        {
            yield return new("Only somebody with an age has a story.");
        }
    }
}

public sealed class EvenAttribute() : ValidationAttribute("{0} come in pairs.")
{
    public override bool IsValid(object? value) => value is int number && number % 2 == 0;
}

public sealed class NotTakenAttribute : ValidationAttribute
{
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) =>
        validationContext.GetService(typeof(string[])) is string[] taken && taken.Contains(value) ? new($"{validationContext.MemberName} is taken.") : null;
}

/// <summary>One property for each of Sequelize's validators that the types do not already cover.</summary>
[Model]
public partial class Form
{
    public int Id { get; set; }

    [RegularExpression("^[a-z]+$")] public string? Is { get; set; }

    [NotMatching("spam")] public string? Not { get; set; }

    [Url] public string? Link { get; set; }

    [IpAddress] public string? Ip { get; set; }

    [IpAddress(Version = 4)] public string? Ip4 { get; set; }

    [IpAddress(Version = 6)] public string? Ip6 { get; set; }

    [CreditCard] public string? Card { get; set; }

    [Length(2, 3)] public string? Len { get; set; }

    [DeniedValues("root")] public string? NotIn { get; set; }

    [DateRange(After = "2020-01-01", Before = "2021-01-01")] public DateOnly? Day { get; set; }

    [MinLength(1), MaxLength(2)] public int[]? Items { get; set; }
}

/// <summary>Accessors with logic, a computed property and a virtual one.</summary>
[Model]
public partial class Person
{
    public int Id { get; set; }

    public required string First { get; set => field = value.Trim(); }

    public required string Last { get; set; }

    public string Initials => $"{First[0]}{Last[0]}";

    [NotMapped]
    public string Full
    {
        get => $"{First} {Last}";
        set => (First, Last) = (value.Split(' ')[0], value.Split(' ')[1]);
    }
}

[Database(typeof(Member), typeof(Form), typeof(Person))]
public sealed partial class ClubDb;
