namespace CorrAdjustNet;

/// <summary>Which of the training data's features can be fitted.</summary>
internal static class FeatureFilters
{
    private const int FewestToNormalize = 10;

    /// <summary>
    /// The ids of the features that are too often missing, too rare or, if the options allow that, constant.
    /// </summary>
    public static HashSet<string> ChooseDropped(FeatureMatrix data, CorrAdjustOptions options, Reporter reporter)
    {
        HashSet<string> gappy = MissingValueRules.ChooseDropped(data, options, reporter);
        Ids abundant = options.MinCount > 0 ? data.FilterLowCounts(options.MinCount).Features : data.Features;
        string[] rare = [.. data.Features.Where(id => !abundant.Has(id) && !gappy.Contains(id))];
        double[] scratch = new double[data.SampleCount];
        string[] constant =
        [
            .. data.Features.Where((id, j) => abundant.Has(id) && !gappy.Contains(id) && IsConstant(j)),
        ];

        if (constant.Length > 0 && !options.DropConstantFeatures)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: {Wording.Count(constant.Length, "feature")} ({Wording.Few(constant, 5)}) "
                    + $"{(constant.Length == 1 ? "is" : "are")} constant, and so can have no correlations. "
                    + $"Pass {Option("DropConstantFeatures")} to leave such features out."
            );
        }

        if (rare.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"Left out {Wording.Count(rare.Length, "feature")} below a count of {options.MinCount} in most "
                    + $"samples: {Wording.Few(rare, 5)}."
            );
        }
        if (constant.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"Left out {Wording.Count(constant.Length, "constant feature")}: {Wording.Few(constant, 5)}."
            );
        }
        return [.. gappy, .. rare, .. constant];

        bool IsConstant(int feature) =>
            Gaps.Measured(data.Values[feature], scratch) is var measured
            && (measured.IsEmpty || !measured.ContainsAnyExcept(measured[0]));
    }

    /// <summary>
    /// A misspelt type is a type of its own: it drops out of the pairs, and its counts are normalised against
    /// themselves.
    /// </summary>
    public static void CheckTypes(FeatureAnnotation features, bool counts, bool asPublished, Reporter reporter)
    {
        Grouping types = Grouping.Of(features.Types);
        if (types.Count == 1)
            return;
        IEnumerable<string>? spellings = types
            .Names.GroupBy(Wording.Heading)
            .FirstOrDefault(alike => alike.Count() > 1);
        if (spellings is not null)
        {
            throw new CorrAdjustException(
                $"{features.Origin}: the feature types {Wording.Few(spellings)} differ only in case or "
                    + $"punctuation. Spell each type one way."
            );
        }

        foreach (var (type, rows) in types.Names.Zip(types.Rows))
        {
            if (rows.Length >= (counts ? FewestToNormalize : 2))
                continue;
            string members = Wording.Few(rows.Select(j => features.Ids[j]));
            string finding =
                $"{features.Origin}: the type {Wording.Quote(type)} has only "
                + $"{Wording.Count(rows.Length, "feature")} ({members})";
            if (counts && (rows.Length == 1 || !asPublished))
            {
                throw new CorrAdjustException(
                    $"{finding}. Counts are normalised within each type, which takes {FewestToNormalize} features. "
                        + $"Give them the type of their assay, or normalise the data yourself."
                );
            }
            string harm = counts ? ", too few for sound size factors" : "";
            reporter.Warn(
                WarningKind.RareFeatureType,
                $"{finding}{harm}. Check its spelling; a type should stand for an assay."
            );
        }
    }
}
