namespace CorrAdjustNet;

/// <summary>What a model is made from, before it sees data.</summary>
/// <param name="Features">Null if the data's ids are the names.</param>
/// <param name="Collections">At least one.</param>
/// <param name="Options">The settings.</param>
internal sealed record ModelSetup(
    FeatureAnnotation? Features,
    ReferenceCollection[] Collections,
    CorrAdjustOptions Options
);

/// <summary>Training data that has passed every quick check.</summary>
/// <param name="Data">In the order of the features.</param>
/// <param name="Features">The annotation's rows that are used, shuffled if the options ask.</param>
/// <param name="Samples">As given.</param>
/// <param name="Groups">Of the data's samples.</param>
/// <param name="Covariates">Perhaps none.</param>
/// <param name="Dropped">The ids of the data's features that the filters left out.</param>
internal sealed record TrainingSet(
    FeatureMatrix Data,
    FeatureAnnotation Features,
    SampleAnnotation? Samples,
    Grouping Groups,
    Covariate[] Covariates,
    string[] Dropped
)
{
    private const int FewestToNormalize = 10;

    public static TrainingSet Prepare(
        ModelSetup setup,
        FeatureMatrix given,
        SampleAnnotation? samples,
        FitOptions options,
        Reporter reporter
    )
    {
        FeatureMatrix data = setup.Features is { } annotation
            ? Orientation.Settle(given, annotation.Index, annotation.Origin.Label, reporter)
            : Orientation.Settle(
                given,
                new Ids(setup.Collections.SelectMany(collection => collection.Sets.Names).Distinct(), "the sets"),
                "the names in the gene sets",
                reporter
            );
        FeatureAnnotation features = setup.Features ?? new FeatureAnnotation(data.Features);
        int[] rows = features.Index.Locate(
            data.Features,
            "feature",
            data.Origin.Label,
            features.Origin.Label,
            "Add a row for each feature, or remove these from the data."
        );
        if (rows.Length < features.Count)
        {
            reporter.Note(
                $"{features.Origin} lists {Wording.Count(features.Count - rows.Length, "feature")} that the "
                    + $"data lacks: {Wording.Few(features.Ids.Where(id => !data.Features.Has(id)))}."
            );
        }
        Grouping groups = SampleAnnotation.GroupsOf(data, samples);
        for (int g = 0; g < groups.Count; g++)
            DataChecks.CheckGroupSize(groups.Names[g], groups.Rows[g].Length, reporter);
        if (samples is not null)
            reporter.Note(DescribeGroups(samples, groups));
        foreach (string name in options.Categorical)
        {
            _ = samples?.Table.Require(name)
                ?? throw new CorrAdjustException(
                    $"The categorical column {Wording.Quote(name)} needs a sample annotation (--samples)."
                );
        }
        Covariate[] covariates = CovariateDesign.Learn(
            data,
            samples,
            options.Covariates,
            options.Categorical,
            reporter
        );
        DataChecks.CheckValues(data, setup.Options.Counts, reporter);

        bool[] dropped = ChooseDropped(data, setup.Options, reporter);
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(j => !dropped[j]).OrderBy(j => rows[j])];
        if (kept.Length < 3)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has only {Wording.Count(kept.Length, "usable feature")}. "
                    + $"At least 3 are needed: check the filters and the table's orientation."
            );
        }
        features = CorrScorer.ShuffleIfAsked(features.Select(Array.ConvertAll(kept, j => rows[j])), setup.Options);
        CheckTypes(features, setup.Options.Counts, reporter);
        return new TrainingSet(
            data.SelectFeatures(kept),
            features,
            samples,
            groups,
            covariates,
            [.. data.Features.Where((_, j) => dropped[j])]
        );
    }

    /// <summary>Finds now what would otherwise stop a run after its fit.</summary>
    public void CheckTestData(FeatureMatrix given, CorrAdjustOptions options, Reporter reporter)
    {
        FeatureMatrix test = Orientation.Settle(given, Features.Index, "the model's features", reporter);
        test = test.SelectFeatures(
            test.Features.Locate(
                Features.Index,
                "feature",
                Data.Origin.Label,
                test.Origin.Label,
                "The test data needs every feature of the training data."
            )
        );
        DataChecks.CheckValues(test, options.Counts, reporter);
        if (options.Counts)
            MedianOfRatios.RequireCounts(test, [.. Enumerable.Range(0, test.FeatureCount)]);
        if (test.Samples.Where(Data.Samples.Has).ToArray() is [_, ..] shared)
        {
            throw new CorrAdjustException(
                $"{test.Origin} shares {Wording.Count(shared.Length, "sample")} with the training data "
                    + $"({Wording.Few(shared)}), so it is no test on unseen samples. "
                    + $"Remove them, or rename them if they are different samples."
            );
        }
        Grouping groups = SampleAnnotation.GroupsOf(test, Samples is { HasGroups: true } ? Samples : null);
        new Ids(Groups.Names, "the groups").Locate(
            groups.Names,
            "group",
            test.Origin.Label,
            "The training data",
            "Remove those samples from the test data."
        );
        for (int g = 0; g < groups.Count; g++)
            DataChecks.CheckGroupSize(groups.Names[g], groups.Rows[g].Length, reporter);
        CovariateDesign.Encode(Covariates, test, Samples);
    }

    /// <summary>
    /// A misspelt type is a type of its own: it drops out of the pairs, and its counts are normalised against
    /// themselves.
    /// </summary>
    private static void CheckTypes(FeatureAnnotation features, bool counts, Reporter reporter)
    {
        Grouping types = Grouping.Of(features.Types);
        if (types.Names.GroupBy(Wording.Heading).FirstOrDefault(alike => alike.Count() > 1) is { } spellings)
        {
            throw new CorrAdjustException(
                $"{features.Origin}: the feature types {Wording.Few(spellings)} differ only in case or "
                    + $"punctuation. Spell each type one way."
            );
        }
        foreach (
            var (type, rows) in types
                .Names.Zip(types.Rows)
                .Where(type => types.Count > 1 && type.Second.Length < (counts ? FewestToNormalize : 2))
        )
        {
            string finding =
                $"{features.Origin}: the type {Wording.Quote(type)} has only "
                + $"{Wording.Count(rows.Length, "feature")} ({Wording.Few(rows.Select(j => features.Ids[j]))})";
            if (counts && rows.Length == 1)
            {
                throw new CorrAdjustException(
                    $"{finding}, and counts are normalised within each type, which would make it constant. "
                        + $"Give it the type of its assay."
                );
            }
            reporter.Warn(
                WarningKind.RareFeatureType,
                $"{finding}{(counts ? ", too few for sound size factors" : "")}. "
                    + $"Check its spelling; a type should stand for an assay."
            );
        }
    }

    private static string DescribeGroups(SampleAnnotation samples, Grouping groups) =>
        samples.HasGroups
            ? "Groups: "
                + string.Join(
                    ", ",
                    groups.Names.Zip(groups.Rows, (name, rows) =>
                        $"{Wording.Quote(name)} ({Wording.Count(rows.Length, "sample")})"
                    )
                )
                + "."
            : $"All samples are in one "
                + $"group{(samples.GroupColumn is null ? $": {samples.Table.Origin} has no column \"group\"" : "")}.";

    private static bool[] ChooseDropped(FeatureMatrix data, CorrAdjustOptions options, Reporter reporter)
    {
        Ids abundant = options.MinCount > 0 ? data.FilterLowCounts(options.MinCount).Features : data.Features;
        int[] everyone = [.. Enumerable.Range(0, data.SampleCount)];
        string[] rare = [.. data.Features.Where(id => !abundant.Has(id))];
        string[] constant =
        [
            .. data.Features.Where((id, j) => data.Values.IsConstant(j, everyone) && abundant.Has(id)),
        ];
        if (constant.Length > 0 && !options.DropConstantFeatures)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: {Wording.Count(constant.Length, "feature")} ({Wording.Few(constant, 5)}) "
                    + $"{(constant.Length == 1 ? "is" : "are")} constant, and so can have no correlations. "
                    + $"Pass --drop-constant (DropConstantFeatures) to leave such features out."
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
        HashSet<string> all = [.. rare, .. constant];
        return [.. data.Features.Select(all.Contains)];
    }
}
