using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Raw data: normalised, winsorized, freed of covariates and centred.</summary>
/// <param name="Data">In the model's feature order. The caller owns its values.</param>
/// <param name="Groups">Of its samples.</param>
/// <param name="Constant">
/// By group, then feature: whether it had one value after winsorizing, or covariates explained all of it.
/// </param>
/// <param name="CovariateTerms">The degrees of freedom that covariates have used.</param>
internal sealed record Preprocessed(FeatureMatrix Data, Grouping Groups, bool[][] Constant, int CovariateTerms)
{
    /// <summary>Where values were imputed; null if none was.</summary>
    public Gaps? Gaps { get; init; }

    /// <summary>The share of the measured values that winsorizing changed.</summary>
    public double ShareClamped { get; init; }

    /// <summary>What centring subtracted: a row for each group, by its name.</summary>
    public FeatureMatrix? Means { get; init; }

    /// <summary>A copy of the data with the means put back.</summary>
    public FeatureMatrix Uncentred(Execution execution)
    {
        Columns values = Data.Values.Copy();
        int[] rowOfGroup = Array.ConvertAll(Groups.Names, Means!.Samples.IndexOf);
        values.ForEach(execution, j =>
        {
            for (int i = 0; i < values.Rows; i++)
                values[j][i] += Means.Values[j][rowOfGroup[Groups.GroupOf[i]]];
        });
        return Data.With(values);
    }

    public Preprocessed Copy() => this with { Data = Data.With(Data.Values.Copy()) };
}

/// <summary>A model's preprocessing steps in order, working in place on one copy of the data.</summary>
/// <param name="Normalizers">One per feature type for counts; otherwise none.</param>
/// <param name="Winsorizer">Fitted.</param>
/// <param name="Covariates">Perhaps none.</param>
/// <param name="Coefficients">Covariate terms × features.</param>
/// <param name="Centerizer">Fitted.</param>
internal sealed record Preprocessor(
    MedianOfRatios[] Normalizers,
    Winsorizer Winsorizer,
    Covariate[] Covariates,
    Columns Coefficients,
    MeanCenterizer Centerizer
)
{
    private const int FewestMeasured = 3;

    /// <summary>Null unless the model imputes.</summary>
    public Imputer? Imputer { get; init; }

    public static (Preprocessor Fitted, Preprocessed Data) Fit(
        FeatureMatrix data,
        FeatureAnnotation features,
        SampleAnnotation? samples,
        Covariate[] covariates,
        CorrAdjustOptions options,
        Execution execution
    )
    {
        Grouping groups = SampleAnnotation.GroupsOf(data, samples);
        Columns design = CovariateDesign.Encode(covariates, data, samples);
        bool imputes = options.Missing == MissingValues.Impute;
        Basis? basis = design.Count > 0 || imputes ? CovariateDesign.WithGroups(covariates, design, groups) : null;
        MedianOfRatios[] normalizers = options.Counts ? Array.ConvertAll(features.RowsByType(), FitNormalizer) : [];
        FeatureMatrix work = Normalize(data, normalizers, execution);

        Gaps? gaps = Gaps.Of(work.Values);
        var winsorizer = new Winsorizer(options.Winsorize).Fit(work, execution);
        var (constant, _) = Clamp(work.Values, winsorizer, groups, gaps, execution);
        Imputer? imputer = imputes ? Imputer.Fit(work.Values, gaps, basis!, execution) : null;

        Columns coefficients = new(design.Count, data.FeatureCount);
        if (design.Count > 0)
        {
            coefficients.ForEach(execution, j =>
                basis!.Solve(work.Values[j]).AsSpan(groups.Count).CopyTo(coefficients[j])
            );
        }
        RemoveCovariates(work.Values, design, coefficients, groups, constant, execution);

        MeanCenterizer centerizer = new MeanCenterizer().Fit(work, groups, execution);
        work.Values.ForEach(execution, j => centerizer.Centre(work.Values[j], j, groups.GroupOf));
        var fitted = new Preprocessor(normalizers, winsorizer, covariates, coefficients, centerizer)
        {
            Imputer = imputer,
        };
        return (
            fitted,
            new Preprocessed(work, groups, constant, design.Count) { Gaps = gaps, Means = centerizer.Means }
        );

        MedianOfRatios FitNormalizer(int[] columns) =>
            new MedianOfRatios(options.SizeFactors).Fit(data, columns, execution);
    }

    /// <param name="data">With the model's features, in its order.</param>
    /// <param name="samples">Needed for groups and covariates.</param>
    /// <param name="execution">The threads.</param>
    /// <param name="refits">Whether to learn the limits and the means on this data.</param>
    public Preprocessed Apply(FeatureMatrix data, SampleAnnotation? samples, Execution execution, bool refits = false)
    {
        Grouping groups = Centerizer.GroupsOf(data, samples);
        int[] groupOf = Centerizer.MatchGroups(groups);
        Columns design = CovariateDesign.Encode(Covariates, data, samples);
        FeatureMatrix work = Normalize(data, Normalizers, execution);

        Gaps? gaps = Gaps.Of(work.Values);
        Winsorizer limits = refits ? new Winsorizer(Winsorizer.Alpha).Fit(work, execution) : Winsorizer;
        var (constant, shareClamped) = Clamp(work.Values, limits, groups, gaps, execution);
        RemoveCovariates(work.Values, design, Coefficients, groups, constant, execution);

        MeanCenterizer means = refits ? new MeanCenterizer().Fit(work, groups, execution) : Centerizer;
        work.Values.ForEach(execution, j => means.Centre(work.Values[j], j, refits ? groups.GroupOf : groupOf));
        if (gaps is not null)
            Imputer!.Fill(work.Values, gaps, execution);
        return new Preprocessed(work, groups, constant, design.Count)
        {
            Gaps = gaps,
            ShareClamped = shareClamped,
            Means = means.Means,
        };
    }

    private static FeatureMatrix Normalize(FeatureMatrix data, MedianOfRatios[] normalizers, Execution execution)
    {
        if (normalizers.Length == 0)
            return data.With(data.Values.Copy());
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
    private static (bool[][] Constant, double ShareClamped) Clamp(
        Columns values,
        Winsorizer winsorizer,
        Grouping groups,
        Gaps? gaps,
        Execution execution
    )
    {
        bool[][] constant = [.. groups.Rows.Select(_ => new bool[values.Count])];
        int[] clamped = new int[values.Count];
        values.ForEach(execution, j =>
        {
            clamped[j] = winsorizer.Clamp(values[j], j);
            int[] missing = gaps?.Rows[j] ?? [];
            foreach (int row in missing)
                values[j][row] = double.NaN;
            for (int g = 0; g < groups.Count; g++)
            {
                int[] measured =
                    missing.Length == 0 ? groups.Rows[g] : Array.FindAll(groups.Rows[g], row => !gaps!.Has(j, row));
                bool areTooFew = measured.Length < Math.Min(FewestMeasured, groups.Rows[g].Length);
                constant[g][j] = areTooFew || values.IsConstant(j, measured);
            }
        });
        long measuredInAll = values.Values.LongLength - (gaps?.Rows.Sum(missing => (long)missing.Length) ?? 0);
        return (constant, clamped.Sum(count => (double)count) / measuredInAll);
    }
}
