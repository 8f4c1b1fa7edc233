namespace CorrAdjustNet;

/// <summary>
/// Keeps what the protected variables explain out of a correction's reach, as the model of interest does in sva
/// (Leek and Storey 2007). Their effect is fitted within the samples at hand.
/// </summary>
internal sealed record Protection
{
    private const double FalseDiscoveryRate = 0.05;
    private readonly Columns terms;
    private readonly Basis basis;

    private Protection(Columns terms)
    {
        this.terms = terms;
        basis = new Basis(terms);
    }

    public int Degrees => basis.Rank;

    /// <summary>
    /// Whether the effect goes back only to features in which it is significant. Put back to all, even a random variable's
    /// would gather features into modules, which would then seem related to it.
    /// </summary>
    public bool OnlyWhereSignificant { get; init; }

    /// <summary>Null if no protected variable varies within a group.</summary>
    public static Protection? Of(SampleDesign design)
    {
        SampleDesign own = design.OnlyProtected().AsFarAsItVaries();
        Columns terms = design.Variation == Variation.Total ? own.CovariateTerms() : SubjectVariation.OfTerms(own);
        double[][] parts = Array.ConvertAll(design.Groups.Rows, rows => new double[rows.Length]);
        for (int term = 0; term < terms.Count; term++)
        {
            foreach (var (rows, part) in design.Groups.Rows.Zip(parts))
            {
                terms.GatherCentred(term, rows, part);
                terms.Scatter(part, term, rows);
            }
        }
        return terms.Count > 0 && new Protection(terms) is { Degrees: > 0 } protection ? protection : null;
    }

    /// <summary>Takes the effect out, in place. Returns what puts it back.</summary>
    public Action SetAside(FeatureMatrix data, int groups, Execution execution)
    {
        if (data.SampleCount < Degrees + groups + 3)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has too few samples to tell the protected variables from the confounders. Give at least {Degrees + groups + 3}."
            );
        }

        var coefficients = new Columns(terms.Count, data.FeatureCount);
        coefficients.ForEach(execution, j => basis.Solve(data.Values[j]).CopyTo(coefficients[j]));
        double[] before = SumsOfSquares(data.Values);
        Regression.SubtractTerms(data.Values, terms, coefficients, execution);
        if (OnlyWhereSignificant)
        {
            IEnumerable<double> shares = SumsOfSquares(data.Values)
                .Zip(before, (rest, whole) => whole > 0 ? Math.Clamp(1 - rest / whole, 0, 1) : 0);
            double[] adjusted = BenjaminiHochberg.Adjust([
                .. shares.Select(share =>
                    Significance.OfVarianceExplained(share, Degrees + 1, data.SampleCount - groups + 1)
                ),
            ]);
            coefficients = coefficients.ScaleColumns(
                Array.ConvertAll(adjusted, p => p <= FalseDiscoveryRate ? 1.0 : 0)
            );
        }

        return () =>
            Regression.SubtractTerms(
                data.Values,
                terms.ScaleColumns([.. Enumerable.Repeat(-1.0, terms.Count)]),
                coefficients,
                execution
            );
    }

    private static double[] SumsOfSquares(Columns values) =>
        [.. Enumerable.Range(0, values.Count).Select(j => Vectors.SumOfSquares(values[j]))];
}
