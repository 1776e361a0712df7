namespace OrmGen.Generator.Diagnostics;

// The rules about declarations that work, but probably not as meant. They change nothing that is generated, so each can be configured.
internal static partial class Rules
{
    public static readonly DiagnosticDescriptor IncompleteJson = new(
        "OG0037",
        "JSON document does not come back whole",
        "'{0}' would not load as it was saved, because {1}. {2}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor GuessedAssociationKey = new(
        "OG0038",
        "Association key is a guess",
        "'{0}' uses {1}, {2}. Name the foreign key that you mean in the attribute.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnmarkedAssociation = new(
        "OG0039",
        "Member holds models but is not an association",
        "'{0}' holds '{1}' but is not an association, so it is neither saved nor loaded. "
            + "Make it a public property with {2} and a setter, which may be private, or mark it [NotMapped].",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor UnfilledColumn = new(
        "OG0040",
        "Nothing fills a generated column",
        "'{0}' is never written, and SyncAsync creates its column with nothing that fills it. "
            + "Give it a [Default], or remove [DatabaseGenerated] and assign it yourself.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true, customTags: WellKnownDiagnosticTags.CompilationEnd);

    public static readonly DiagnosticDescriptor KeyStoredDifferently = new(
        "OG0041",
        "Foreign key is stored unlike its key",
        "'{0}' is stored {1} and '{2}' is stored {3}, so '{4}' would not match their rows. Store both alike.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor PlaceholderAssociation = new(
        "OG0042",
        "Association starts with a placeholder",
        "'{0}' starts as a new '{1}', which looks loaded when it is not, and which a create can store as a blank row. "
            + "Leave it null, with = null! if its type is not nullable.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor LopsidedAccessors = new(
        "OG0043",
        "Property does not give back what it was given",
        "'{0}' would change each time it is loaded and saved, because {1}. {2}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor HiddenSetter = new(
        "OG0044",
        "Setter is hidden from other assemblies",
        "A model in another assembly cannot see the setter of '{0}', so it takes the property for computed and does not save it. "
            + "Make the setter protected, or mark the property [NotMapped].",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);

    public static readonly DiagnosticDescriptor IdleSetting = new(
        "OG0045",
        "Setting has no effect",
        "{0} has no effect on '{1}', because {2}. {3}.",
        Category, DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
