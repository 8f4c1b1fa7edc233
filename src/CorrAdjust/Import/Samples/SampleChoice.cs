namespace CorrAdjustNet;

/// <summary>Which of the data's samples a job uses, going by their annotation.</summary>
internal sealed record SampleChoice
{
    /// <summary>A sample must have one of the values in each of these columns.</summary>
    public IReadOnlyList<(string Column, string[] Values)> Wanted { get; init; } = [];

    public bool DropsIncomplete { get; init; }

    public FeatureMatrix Apply(
        FeatureMatrix data,
        SampleAnnotation samples,
        IEnumerable<string> covariates,
        IReadOnlyList<string> categorical,
        Reporter reporter
    )
    {
        if (DropsIncomplete)
        {
            IReadOnlyList<string> ids = SamplePaths.Resolve(data.Samples, samples.Table.Ids);
            data = Keep(data, i => samples.Table.Ids.Has(ids[i]), $"without a row in {samples.Table.Origin}", reporter);
        }

        foreach (var (column, pieces) in Wanted)
        {
            string[] texts = TextsOf(column);
            string[] values = Spellings.Rejoined(pieces, texts);
            if (values.Except(samples.Table[samples.Table.Require(column)]).FirstOrDefault() is { } absent)
            {
                throw new CorrAdjustException(
                    $"{samples.Table.Origin}: no sample has {Wording.Quote(absent)} under "
                        + $"{Wording.Quote(column)}. Keep some of {Wording.Few(texts.Distinct(), 12)}."
                );
            }
            data = Keep(
                data,
                i => values.Contains(texts[i]),
                $"whose {Wording.Quote(column)} is not {Wording.Few(values, 8)}",
                reporter
            );
        }

        IEnumerable<string> needed = samples.GroupHeadingUsed is { } group ? covariates.Prepend(group) : covariates;
        foreach (string column in DropsIncomplete ? needed : [])
        {
            bool takesWords = SampleVariable.IsAmong(column, categorical);
            string[] texts = new SampleVariable(
                samples,
                samples.Table.Require(column),
                samples.RowsOf(data),
                takesWords
            ).Texts;
            data = Keep(data, i => texts[i].Length > 0, $"without a value of {Wording.Quote(column)}", reporter);
        }

        return data;

        string[] TextsOf(string column) => samples.Table.Agreed(samples.Table.Require(column), samples.RowsOf(data));
    }

    private static FeatureMatrix Keep(FeatureMatrix data, Func<int, bool> isKept, string others, Reporter reporter)
    {
        int[] kept = [.. Enumerable.Range(0, data.SampleCount).Where(isKept)];
        if (kept.Length == data.SampleCount)
            return data;
        if (kept.Length == 0)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has only samples {others}. Check the ids and the annotation."
            );
        }
        string[] dropped = [.. data.Samples.Where((_, i) => !isKept(i))];
        reporter.Note($"Left out {Wording.Count(dropped.Length, "sample")} {others}: {Wording.Few(dropped, 5)}.");
        return data.SelectSamples(kept);
    }
}
