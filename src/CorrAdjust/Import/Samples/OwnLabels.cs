namespace CorrAdjustNet;

/// <summary>What a table says of its own samples, beside a sample annotation. DepMap's tables have several runs of one model.</summary>
internal static class OwnLabels
{
    /// <summary>Chooses rows by the columns that only the data has, and names them by the column that the annotation knows.</summary>
    public static (FeatureMatrix Data, SampleAnnotation Samples) Apply(
        FeatureMatrix data,
        SampleAnnotation sheet,
        Reporter reporter
    )
    {
        MatrixOrigin origin = MatrixOrigin.Of(data);
        TextColumn[] labels = sheet.IsOfData ? [] : origin.Describe(data.Samples)[1..];
        if (labels.Length == 0)
            return (data, sheet);

        var byData = sheet.Choice.Wanted.ToLookup(wanted =>
            !sheet.HasColumn(wanted.Column)
            && SampleVariable.IsAmong(wanted.Column, [.. labels.Select(label => label.Heading)])
        );
        var choice = new SampleChoice { Wanted = [.. byData[true]] };
        data = choice.Apply(data, SampleAnnotation.FromData().WithLabels(data, labels)!, [], [], reporter);
        sheet = sheet.Choosing(sheet.Choice with { Wanted = [.. byData[false]] });

        TextColumn best = origin.Describe(data.Samples)[1..].MaxBy(label => sheet.CountKnown(label.Texts))!;
        int known = sheet.CountKnown(best.Texts);
        if (sheet.CountKnown(data.Samples) > 0 || 2 * known <= data.SampleCount)
            return (data, sheet);
        if (best.Texts.CountBy(id => id).FirstOrDefault(each => each.Value > 1).Key is { } repeated)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has several samples with {Wording.Quote(repeated)} under {Wording.Quote(best.Heading)}, by which it joins {sheet.Origin}. "
                    + $"Keep one of each ({Option("Keeping")}), by one of {Wording.Few(labels.Select(label => label.Heading), 12)}."
            );
        }

        reporter.Note($"{data.Origin} is joined to {sheet.Origin} by its column {Wording.Quote(best.Heading)}.");
        return (
            new FeatureMatrix(new Ids(best.Texts, data.Origin.Label), data.Features, data.Values, data.Origin),
            sheet
        );
    }
}
