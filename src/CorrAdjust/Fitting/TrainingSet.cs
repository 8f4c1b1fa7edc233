namespace CorrAdjustNet;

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
    private const int FewestFeatures = 3;

    /// <summary>The bytes of whatever else the job holds throughout, such as the matrix as it was given.</summary>
    public long BytesBeside { get; init; }

    /// <summary>The data's columns, listed as the caller had them.</summary>
    public int[] CallerOrder { get; private init; } = [];

    public required Scaling Scaling { get; init; }

    public required Exclusions Exclusions { get; init; }

    public required SampleQualityTable Quality { get; init; }

    public static TrainingSet Prepare(
        ModelSetup setup,
        FeatureMatrix given,
        SampleAnnotation? samples,
        FitOptions options,
        Reporter reporter
    )
    {
        if (setup.Options.ShuffleFeatureNames)
            reporter.Note("NEGATIVE CONTROL: the feature names are shuffled.");
        var setNames = new Ids(
            setup.Collections.SelectMany(collection => collection.Sets.Names).Distinct(),
            "the sets"
        );
        FeatureMatrix data = MissingValueRules.MarkZeros(Orient(setup, given, setNames, reporter), setup.Options);
        FeatureAnnotation annotation = FeatureNaming.Annotate(data, setup.Features, setNames, reporter);
        int[] annotationRows = MatchFeatures(annotation, data, reporter);
        Ids allSamples = data.Samples;
        data = samples?.Choice.Apply(data, samples, options.Covariates, reporter) ?? data;
        Exclusions exclusions = ExclusionsOf(data, allSamples, samples);
        Grouping groups = CheckGroups(data, samples, reporter);
        if (samples is not null)
            DescribeSamples(data, samples, groups, reporter);

        Covariate[] covariates = LearnCovariates(data, samples, options, reporter);
        MissingValueRules.CheckAllowed(data, setup.Options);
        DataChecks.CheckValues(data, setup.Options, reporter);
        Scaling scaling = DataChecks.SettleScale(data, setup.Options.DeclaredScale, reporter);
        setup.Options.CheckWith(scaling.Scale);
        SampleQualityTable quality = SampleQualityCheck.Run(data, groups, scaling, reporter);
        HashSet<string> dropped = FeatureFilters.ChooseDropped(data, setup.Options, reporter);
        int[] kept =
        [
            .. Enumerable
                .Range(0, data.FeatureCount)
                .Where(j => !dropped.Contains(data.Features[j]))
                .OrderBy(j => annotationRows[j]),
        ];
        if (kept.Length < FewestFeatures)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has only {Wording.Count(kept.Length, "usable feature")}. "
                    + $"At least {FewestFeatures} are needed: check the filters and the table's orientation."
            );
        }

        FeatureAnnotation used = annotation.Select(Array.ConvertAll(kept, j => annotationRows[j]));
        FeatureAnnotation features = CorrScorer.ShuffleIfAsked(used, setup.Options);
        FeatureFilters.CheckTypes(features, scaling.IsCounts, setup.Options.AsPublished, reporter);
        FeatureMatrix ordered = data.SelectFeatures(kept);
        return new TrainingSet(
            ordered,
            features,
            samples,
            groups,
            covariates,
            [.. data.Features.Where(dropped.Contains)]
        )
        {
            Scaling = scaling,
            Exclusions = exclusions,
            Quality = quality,
            BytesBeside = MemoryNeeds.CopyOf(given, ordered),
            CallerOrder = [.. Enumerable.Range(0, kept.Length).OrderBy(j => kept[j])],
        };
    }

    public TrainingSet SelectSamples(int[] rows)
    {
        FeatureMatrix part = Data.SelectSamples(rows);

        // The whole stays, as given and as preprocessed.
        return this with
        {
            Data = part,
            Groups = SampleAnnotation.GroupsOf(part, Samples),
            BytesBeside = BytesBeside + 2 * Data.Bytes,
        };
    }

    /// <summary>Finds now what would otherwise stop a run after its fit.</summary>
    public void CheckTestData(FeatureMatrix given, CorrAdjustOptions options, Reporter reporter)
    {
        FeatureMatrix test = NewData
            .Align(given, Samples, Features.Index, Dropped, Exclusions, Covariates, options, reporter)
            .Data;

        if (options.DeclaredScale == DataScale.Counts && !new ScaleSurvey(test.Values).IsSigned)
            MedianOfRatios.RequireCounts(test, [.. Enumerable.Range(0, test.FeatureCount)]);

        string[] shared = [.. test.Samples.Where(Data.Samples.Has)];
        if (shared.Length > 0)
        {
            throw new CorrAdjustException(
                $"{test.Origin} shares {Wording.Count(shared.Length, "sample")} with the training data "
                    + $"({Wording.Few(shared)}), so it is no test on unseen samples. "
                    + $"Remove them, or rename them if they are different samples."
            );
        }

        Grouping groups = CheckGroups(test, Samples is { HasGroups: true } ? Samples : null, reporter);
        var trained = new Ids(Groups.Names, "the groups");
        trained.Locate(
            groups.Names,
            "group",
            test.Origin.Label,
            "The training data",
            "Remove those samples from the test data."
        );
        CovariateDesign.Encode(Covariates, test, Samples);
    }

    /// <summary>A column that was ignored counts too, or it would come back as a sample.</summary>
    private static Exclusions ExclusionsOf(FeatureMatrix data, Ids allSamples, SampleAnnotation? samples)
    {
        if (data.Origin.NotExcluded is [_, ..] absent)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has no sample {Wording.Few(absent, 8)} to exclude. "
                    + $"Correct the spelling; its samples are {Wording.Few(allSamples)}."
            );
        }
        ReadOptions read = data.Origin.ReadWith ?? new ReadOptions();
        string[] named = [.. read.ExcludeSamples, .. read.IgnoreColumns];
        string[] leftOut = [.. allSamples.Where(id => !data.Samples.Has(id))];
        return samples?.Choice.Wanted.Count > 0
            ? new Exclusions(named, leftOut)
            : new Exclusions([.. named, .. leftOut], []);
    }

    private static FeatureMatrix Orient(ModelSetup setup, FeatureMatrix given, Ids setNames, Reporter reporter) =>
        setup.Features is { } annotation
            ? Orientation.Settle(
                given,
                annotation.Index,
                annotation.Origin.Label,
                reporter,
                AnnotationJoin.Knows(annotation)
            )
            : Orientation.Settle(given, setNames, "the names in the gene sets", reporter);

    /// <summary>The annotation's row for each of the data's features.</summary>
    private static int[] MatchFeatures(FeatureAnnotation annotation, FeatureMatrix data, Reporter reporter)
    {
        int[] rows = [.. data.Features.Select(annotation.Index.IndexOf)];

        string[] unused = [.. annotation.Ids.Where(id => !data.Features.Has(id))];
        if (unused.Length > 0)
        {
            reporter.Note(
                $"{annotation.Origin} lists {Wording.Count(unused.Length, "feature")} that the data lacks: "
                    + $"{Wording.Few(unused)}."
            );
        }
        return rows;
    }

    private static Grouping CheckGroups(FeatureMatrix data, SampleAnnotation? samples, Reporter reporter)
    {
        Grouping groups = SampleAnnotation.GroupsOf(data, samples);
        if (samples is not null)
            SampleVariable.RequireOneSpelling(groups.Names, $"The groups in {samples.Table.Origin}");
        foreach (var (name, rows) in groups.Names.Zip(groups.Rows))
            DataChecks.CheckGroupSize(name, rows.Length, reporter);
        return groups;
    }

    private static void DescribeSamples(
        FeatureMatrix data,
        SampleAnnotation samples,
        Grouping groups,
        Reporter reporter
    )
    {
        int[] rows = samples.RowsOf(data);
        if (
            data.Samples.Index().FirstOrDefault(each => each.Item != samples.Ids[rows[each.Index]]) is
            (int sample, { } path)
        )
        {
            reporter.Note(
                $"Samples are matched by the ids in their file names: "
                    + $"{Wording.Quote(path)} is {Wording.Quote(samples.Ids[rows[sample]])}."
            );
        }
        reporter.Note(DescribeGroups(samples, groups));
    }

    private static string DescribeGroups(SampleAnnotation samples, Grouping groups)
    {
        if (!samples.HasGroups)
        {
            string reason = samples.GroupColumn is null ? $": {samples.Table.Origin} has no column \"group\"" : "";
            return $"All samples are in one group{reason}.";
        }

        IEnumerable<string> sizes = groups.Names.Zip(groups.Rows, (name, rows) =>
            $"{Wording.Quote(name)} ({Wording.Count(rows.Length, "sample")})"
        );
        return $"Groups: {string.Join(", ", sizes)}.";
    }

    private static Covariate[] LearnCovariates(
        FeatureMatrix data,
        SampleAnnotation? samples,
        FitOptions options,
        Reporter reporter
    )
    {
        foreach (string name in options.Categorical)
        {
            if (samples is null)
            {
                throw new CorrAdjustException(
                    $"The categorical column {Wording.Quote(name)} needs a sample annotation ({Option("Samples")})."
                );
            }
            samples.Table.Require(name);
        }

        IEnumerable<SampleVariable> variables = options.Covariates.Select(name =>
            Covariate.ValuesOf(name, data, samples)
        );
        return
        [
            .. variables.Select(variable => Covariate.Learn(variable, options.Categorical, options.Numeric, reporter)),
        ];
    }
}
