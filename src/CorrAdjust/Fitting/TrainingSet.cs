namespace CorrAdjustNet;

/// <summary>Training data that has passed every quick check.</summary>
/// <param name="Data">In the order of the features.</param>
/// <param name="Features">The annotation's rows that are used, shuffled if the options ask.</param>
/// <param name="Design">Of the data's samples.</param>
/// <param name="Dropped">The ids of the data's features that the filters left out.</param>
internal sealed record TrainingSet(
    FeatureMatrix Data,
    FeatureAnnotation Features,
    SampleDesign Design,
    string[] Dropped
)
{
    private const int FewestFeatures = 3;

    /// <summary>The bytes of whatever else the job holds throughout, such as the matrix as it was given.</summary>
    public long BytesBeside { get; init; }

    /// <summary>The data's columns, listed as the caller had them.</summary>
    public int[] CallerOrder { get; private init; } = [];

    /// <summary>Not yet fitted.</summary>
    public required Assay[] Assays { get; init; }

    public required Exclusions Exclusions { get; init; }

    public required SampleQualityTable Quality { get; init; }

    public string? GroupColumn { get; private init; }

    public Grouping Groups => Design.Groups;

    public DataSchema Schema =>
        new(Features, Dropped, Groups.Names, GroupColumn, Design.Covariates, Exclusions)
        {
            Subjects = SubjectChoice.Of(Design),
            Anchors = Assay.AnchorsOf(Assays),
        };

    public static TrainingSet Prepare(ModelSetup setup, Dataset dataset, Reporter reporter)
    {
        if (setup.Options.ShuffleFeatureNames)
            reporter.Note("NEGATIVE CONTROL: the feature names are shuffled.");
        FeatureMatrix data = MissingValueRules.MarkZeros(dataset.Matrix, dataset.Features, setup.Options);
        FeatureAnnotation annotation = dataset.Features;
        int[] annotationRows = [.. data.Features.Select(annotation.Index.IndexOf)];
        Grouping groups = dataset.Design.Groups;

        CheckGroupSizes(groups, reporter);
        MissingValueRules.CheckAllowed(data, setup.Options);
        DataChecks.CheckValues(data, annotation, setup.Options, reporter);
        string[] types = Array.ConvertAll(annotationRows, row => annotation.Types[row]);
        RequireTypes(setup.Options, types);
        Assay[] given = ScaleRecognition.Settle(data, types, setup.Options.DeclaredScaleOf, reporter);
        setup.Options.CheckWith(hasCounts: given.Any(assay => assay.Scaling.IsCounts));
        data = Assay.Unlogged(data, given);

        var (dropped, usable) = Filter(data, given, groups, setup.Options, reporter);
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
                    + $"At least {FewestFeatures} are needed: check the filters ({Option("KeepRare")}) and the table's orientation."
            );
        }

        FeatureAnnotation used = annotation.Select(Array.ConvertAll(kept, j => annotationRows[j]));
        FeatureAnnotation features = CorrScorer.ShuffleIfAsked(used, setup.Options);
        Assay[] assays = Array.ConvertAll(features.RowsByType(), rows =>
            usable.Single(assay => assay.Type == features.Types[rows[0]]) with
            {
                Features = rows,
                Normalizer = null,
            }
        );
        FeatureFilters.CheckTypes(features, assays, setup.Options.AsPublished, reporter);
        SampleQualityTable quality = SampleQualityCheck.Run(data, Assay.MainOf(usable), groups, reporter);

        FeatureMatrix ordered = data.SelectFeatures(kept);
        int[] anchors = [.. Assay.AnchorsOf(assays).Select(data.Features.IndexOf)];
        SampleDesign design = dataset.Design with
        {
            Anchors = anchors.Length > 0 ? data.SelectFeatures(anchors) : null,
        };
        return new TrainingSet(ordered, features, design, [.. data.Features.Where(dropped.Contains)])
        {
            Assays = assays,
            Exclusions = dataset.Exclusions,
            GroupColumn = dataset.GroupColumn,
            Quality = quality,
            BytesBeside = MemoryNeeds.CopyOf(dataset.Given, ordered),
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
            Design = Design.Select(rows),
            BytesBeside = BytesBeside + 2 * Data.Bytes,
        };
    }

    /// <summary>Finds now what would otherwise stop a run after its fit.</summary>
    public void CheckTestData(Dataset dataset, CorrAdjustOptions options, Reporter reporter)
    {
        FeatureMatrix test = NewBatch.Checked(dataset, options, reporter).Matrix;

        NewBatch.RequireDeclaredCounts(test, Assays, options);

        string[] shared = [.. test.Samples.Where(Data.Samples.Has)];
        if (shared.Length > 0)
        {
            throw new CorrAdjustException(
                $"{test.Origin} shares {Wording.Count(shared.Length, "sample")} with the training data "
                    + $"({Wording.Few(shared)}), so it is no test on unseen samples. "
                    + $"Remove them, or rename them if they are different samples."
            );
        }

        string[] seen =
        [
            .. dataset.Design.Subjects?.Samples.Names.Intersect(Design.Subjects?.Samples.Names ?? []) ?? [],
        ];
        if (seen.Length > 0)
        {
            throw new CorrAdjustException(
                $"{test.Origin} shares {Wording.Count(seen.Length, "subject")} with the training data ({Wording.Few(seen)}), "
                    + $"so it is no test on unseen subjects. Put all samples of a subject into one of the two files."
            );
        }

        Grouping groups = dataset.Design.Groups;
        CheckGroupSizes(groups, reporter);
        var trained = new Ids(Groups.Names, "the groups");
        trained.Locate(
            groups.Names,
            "group",
            test.Origin.Label,
            "The training data",
            "Remove those samples from the test data."
        );
    }

    /// <summary>The ids that are left out, and the assays as they were before only the most variable were kept.</summary>
    private static (HashSet<string> Dropped, Assay[] Usable) Filter(
        FeatureMatrix data,
        Assay[] given,
        Grouping groups,
        CorrAdjustOptions options,
        Reporter reporter
    )
    {
        HashSet<string> dropped = FeatureFilters.ChooseDropped(data, given, groups, options, reporter);
        Assay[] measured =
        [
            .. given
                .Select(assay =>
                    assay with
                    {
                        Features = Array.FindAll(assay.Features, j => !dropped.Contains(data.Features[j])),
                    }
                )
                .Where(assay => assay.Features.Length > 0),
        ];
        var (steady, usable) = MostVariable.Choose(data, measured, groups, options);
        if (steady.Length > 0)
        {
            reporter.Note(
                $"Left out {Wording.Count(steady.Length, "less variable feature")}, as {Option("MostVariable")} asks."
            );
        }

        dropped.UnionWith(steady.Select(j => data.Features[j]));
        return (dropped, usable);
    }

    private static void RequireTypes(CorrAdjustOptions options, string[] types)
    {
        if (options.ScaleByType.Keys.Except(types).FirstOrDefault() is { } absent)
        {
            throw new CorrAdjustException(
                $"A scale is declared for {Wording.Quote(absent)}, but no feature has that type. "
                    + $"The types are {Wording.Few(types.Distinct(), 12)} ({Option("Features")})."
            );
        }
    }

    private static void CheckGroupSizes(Grouping groups, Reporter reporter)
    {
        foreach (var (name, rows) in groups.Names.Zip(groups.Rows))
            DataChecks.CheckGroupSize(name, rows.Length, reporter);
    }
}
