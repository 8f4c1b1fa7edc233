namespace CorrAdjustNet;

/// <summary>Rows to fit on, and rows that the fit does not see.</summary>
internal sealed record SampleSplit(int[] Fitted, int[] HeldOut);

/// <summary>Splits each group of the training samples in half, at random.</summary>
internal static class SampleSplitter
{
    /// <summary>Null if the samples can be split.</summary>
    public static string? Obstacle(TrainingSet set)
    {
        const int Needed = 2 * DataChecks.FewestSamples;
        int fewest = set.Groups.Rows.Min(rows => rows.Length);
        return fewest < Needed
            ? Invariant($"Splits need at least {Needed} samples in each group, but one has {fewest}.")
            : null;
    }

    /// <summary>
    /// Samples are dealt out in turn after sorting by covariate level, so that both halves see each level.
    /// </summary>
    public static SampleSplit Halve(TrainingSet set, int seed, int repeat)
    {
        var random = SeededRandom.For(seed, RandomPurpose.SampleSplit, repeat);
        Covariate[] categories = Array.FindAll(set.Covariates, covariate => covariate.Levels is not null);
        Columns indicators = CovariateDesign.Encode(categories, set.Data, set.Samples);
        List<int> fitted = [];
        List<int> heldOut = [];
        foreach (int[] rows in set.Groups.Rows)
        {
            int[] shuffled = [.. rows];
            random.Shuffle(shuffled.AsSpan());
            foreach (var (turn, row) in shuffled.OrderBy(LevelsOf, StringComparer.Ordinal).Index())
                (turn % 2 == 0 ? fitted : heldOut).Add(row);
        }

        return new SampleSplit([.. fitted.Order()], [.. heldOut.Order()]);

        string LevelsOf(int row) =>
            string.Concat(Enumerable.Range(0, indicators.Count).Select(term => indicators[term][row] > 0 ? '1' : '0'));
    }
}
