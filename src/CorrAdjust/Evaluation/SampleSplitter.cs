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
        int fewestSubjects = set.Design.Repeats is { } subjects
            ? set.Groups.Rows.Min(rows => subjects.Select(rows).Count)
            : int.MaxValue;
        if (fewestSubjects < DataChecks.FewestSamples)
        {
            return Invariant(
                $"Splits need at least {DataChecks.FewestSamples} subjects in each group, but one has {fewestSubjects}."
            );
        }

        int fewest = set.Groups.Rows.Min(rows => rows.Length);
        return fewest < Needed
            ? Invariant($"Splits need at least {Needed} samples in each group, but one has {fewest}.")
            : null;
    }

    /// <summary>
    /// Subjects are dealt out whole and in turn, after sorting by group and covariate level, so that both halves see each.
    /// </summary>
    public static SampleSplit Halve(TrainingSet set, int seed, int repeat)
    {
        var random = SeededRandom.For(seed, RandomPurpose.SampleSplit, repeat);
        Columns indicators = set.Design.KeepingCovariates(covariate => covariate.Levels is not null).CovariateTerms();
        List<int> fitted = [];
        List<int> heldOut = [];
        int[][] subjects = set.Design.Repeats?.Rows
            ?? [.. set.Groups.Rows.SelectMany(rows => rows.Select(row => new[] { row }))];
        foreach (
            var alike in subjects.GroupBy(rows =>
                string.Join(' ', rows.Select(row => set.Groups.GroupOf[row]).Distinct().Order())
            )
        )
        {
            int[][] shuffled = [.. alike];
            random.Shuffle(shuffled.AsSpan());
            foreach (var (turn, rows) in shuffled.OrderBy(rows => LevelsOf(rows[0]), StringComparer.Ordinal).Index())
                (turn % 2 == 0 ? fitted : heldOut).AddRange(rows);
        }

        foreach (var (covariate, values) in set.Design.Covariates.Zip(set.Design.CovariateValues))
            KeepUsable(covariate, values, set.Design.Repeats, fitted, heldOut);
        foreach (var (group, rows) in set.Groups.Names.Zip(set.Groups.Rows))
        {
            if (rows.Intersect(heldOut).Count() >= DataChecks.FewestSamples)
                continue;
            throw new CorrAdjustException(
                $"there are so few subjects, or so many rare levels of the covariates, that fewer than "
                    + $"{DataChecks.FewestSamples} samples of {Wording.Quote(group)} can be held out. Merge any rare levels."
            );
        }

        return new SampleSplit([.. fitted.Order()], [.. heldOut.Order()]);

        string LevelsOf(int row) =>
            string.Concat(Enumerable.Range(0, indicators.Count).Select(term => indicators[term][row] > 0 ? '1' : '0'));
    }

    /// <summary>
    /// A held-out sample can be cleaned only if the fit has seen its level, so a rare level's first sample is fitted.
    /// </summary>
    private static void KeepUsable(
        Covariate covariate,
        double[] values,
        Grouping? subjects,
        List<int> fitted,
        List<int> heldOut
    )
    {
        HashSet<double> seen = [.. fitted.Select(row => values[row])];
        foreach (int row in heldOut.ToArray())
        {
            // A number need only vary.
            bool isUsable = seen.Contains(values[row]) || (covariate.Levels is null && seen.Count > 1);
            if (isUsable)
                continue;
            int[] whole = subjects?.Rows[subjects.GroupOf[row]] ?? [row];
            seen.UnionWith(whole.Select(each => values[each]));
            heldOut.RemoveAll(whole.Contains);
            fitted.AddRange(whole);
        }
    }
}
