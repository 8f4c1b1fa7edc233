using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A model's preprocessing steps in order, working in place on one copy of the data.</summary>
/// <param name="Scaling">What the training values were taken for.</param>
/// <param name="Normalizers">One per feature type for counts; otherwise none.</param>
/// <param name="Winsorizers">One for each group or, as published, one for all.</param>
/// <param name="Covariates">Perhaps none.</param>
/// <param name="Coefficients">Covariate terms × features.</param>
/// <param name="Centerizer">Fitted.</param>
internal sealed record Preprocessor(
    Scaling Scaling,
    MedianOfRatios[] Normalizers,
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

    public bool PoolsGroups => Winsorizers.Length < Centerizer.Means.SampleCount;

    public static (Preprocessor Fitted, Preprocessed Data) Fit(
        FeatureMatrix data,
        FeatureAnnotation features,
        SampleDesign samples,
        Scaling scaling,
        CorrAdjustOptions options,
        Execution execution
    )
    {
        var (groups, covariates) = (samples.Groups, samples.Covariates);
        Columns design = samples.CovariateTerms();
        bool imputes = options.Missing == MissingValues.Impute;
        Basis? basis = design.Count > 0 || imputes ? CovariateDesign.WithGroups(covariates, design, groups) : null;
        var (work, normalizers) = LearnLogs(data, features, scaling, options.SizeFactors, execution);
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
        coefficients = coefficients.ScaleRows([
            .. covariates.SelectMany(covariate => Enumerable.Repeat(covariate.IsProtected ? 0.0 : 1, covariate.Terms)),
        ]);
        RemoveCovariates(work.Values, design, coefficients, groups, constant, execution);

        MeanCenterizer centerizer = new MeanCenterizer().Fit(work, groups, execution);
        work.Values.ForEach(execution, j => centerizer.Centre(work.Values[j], j, groups.GroupOf));
        SubjectVariation.Keep(work.Values, samples, constant, execution);
        var fitted = new Preprocessor(scaling, normalizers, winsorizers, covariates, coefficients, centerizer)
        {
            Imputer = imputer,
            Profiles = profiles,
        };
        return (
            fitted,
            new Preprocessed(work, groups, constant, RemovedTerms(covariates))
            {
                Gaps = gaps,
                TiedShares = tiedShares,
                Subjects = samples.Repeats,
                Protection = Protection.Of(samples),
                Means = centerizer.Means,
            }
        );
    }

    /// <summary>A copy of data in the model's feature order, on the log scale as the training data was.</summary>
    public FeatureMatrix ToLogs(FeatureMatrix data, Execution execution) =>
        ToLogs(WithoutNegativeCounts(data, Scaling), Scaling, Normalizers, execution);

    /// <summary>Whether every group of these logarithms lies where it did in training.</summary>
    public bool IsOnSameScale(FeatureMatrix logs, Grouping groups)
    {
        int[] groupOf = Centerizer.MatchGroups(groups);
        return Profiles.Length == 0 || groups.Rows.All(rows => Profiles[groupOf[rows[0]]].Matches(logs.Values, rows));
    }

    /// <summary>Logarithms by the data's own scale and size factors, moved to where the training data lay.</summary>
    public FeatureMatrix ToTrainingScale(
        FeatureMatrix data,
        FeatureAnnotation features,
        Grouping groups,
        Scaling scaling,
        SizeFactorEstimator estimator,
        Execution execution
    )
    {
        FeatureMatrix logs = LearnLogs(data, features, scaling, estimator, execution).Logs;
        int[] groupOf = Centerizer.MatchGroups(groups);
        foreach (int[] rows in groups.Rows)
            Profiles[groupOf[rows[0]]].MoveOnto(logs.Values, rows);
        return logs;
    }

    /// <summary>The steps that follow <see cref="ToLogs(FeatureMatrix, Execution)"/>, in place.</summary>
    public Preprocessed Finish(FeatureMatrix logs, SampleDesign samples, Execution execution)
    {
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
            Imputer!.Fill(logs.Values, gaps, execution);
        SubjectVariation.Keep(logs.Values, samples, constant, execution);
        return new Preprocessed(logs, groups, constant, RemovedTerms(Covariates))
        {
            Gaps = gaps,
            TiedShares = tiedShares,
            Subjects = samples.Repeats,
            Protection = Protection.Of(samples),
            ShareClamped = shareClamped,
            Means = Centerizer.Means,
        };

        Winsorizer LimitsOf(int group) => WinsorizerOf(groupOf[groups.Rows[group][0]]);
    }

    public Winsorizer WinsorizerOf(int group) => Winsorizers[PoolsGroups ? 0 : group];

    private static (FeatureMatrix Logs, MedianOfRatios[] Normalizers) LearnLogs(
        FeatureMatrix data,
        FeatureAnnotation features,
        Scaling scaling,
        SizeFactorEstimator estimator,
        Execution execution
    )
    {
        data = WithoutNegativeCounts(data, scaling);
        int[][] assays = scaling.IsCounts ? features.RowsByType() : [];
        MedianOfRatios[] normalizers = Array.ConvertAll(assays, columns =>
            new MedianOfRatios(estimator).Fit(data, columns, execution)
        );
        return (ToLogs(data, scaling, normalizers, execution), normalizers);
    }

    /// <summary>A stray negative value is an amount too small to measure. Declared counts were refused for one.</summary>
    private static FeatureMatrix WithoutNegativeCounts(FeatureMatrix data, Scaling scaling)
    {
        if (!scaling.IsCounts || !Array.Exists(data.Values.Values, count => count < 0))
            return data;
        double[] counts = Array.ConvertAll(data.Values.Values, count => Math.Max(0, count));
        return data.With(new Columns(data.SampleCount, data.FeatureCount, counts));
    }

    private static FeatureMatrix ToLogs(
        FeatureMatrix data,
        Scaling scaling,
        MedianOfRatios[] normalizers,
        Execution execution
    )
    {
        if (!scaling.IsCounts)
            return data.With(scaling.ToLogs(data.Values, execution));
        var logs = new Columns(data.SampleCount, data.FeatureCount);
        foreach (MedianOfRatios normalizer in normalizers)
        {
            int[] columns = [.. normalizer.AllFeatures.Select(data.Features.IndexOf)];
            double[] sizes = normalizer.SizeFactors(data, columns, execution);
            execution.ForBlocks(columns.Length, Columns.Block, (start, end) =>
            {
                foreach (int j in columns.AsSpan(start..end))
                    LogNormalize(data.Values[j], sizes, logs[j]);
            });
        }

        return data.With(logs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LogNormalize(ReadOnlySpan<double> counts, double[] sizes, Span<double> logs)
    {
        for (int i = 0; i < sizes.Length; i++)
            logs[i] = Math.Log2(counts[i] / sizes[i] + 1);
    }

    private static int RemovedTerms(Covariate[] covariates) =>
        covariates.Where(covariate => !covariate.IsProtected).Sum(covariate => covariate.Terms);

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
