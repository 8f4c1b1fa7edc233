namespace CorrAdjustNet;

/// <summary>
/// Keeps what the protected variables explain out of a correction's reach, as the model of interest does in sva
/// (Leek and Storey 2007). Their effect is fitted within the samples at hand.
/// </summary>
internal sealed class Protection
{
    private readonly Columns terms;
    private readonly Basis basis;

    private Protection(Columns terms)
    {
        this.terms = terms;
        basis = new Basis(terms);
    }

    public int Degrees => basis.Rank;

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
        Regression.SubtractTerms(data.Values, terms, coefficients, execution);
        return () =>
            Regression.SubtractTerms(
                data.Values,
                terms.ScaleColumns([.. Enumerable.Repeat(-1.0, terms.Count)]),
                coefficients,
                execution
            );
    }
}
