namespace CorrAdjustNet;

/// <summary>
/// Evens out the samples of one assay in one batch. Noisy samples get less weight. Counts of very uneven depth also bend with
/// it, differently for weak and for strong genes. So each gene loses the parabola in the log size factor that is usual at its
/// level, as in sctransform (Hafemeister and Satija 2019). Its own would take a disease away that goes with the depth.
/// </summary>
internal sealed class Evening
{
    /// <summary>The standard deviation of the log size factors: a tenth of the samples then has half the depth of the deepest tenth.</summary>
    public const double UnevenDepth = 0.3;

    private const int FewestDegreesLeft = 8;
    private const int FewestFeatures = 200;
    private const int LeastInWindow = 41;
    private const int Windows = 30;

    private readonly Grouping groups;

    // What was subtracted, after weighing: samples × terms, and terms × the assay's features.
    private readonly Columns terms;
    private readonly Columns coefficients;

    private Evening(Assay assay, SampleWeights? weights, Columns depth, SampleDesign design)
    {
        Assay = assay;
        Weights = weights;
        Depth = depth;
        groups = design.Groups;
        terms = Weighed(SubjectVariation.OfTerms(design).Beside(depth));
        coefficients = new Columns(terms.Count, assay.Features.Length);
    }

    public Assay Assay { get; }

    /// <summary>Null if all count alike.</summary>
    public SampleWeights? Weights { get; }

    /// <summary>Samples × the terms of the depth, perhaps none.</summary>
    private Columns Depth { get; }

    /// <summary>In place. Null if the samples are even already.</summary>
    public static Evening? Apply(
        Preprocessed data,
        Assay assay,
        double[]? sizeFactors,
        SampleDesign design,
        Execution execution
    )
    {
        SampleWeights? weights = SampleWeights.Of(data, assay.Features, design, execution);
        double[]? depths = sizeFactors ?? ApparentDepth.Of(data.Source!.Data.Values, assay);
        Columns depth = DepthTerms(assay.Features.Length < FewestFeatures ? null : depths, design);
        if (weights is null && depth.Count == 0)
            return null;

        var evening = new Evening(assay, weights, depth, design);
        evening.ApplyTo(data, design, execution);
        return evening;
    }

    /// <summary>A copy of some terms, centred within the groups and weighted as the data is.</summary>
    public Columns Weighed(Columns plain)
    {
        Columns weighed = plain.CentredWithin(groups.Rows);
        for (int term = 0; term < weighed.Count; term++)
            Weights?.Apply(weighed[term]);
        return weighed;
    }

    /// <summary>What was done, as a sentence each.</summary>
    public IEnumerable<string> Describe(Ids samples, string place)
    {
        if (Weights is { Weights: var weights })
        {
            var (poorest, least) = weights.Index().MinBy(each => each.Item);
            yield return Invariant(
                $"{place}: some samples are noisier than others, so each counts by its quality. "
                    + $"The poorest, {Wording.Quote(samples[poorest])}, counts {least:0.00} times as much as a typical one."
            );
        }

        if (Depth.Count > 0)
            yield return $"{place}: the libraries differ much in depth, so the usual effect of that on genes of each level is taken out before correlating.";
    }

    private static Columns DepthTerms(double[]? sizeFactors, SampleDesign design)
    {
        int samples = design.Groups.GroupOf.Length;
        int units = design.Variation switch
        {
            Variation.Between when design.Repeats is { } subjects => subjects.Count,
            Variation.Within when design.Repeats is { } subjects => samples - subjects.Count,
            _ => samples,
        };
        int left = units - design.Groups.Count - design.Covariates.Sum(covariate => covariate.Terms) - 2;
        if (sizeFactors is null || left < FewestDegreesLeft)
            return new Columns(samples, 0);

        double[] logs = Array.ConvertAll(sizeFactors, size => Math.Log(size));
        Vectors.Centre(logs);
        bool isUneven =
            Vectors.StandardDeviation(new Columns(samples, 1, logs).CentredWithin(design.Groups.Rows)[0]) > UnevenDepth;
        return isUneven
            ? SubjectVariation.Of(new Columns(samples, 2, [.. logs, .. logs.Select(log => log * log)]), design)
            : new Columns(samples, 0);
    }

    /// <summary>The covariates are fitted again, now by weighted least squares. Protected ones are fitted too, and stay.</summary>
    private void ApplyTo(Preprocessed data, SampleDesign design, Execution execution)
    {
        Columns values = data.Data.Values;
        int ofCovariates = terms.Count - Depth.Count;
        var joint = new Basis(terms);
        coefficients.ForEach(execution, n =>
        {
            Weights?.Apply(values[Assay.Features[n]]);
            joint.Solve(values[Assay.Features[n]]).CopyTo(coefficients[n]);
        });

        int[] byLevel = ByLevel(data);
        for (int term = ofCovariates; term < terms.Count; term++)
            ReplaceByUsual(term, byLevel);

        var covariates = new Basis(terms.SelectColumns([.. Enumerable.Range(0, ofCovariates)]));
        bool[] stays =
        [
            .. design.Covariates.SelectMany(covariate => Enumerable.Repeat(covariate.IsProtected, covariate.Terms)),
        ];
        coefficients.ForEach(execution, n =>
        {
            Span<double> column = values[Assay.Features[n]];
            for (int term = ofCovariates; term < terms.Count; term++)
                Vectors.AddScaled(column, -coefficients[n][term], terms[term]);
            foreach (var (term, fitted) in covariates.Solve(column).Index())
            {
                coefficients[n][term] = stays[term] ? 0 : fitted;
                Vectors.AddScaled(column, -coefficients[n][term], terms[term]);
            }
        });
    }

    /// <summary>By their reads. An amount per length hides those, but a weak gene's zeros still show them.</summary>
    private int[] ByLevel(Preprocessed data)
    {
        Columns measured = data.Source!.Data.Values;
        return
        [
            .. Enumerable
                .Range(0, coefficients.Count)
                .OrderByDescending(n => Assay.Scaling.IsCounts ? 0 : measured[Assay.Features[n]].Count(0))
                .ThenBy(n => data.Means!.Values[Assay.Features[n]].ToArray().Sum()),
        ];
    }

    /// <summary>Gives each feature the median coefficient of those next to it in level.</summary>
    private void ReplaceByUsual(int term, int[] byLevel)
    {
        double[] own = Array.ConvertAll(byLevel, n => coefficients[n][term]);
        int half = Math.Max(LeastInWindow, own.Length / Windows) / 2;
        int step = Math.Max(1, half / 8);
        for (int first = 0; first < own.Length; first += step)
        {
            // Near either end the window shrinks, or it would flatten the steepest part.
            int reach = Math.Max(LeastInWindow / 4, Math.Min(half, Math.Min(first, own.Length - 1 - first)));
            double usual = OrderStatistics.Median(
                own.AsSpan(Math.Max(0, first - reach)..Math.Min(own.Length, first + reach + 1)).ToArray()
            );
            foreach (int n in byLevel.AsSpan(first, Math.Min(step, own.Length - first)))
                coefficients[n][term] = usual;
        }
    }
}
