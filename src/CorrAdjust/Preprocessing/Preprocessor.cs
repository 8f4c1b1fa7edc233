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
        Columns coefficients = new(design.Count, data.FeatureCount);
        Basis? basis = design.Count > 0 ? CovariateDesign.WithGroups(covariates, design, groups) : null;
        MedianOfRatios[] normalizers = options.Counts
            ?
            [
                .. features
                    .RowsByType()
                    .Select(columns => new MedianOfRatios(options.SizeFactors).Fit(data, columns, execution)),
            ]
            : [];
        FeatureMatrix work = Normalize(data, normalizers, execution);
        var winsorizer = new Winsorizer(options.Winsorize).Fit(work, execution);
        bool[][] constant = Clamp(work.Values, winsorizer, groups, execution);
        if (basis is not null)
        {
            coefficients.ForEach(execution, j =>
                basis.Solve(work.Values[j]).AsSpan(groups.Count).CopyTo(coefficients[j])
            );
        }
        RemoveCovariates(work.Values, design, coefficients, groups, constant, execution);
        var fitted = new Preprocessor(
            normalizers,
            winsorizer,
            covariates,
            coefficients,
            new MeanCenterizer().Fit(work, groups, execution)
        );
        work.Values.ForEach(execution, j => fitted.Centerizer.Centre(work.Values[j], j, groups.GroupOf));
        return (fitted, new Preprocessed(work, groups, constant, design.Count));
    }

    /// <summary>The data must have the model's features, in its order.</summary>
    public Preprocessed Apply(FeatureMatrix data, SampleAnnotation? samples, Execution execution)
    {
        Grouping groups = Centerizer.GroupsOf(data, samples);
        int[] groupOf = Centerizer.MatchGroups(groups);
        Columns design = CovariateDesign.Encode(Covariates, data, samples);
        FeatureMatrix work = Normalize(data, Normalizers, execution);
        bool[][] constant = Clamp(work.Values, Winsorizer, groups, execution);
        RemoveCovariates(work.Values, design, Coefficients, groups, constant, execution);
        work.Values.ForEach(execution, j => Centerizer.Centre(work.Values[j], j, groupOf));
        return new Preprocessed(work, groups, constant, design.Count);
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

    private static bool[][] Clamp(Columns values, Winsorizer winsorizer, Grouping groups, Execution execution)
    {
        bool[][] constant = [.. groups.Rows.Select(_ => new bool[values.Count])];
        values.ForEach(execution, j =>
        {
            winsorizer.Clamp(values[j], j);
            for (int g = 0; g < groups.Count; g++)
                constant[g][j] = values.IsConstant(j, groups.Rows[g]);
        });
        return constant;
    }
}
