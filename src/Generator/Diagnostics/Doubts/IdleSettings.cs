using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Finds settings that are accepted and then overruled.</summary>
internal static class IdleSettings
{
    public static void Check(Doubts doubts)
    {
        var model = doubts.Table.Symbol;

        // The join model of a many-to-many may keep a constraint, which then takes these rules.
        foreach (var association in doubts.Spec.Associations.Where(association => association is { Constraint: false, Through: null }))
        {
            var setting = association.OnDelete is not (null or "Default" or "NoAction") && !association.CascadesHooks ? "OnDelete"
                : association.OnUpdate is not (null or "Default" or "NoAction") ? "OnUpdate"
                : null;
            if (setting is not null)
            {
                var property = doubts.Table.Property(association.Property);
                doubts.Report(
                    Rules.IdleSetting, doubts.PlaceOf(AssociationParser.KindsOf(property).First().Attribute), setting, property.Description,
                    "Constraint = false leaves out the foreign key that would act on it", "Remove one of the two");
            }
        }

        var plainBases = model.BaseType.AndBaseTypes().TakeWhile(level => !level.Has(AttributeNames.Model));
        if (!model.Has(AttributeNames.Table) && plainBases.FirstOrDefault(level => level.Has(AttributeNames.Table)) is { } named
            && (named.Find(AttributeNames.Table).Argument().Text() != doubts.Spec.Table || named.Find(AttributeNames.Table).Argument("Schema") is not null))
        {
            doubts.Report(Rules.IdleSetting, at: null, $"[Table] of '{named.Name}'", model.Name, "it is not inherited", "Put [Table] on the model");
        }
    }
}
