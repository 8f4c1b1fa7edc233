namespace CorrAdjustNet;

/// <summary>A model's preprocessing steps in order, working in place on one copy of the data.</summary>
/// <param name="Assays">One for each feature type, fitted.</param>
/// <param name="Winsorizers">One for each group or, as published, one for all.</param>
/// <param name="Covariates">Perhaps none.</param>
/// <param name="Coefficients">Covariate terms × features.</param>
/// <param name="Centerizer">Fitted.</param>
internal sealed record Preprocessor(
    Assay[] Assays,
    Winsorizer[] Winsorizers,
    Covariate[] Covariates,
    Columns Coefficients,
    MeanCenterizer Centerizer
)
{
    private const int FewestMeasured = 3;

    /// <summary>Null unless the model imputes.</summary>
    public Imputer? Imputer { get; init; }

    /// <summary>One for each group; none if the model is as published.</summary>
    public TrainingProfile[] Profiles { get; init; } = [];

    /// <summary>Whether a batch's samples are evened out. Not in a model as published, nor in one saved before that was done.</summary>
    public bool EvensSamples { get; init; }

    /// <summary>Whether a feature that gets only stray reads in one group has no correlations there.</summary>
    public bool LeavesRareOut { get; init; }

    public bool IsAsPublished => Profiles.Length == 0;

    public bool PoolsGroups => Winsorizers.Length < Centerizer.Means.SampleCount;

    public static (Preprocessor Fitted, Preprocessed Data) Fit(
        FeatureMatrix data,
        SampleDesign samples,
        Assay[] assays,
        CorrAdjustOptions options,
        Execution execution,
        bool evensSamples = true
    )
    {
        var (groups, covariates) = (samples.Groups, samples.Covariates);
        Columns design = samples.CovariateTerms();
        bool imputes = options.Missing == MissingValues.Impute;
        Basis? basis = design.Count > 0 || imputes ? CovariateDesign.WithGroups(covariates, design, groups) : null;
        assays = Array.ConvertAll(assays, assay =>
            assay.FittedTo(data, samples.Anchors, options.SizeFactors, execution)
        );
        var (work, sizeFactors, source) = Assay.ToLogs(data, samples.Anchors, assays, execution);
        Gaps? gaps = Gaps.Of(work.Values);
        TrainingProfile[] profiles = options.AsPublished
            ? []
            : execution.Map(groups.Rows, rows => TrainingProfile.Of(work.Values, rows));

        int[][] limitedTogether = options.AsPublished
            ?
            [
                [.. Enumerable.Range(0, data.SampleCount)],
            ]
            : groups.Rows;
        Winsorizer[] winsorizers = Array.ConvertAll(limitedTogether, rows =>
            new Winsorizer(options.Winsorize).Fit(work, rows, options.AsPublished, execution)
        );
        foreach (var (g, profile) in profiles.Index())
            winsorizers[g].DrawInOutliers(work.Values, groups.Rows[g], profile.Means);
        var (constant, tiedShares, _) = Clamp(
            work.Values,
            g => winsorizers[options.AsPublished ? 0 : g],
            groups,
            gaps,
            execution
        );
        Imputer? imputer = imputes ? Imputer.Fit(work.Values, gaps, basis!, execution) : null;

        Columns coefficients = new(design.Count, data.FeatureCount);
        if (design.Count > 0)
        {
            // A covariate's effect is estimated from the variation that is kept.
            if (samples.Variation != Variation.Total)
                basis = new Basis(CovariateDesign.AfterGroups(SubjectVariation.OfTerms(samples), groups));
            coefficients.ForEach(execution, j =>
                basis!.Solve(work.Values[j]).AsSpan(groups.Count).CopyTo(coefficients[j])
            );
        }

        // Protected variables are fitted too, so that no covariate takes their effect, but they are not subtracted.
        coefficients = coefficients.ScaleRows(CovariateDesign.SharesRemoved(covariates));
        RemoveCovariates(work.Values, design, coefficients, groups, constant, execution);

        MeanCenterizer centerizer = new MeanCenterizer().Fit(work, groups, execution);
        work.Values.ForEach(execution, j => centerizer.Centre(work.Values[j], j, groups.GroupOf));
        SubjectVariation.Keep(work.Values, samples, constant, execution);
        var fitted = new Preprocessor(assays, winsorizers, covariates, coefficients, centerizer)
        {
            Imputer = imputer,
            Profiles = profiles,
            EvensSamples = evensSamples && !options.AsPublished,
            LeavesRareOut = evensSamples && !options.AsPublished && !options.KeepRare,
        };
        var centred = new Preprocessed(work, groups, constant)
        {
            Gaps = gaps,
            TiedShares = tiedShares,
            Source = source,
        };
        return (fitted, fitted.Complete(centred, samples, sizeFactors, execution));
    }

    /// <summary>A copy of data in the model's feature order, on the log scale as the training data was.</summary>
    public LogValues ToLogs(FeatureMatrix data, SampleDesign samples, Execution execution) =>
        Assay.ToLogs(data, samples.Anchors, Assays, execution);

    /// <summary>Whether every group of these logarithms lies where it did in training.</summary>
    public bool IsOnSameScale(FeatureMatrix logs, Grouping groups)
    {
        int[] groupOf = Centerizer.MatchGroups(groups);
        return Profiles.Length == 0 || groups.Rows.All(rows => Profiles[groupOf[rows[0]]].Matches(logs.Values, rows));
    }

    /// <summary>Logarithms by the data's own scale and size factors, moved to where the training data lay.</summary>
    public LogValues ToTrainingScale(
        FeatureMatrix data,
        SampleDesign samples,
        Assay[] own,
        SizeFactorEstimator estimator,
        Execution execution
    )
    {
        Assay[] fitted = Array.ConvertAll(own, assay => assay.FittedTo(data, samples.Anchors, estimator, execution));
        LogValues values = Assay.ToLogs(data, samples.Anchors, fitted, execution);
        int[] groupOf = Centerizer.MatchGroups(samples.Groups);
        foreach (int[] rows in samples.Groups.Rows)
            Profiles[groupOf[rows[0]]].MoveOnto(values.Logs.Values, rows);
        return values;
    }

    /// <summary>The steps that follow <see cref="ToLogs"/>, in place.</summary>
    public Preprocessed Finish(LogValues values, SampleDesign samples, Execution execution)
    {
        FeatureMatrix logs = values.Logs;
        Grouping groups = samples.Groups;
        int[] groupOf = Centerizer.MatchGroups(groups);
        Columns design = samples.CovariateTerms();
        Gaps? gaps = Gaps.Of(logs.Values);
        foreach (int[] rows in Profiles.Length > 0 ? groups.Rows : [])
            Winsorizers[groupOf[rows[0]]].DrawInOutliers(logs.Values, rows, Profiles[groupOf[rows[0]]].Means);
        var (constant, tiedShares, shareClamped) = Clamp(logs.Values, LimitsOf, groups, gaps, execution);
        RemoveCovariates(logs.Values, design, Coefficients, groups, constant, execution);
        logs.Values.ForEach(execution, j => Centerizer.Centre(logs.Values[j], j, groupOf));
        if (gaps is not null)
            Imputer?.Fill(logs.Values, gaps, execution);

        // Without an imputer, only a feature that the batch lacks altogether has gaps. It takes no part.
        foreach (int feature in Imputer is null ? gaps?.EmptyFeatures(logs.SampleCount) ?? [] : [])
            logs.Values[feature].Clear();
        SubjectVariation.Keep(logs.Values, samples, constant, execution);
        var centred = new Preprocessed(logs, groups, constant)
        {
            Gaps = gaps,
            TiedShares = tiedShares,
            ShareClamped = shareClamped,
            Source = values.Source,
        };
        return Complete(centred, samples, values.SizeFactors, execution);

        Winsorizer LimitsOf(int group) => WinsorizerOf(groupOf[groups.Rows[group][0]]);
    }

    public Winsorizer WinsorizerOf(int group) => Winsorizers[PoolsGroups ? 0 : group];

    /// <summary>What centred data needs last, whether it is the training data or a later batch.</summary>
    private Preprocessed Complete(
        Preprocessed centred,
        SampleDesign samples,
        double[]?[] sizeFactors,
        Execution execution
    )
    {
        centred = centred with { Means = Centerizer.Means };
        if (LeavesRareOut)
            Detection.MarkWithinGroups(centred.Source!, centred.Groups, centred.Constant);
        Evening[] evenings = EvensSamples
            ?
            [
                .. Assays
                    .Zip(sizeFactors, (assay, sizes) => Evening.Apply(centred, assay, sizes, samples, execution))
                    .OfType<Evening>(),
            ]
            : [];
        return centred with
        {
            Removed = samples.KeepingCovariates(covariate => !covariate.IsProtected).CovariateTerms(),
            SharesDegrees = !IsAsPublished,
            Inflation = IsAsPublished
                ? null
                : Array.ConvertAll(centred.Groups.Rows, rows =>
                    QuietLevels.Inflation(centred.Data.Values, rows, samples, execution)
                ),
            Evenings = evenings,
            Subjects = samples.Repeats,
            Protection = Protection.Of(samples, Assays, evenings),
        };
    }

    private static void RemoveCovariates(
        Columns values,
        Columns design,
        Columns coefficients,
        Grouping groups,
        bool[][] constant,
        Execution execution
    )
    {
        if (design.Count == 0)
            return;
        double[][] before = Array.ConvertAll(groups.Rows, rows => values.Spread(rows, execution));
        Regression.SubtractTerms(values, design, coefficients, execution);
        for (int g = 0; g < groups.Count; g++)
            constant[g] = values.Flattened(groups.Rows[g], before[g], constant[g], execution);
    }

    /// <summary>
    /// Gaps stay NaN. A feature is constant in a group if its measured values there are, or are too few.
    /// </summary>
    private static (bool[][] Constant, float[][] TiedShares, double ShareClamped) Clamp(
        Columns values,
        Func<int, Winsorizer> limitsOf,
        Grouping groups,
        Gaps? gaps,
        Execution execution
    )
    {
        bool[][] constant = [.. groups.Rows.Select(_ => new bool[values.Count])];
        float[][] tiedShares = Jagged.New<float>(groups.Count, values.Count);
        int[] clamped = new int[values.Count];
        values.ForEach(execution, j =>
        {
            for (int g = 0; g < groups.Count; g++)
                clamped[j] += limitsOf(g).Clamp(values[j], j, groups.Rows[g]);
            int[] missing = gaps?.Rows[j] ?? [];
            foreach (int row in missing)
                values[j][row] = double.NaN;
            for (int g = 0; g < groups.Count; g++)
            {
                int[] measured =
                    missing.Length == 0 ? groups.Rows[g] : Array.FindAll(groups.Rows[g], row => !gaps!.Has(j, row));
                bool areTooFew = measured.Length < Math.Min(FewestMeasured, groups.Rows[g].Length);
                constant[g][j] = areTooFew || values.IsConstant(j, measured);
                tiedShares[g][j] = (float)values.LargestTie(j, measured) / groups.Rows[g].Length;
            }
        });
        long measuredInAll = values.Values.LongLength - (gaps?.Rows.Sum(missing => (long)missing.Length) ?? 0);
        return (constant, tiedShares, clamped.Sum(count => (double)count) / measuredInAll);
    }
}
