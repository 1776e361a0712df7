namespace OrmGen.Tests.Differential;

/// <summary>Random rows for every table.</summary>
internal static class DataSet
{
    public const int Samples = 12;

    private const int Labels = 5;

    public static async Task ReplaceAsync(DifferentialDb db, Dice dice)
    {
        await db.SampleLabels.All().DeleteAsync();
        await db.Remarks.All().DeleteAsync();
        await db.Labels.All().DeleteAsync();
        await db.Samples.All().DeleteAsync();

        // The two ways to insert write values through different code.
        var samples = Enumerable.Range(1, Samples).Select(id => NewSample(id, dice)).ToList();
        await db.Samples.CreateAsync(samples[0]);
        await db.Samples.BulkCreateAsync(samples[1..], returnKeys: dice.OneIn(2));
        await db.Labels.BulkCreateAsync([.. Enumerable.Range(1, Labels).Select(id => Fill(new Label { Id = id }, dice))]);
        await db.Remarks.BulkCreateAsync([.. samples.Where(_ => dice.OneIn(2)).Select(sample => Fill(new Remark { Id = 100 - sample.Id, SampleId = sample.Id }, dice))]);
        await db.SampleLabels.BulkCreateAsync(
            [.. samples.SelectMany(sample => Enumerable.Range(1, Labels).Where(_ => dice.OneIn(3)).Select(label => new SampleLabel { SampleId = sample.Id, LabelId = label }))]);
    }

    private static Sample NewSample(int id, Dice dice)
    {
        var sample = Fill(new Sample { Id = id }, dice);
        sample.ParentId = id == 1 || dice.OneIn(5) ? null : 1 + dice.Below(Math.Min(id - 1, 4));
        sample.Money %= 1_000_000_000;
        sample.Name = sample.Name is { Length: > 50 } ? null : sample.Name;
        sample.Profile = NewProfile(dice);
        return sample;
    }

    private static Profile? NewProfile(Dice dice, int levels = 2)
    {
        if (levels == 0 || dice.OneIn(5))
        {
            return null;
        }

        var profile = Fill(new Profile(), dice);
        profile.Real = profile.Real is { } real && double.IsFinite(real) ? real : null;
        profile.Rough = profile.Rough is { } rough && float.IsFinite(rough) ? rough : null;
        profile.Items = [.. dice.Some(3, () => Kinds.Of<long?>().Value(dice))];
        profile.Next = NewProfile(dice, levels - 1);
        return profile;
    }

    private static T Fill<T>(T row, Dice dice)
    {
        foreach (var property in typeof(T).GetProperties().OrderBy(property => property.Name, StringComparer.Ordinal))
        {
            if (Kinds.Find(property.PropertyType) is { } kind)
            {
                property.SetValue(row, kind.AnyValue(dice));
            }
        }

        return row;
    }
}
