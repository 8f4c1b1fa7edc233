namespace CorrAdjustNet;

/// <summary>Reads the sample annotation's further columns as variables to test.</summary>
internal static class TraitImport
{
    public static Trait[] Of(FeatureMatrix data, SampleAnnotation? samples, IReadOnlyList<string> categorical)
    {
        foreach (string name in categorical)
        {
            if (samples is null)
            {
                throw new CorrAdjustException(
                    $"The categorical column {Wording.Quote(name)} needs a sample annotation ({Option("Samples")})."
                );
            }

            samples.Table.Require(name);
        }
        if (samples is null)
            return [];

        int[] rows = samples.RowsOf(data);
        List<Trait> traits = [];
        foreach (string name in samples.ExtraColumns.Keys)
        {
            var variable = new SampleVariable(samples, samples.Table.Require(name), rows);
            if (variable.IsDisputed || variable.Ambiguous >= 0)
                continue;
            string?[] labels = Array.ConvertAll(variable.Texts, text => NumberReader.IsMissing(text) ? null : text);
            traits.Add(
                new Trait(name, labels, variable.IsNumeric && !variable.IsAmong(categorical) ? variable.Numbers : null)
            );
        }
        return [.. traits];
    }
}
