namespace CorrAdjustNet;

/// <summary>Which of the training data's features can be fitted.</summary>
internal static class FeatureFilters
{
    private const int FewestToNormalize = 10;

    /// <summary>The ids of the features that are too often missing, constant, or too rare.</summary>
    public static HashSet<string> ChooseDropped(
        FeatureMatrix data,
        Assay[] assays,
        Grouping groups,
        CorrAdjustOptions options,
        Reporter reporter
    )
    {
        HashSet<string> gappy = MissingValueRules.ChooseDropped(data, options, reporter);
        string[] belowCount = [.. assays.SelectMany(assay => BelowMinCount(data, assay, options)).Except(gappy)];
        double[] scratch = new double[data.SampleCount];
        string[] constant = [.. data.Features.Where((_, j) => IsConstant(j)).Except([.. gappy, .. belowCount])];
        if (constant.Length > 0 && options is { AsPublished: true, DropConstantFeatures: false })
        {
            throw new CorrAdjustException(
                $"{data.Origin}: {Wording.Count(constant.Length, "feature")} ({Wording.Few(constant, 5)}) "
                    + $"{(constant.Length == 1 ? "is" : "are")} constant, and so can have no correlations. "
                    + $"Pass {Option("DropConstantFeatures")} to leave such features out."
            );
        }

        if (belowCount.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"Left out {Wording.Count(belowCount.Length, "feature")} below a count of {options.MinCount} in most "
                    + $"samples: {Wording.Few(belowCount, 5)}."
            );
        }

        string[] rare =
        [
            .. assays
                .Where(assay =>
                    !options.AsPublished && !options.KeepRare && !(assay.Scaling.IsCounts && options.MinCount > 0)
                )
                .SelectMany(assay => Detection.HardlyMeasured(data.Values, assay, groups))
                .Select(j => data.Features[j])
                .Except([.. gappy, .. constant]),
        ];
        NoteUnusable(constant, rare, reporter);
        return [.. gappy, .. belowCount, .. constant, .. rare, .. FewTags(data, assays, reporter)];

        bool IsConstant(int feature) =>
            Gaps.Measured(data.Values[feature], scratch) is var measured
            && (measured.IsEmpty || !measured.ContainsAnyExcept(measured[0]));
    }

    /// <summary>A few hashtags or antibodies come with many 10x matrices, and are too few for size factors of their own.</summary>
    private static string[] FewTags(FeatureMatrix data, Assay[] assays, Reporter reporter)
    {
        Assay[] few = Array.FindAll(assays, assay =>
            assay is { Scaling.IsCounts: true, Features.Length: < FewestToNormalize }
            && assay.Type.EndsWith(" Capture", StringComparison.Ordinal)
        );
        foreach (Assay assay in few)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"Left out the type {Wording.Quote(assay.Type)} ({Wording.Few(assay.Features.Select(j => data.Features[j]))}). "
                    + $"Counts are normalised within each type, which takes {FewestToNormalize} features."
            );
        }

        return [.. few.SelectMany(assay => assay.Features).Select(j => data.Features[j])];
    }

    /// <summary>
    /// A misspelt type is a type of its own: it drops out of the pairs, and its counts are normalised against
    /// themselves.
    /// </summary>
    public static void CheckTypes(FeatureAnnotation features, Assay[] assays, bool asPublished, Reporter reporter)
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

        foreach (var (type, rows, scaling) in assays)
        {
            bool counts = scaling.IsCounts;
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

    private static IEnumerable<string> BelowMinCount(FeatureMatrix data, Assay assay, CorrAdjustOptions options)
    {
        if (options.MinCount == 0 || !assay.Scaling.IsCounts)
            return [];
        FeatureMatrix own = data.SelectFeatures(assay.Features);
        return own.Features.Except(own.FilterLowCounts(options.MinCount).Features);
    }

    private static void NoteUnusable(string[] constant, string[] rare, Reporter reporter)
    {
        List<string> kinds = [];
        if (constant.Length > 0)
            kinds.Add($"{Wording.Count(constant.Length, "constant feature")} ({Wording.Few(constant)})");
        if (rare.Length > 0)
        {
            kinds.Add(
                $"{Wording.Count(rare.Length, "hardly measured feature")} ({Wording.Few(rare)}; {Option("KeepRare")} keeps those)"
            );
        }

        if (kinds.Count > 0)
            reporter.Note($"Left out {Wording.Listed(kinds)}.");
    }
}
