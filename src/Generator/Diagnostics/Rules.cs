namespace OrmGen.Generator.Diagnostics;

/// <summary>The catalogue of diagnostics. An id never changes its meaning, and each has a section in docs/diagnostics.md.</summary>
internal static partial class Rules
{
    private const string Category = "OrmGen";

    // What a rule rejects is left out of the generated code, so silencing the rule would silently lose data.
    private const string Mandatory = WellKnownDiagnosticTags.NotConfigurable;

    public static readonly DiagnosticDescriptor NotPartial = new(
        "OG0001",
        "Type is not partial",
        "OrmGen adds generated code to '{0}', so '{1}' must be partial. Add the partial modifier.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor UnusableType = new(
        "OG0002",
        "Type cannot take generated code",
        "'{0}' cannot be a {1} because it {2}. {3}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor NoUsableConstructor = new(
        "OG0003",
        "No usable constructor",
        "OrmGen cannot create a '{0}': constructor parameter '{1}' matches no property by name and type. Rename it, or add a parameterless constructor, which may be private.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor UnsupportedType = new(
        "OG0004",
        "Property type cannot be stored",
        "'{0}' has type '{1}', which no column can hold. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor NoColumns = new(
        "OG0005",
        "Nothing to map",
        "'{0}' has nothing to read from the database. Give it a public property with a setter.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidKey = new(
        "OG0006",
        "Invalid key",
        "'{0}' cannot be a key because it {1}. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor DuplicateColumn = new(
        "OG0007",
        "Duplicate column name",
        "'{0}' and '{1}' both map to column \"{2}\", ignoring case. Rename one with [Column], or mark it [NotMapped].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidStoredName = new(
        "OG0008",
        "Name cannot be stored",
        "The {0} name \"{1}\" of '{2}' must be 1 to 63 bytes of UTF-8 with no NUL, to fit PostgreSQL. Give another with {3}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor NameTaken = new(
        "OG0009",
        "Generated name is taken",
        "OrmGen needs the name '{0}' for '{1}', but it is taken. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor MisplacedAttribute = new(
        "OG0010",
        "Attribute does not apply",
        "[{0}] does not apply to '{1}': {2}. Remove the attribute or change the property.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidAttributeValue = new(
        "OG0011",
        "Invalid attribute value",
        "[{0}] on '{1}' is invalid. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidConverter = new(
        "OG0012",
        "Invalid converter",
        "'{0}' cannot convert '{1}'. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidDefault = new(
        "OG0013",
        "Invalid default",
        "[Default] on '{0}' is invalid. {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidIndex = new(
        "OG0014",
        "Invalid index",
        "[{0}] on '{1}' is invalid. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor JsonNeedsContext = new(
        "OG0015",
        "JSON is not safe for Native AOT",
        "[Json] on '{0}' serializes by reflection, which Native AOT does not have. Name a JsonSerializerContext: [Json(typeof(MyContext))].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidJsonContext = new(
        "OG0016",
        "Invalid serializer context",
        "'{0}' cannot serialize '{1}'. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor UnhonouredAttribute = new(
        "OG0017",
        "Attribute is not honoured",
        "OrmGen does not honour [{0}] on '{1}'. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor NotAModel = new(
        "OG0018",
        "Type is not a model",
        "'{0}' refers to '{1}', which is not a model. Mark it [Model], in a project that references OrmGen.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidAssociation = new(
        "OG0019",
        "Invalid association property",
        "'{0}' cannot be an association. {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor MissingAssociationKey = new(
        "OG0020",
        "Association key not found",
        "'{0}' needs {1}. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor AmbiguousAssociationKey = new(
        "OG0021",
        "Association key is ambiguous",
        "'{0}' could use any of {1}. Name the foreign key: {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor MismatchedAssociationKey = new(
        "OG0022",
        "Association keys do not match",
        "'{0}' matches {1} to {2}. Give both sides the same types in the same order.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor NonUniqueReferencedKey = new(
        "OG0023",
        "Referenced key is not unique",
        "'{0}' refers to {1}, which is not unique. Mark it [Unique], or refer to the key.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor SetNullOnRequiredKey = new(
        "OG0024",
        "SetNull on a key that cannot be null",
        "'{0}' asks for SetNull, but '{1}' cannot be null. Make it nullable, or choose another action.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor DuplicateTable = new(
        "OG0025",
        "Duplicate table name",
        "'{0}' and '{1}' both map to table \"{2}\" of '{3}', ignoring case. Rename one with [Table].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor ModelMissingFromDatabase = new(
        "OG0026",
        "Associated model is not in the database",
        "'{0}' needs '{1}', which is not in '{2}'. List it in [Database].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidProjection = new(
        "OG0027",
        "Projection does not match its model",
        "'{0}' {1}. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor UnreadableRow = new(
        "OG0028",
        "Raw query cannot return this type",
        "A raw query cannot return '{0}': {1}. Use a model, a [Projection], a column type or a tuple of column types.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvisibleProperty = new(
        "OG0029",
        "Property comes from another generator",
        "'{0}' or its type is written by another source generator, whose output OrmGen cannot see. Declare it in your own code, or mark it [NotMapped].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidScope = new(
        "OG0030",
        "Invalid scope",
        "'{0}' cannot be a scope. {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidHook = new(
        "OG0031",
        "Invalid hook",
        "'{0}' cannot be a hook. {1}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor HiddenFromModels = new(
        "OG0032",
        "Hook or scope cannot be inherited",
        "[{0}] on '{1}' is not in a model, and a model that inherits it could not call it. Make it protected or public.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor HiddenFromSerializer = new(
        "OG0033",
        "Serializer context cannot see a projection's members",
        "'{0}' would serialize '{1}' without {2}, because one source generator cannot see what another writes. Declare these properties in '{1}'.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor MissingKey = new(
        "OG0034",
        "Model needs a key",
        "{0} on '{1}' works on one row at a time, which needs a key on '{2}'. Give that model an Id or [Key] property.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvisibleRawQuery = new(
        "OG0035",
        "Raw query comes from another generator",
        "There is no reader for '{0}', because OrmGen cannot see a call in a Razor file or in another generator's output. Move the call to a .cs file.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor MaybeComputed = new(
        "OG0036",
        "Property may be stored or computed",
        "'{0}' gives its own field a value, so it could be a column or a computed property. Mark it [Column] or [NotMapped].",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor StoredNameNotUsed = new(
        "OG0046",
        "Stored names would not be used",
        "'{0}' stores '{1}' as a number, so [StoredName] on its members would have no effect. Put [ByName] on the enum or the property.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor InvalidMigration = new(
        "OG0200",
        "Migration would never run",
        "Migration '{0}' would never run because {1}. {2}.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor DuplicateMigration = new(
        "OG0201",
        "Two migrations have one name",
        "'{0}' and '{1}' are both named \"{2}\", so the history could not tell them apart. Rename the one that no database has had yet.",
        Category, DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: Mandatory);

    public static readonly DiagnosticDescriptor ModelDrift = new(
        "OG0202",
        "Model has a change that no migration covers",
        "'{0}' has a change that no migration covers: {1}. Run 'dotnet ormgen migrations add NAME'.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnreadableSnapshot = new(
        "OG0203",
        "Snapshot cannot be read",
        "The models of '{0}' cannot be compared with {1}. {2}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
