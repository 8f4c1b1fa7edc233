namespace CorrAdjustNet;

/// <summary>
/// Keeps what the protected variables explain out of a correction's reach, as the model of interest does in sva
/// (Leek and Storey 2007). Their effect is fitted within the samples at hand.
/// </summary>
internal sealed class Protection
{
    // For each assay, with its samples' weights.
    private readonly (int[] Features, Columns Terms)[] parts;

    private Protection(Columns terms, (int[] Features, Columns Terms)[] parts)
    {
        Terms = terms;
        Degrees = new Basis(terms).Rank;
        this.parts = parts;
    }

    /// <summary>Samples × terms, centred within the groups.</summary>
    public Columns Terms { get; }

    public int Degrees { get; }

    /// <summary>Null if no protected variable varies within a group.</summary>
    public static Protection? Of(SampleDesign design, Assay[] assays, Evening[] evenings)
    {
        Columns terms = SubjectVariation
            .OfTerms(design.OnlyProtected().AsFarAsItVaries())
            .CentredWithin(design.Groups.Rows);
        var protection = new Protection(terms, Array.ConvertAll(assays, assay => (assay.Features, TermsOf(assay))));
        return protection.Degrees > 0 ? protection : null;

        Columns TermsOf(Assay assay) =>
            Array.Find(evenings, each => each.Assay.Type == assay.Type)?.Weighed(terms) ?? terms;
    }

    /// <summary>Takes the effect out, in place. Returns what adds it to a matrix again.</summary>
    public Action<Columns> SetAside(FeatureMatrix data, int groups, Execution execution)
    {
        if (data.SampleCount < Degrees + groups + 3)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has too few samples to tell the protected variables from the confounders. Give at least {Degrees + groups + 3}."
            );
        }

        var coefficients = new Columns(Terms.Count, data.FeatureCount);
        foreach (var (features, terms) in parts)
        {
            var basis = new Basis(terms);
            execution.For(features.Length, n =>
                basis.Solve(data.Values[features[n]]).CopyTo(coefficients[features[n]])
            );
        }

        Add(data.Values, -1);
        return values => Add(values, 1);

        void Add(Columns values, double sign)
        {
            foreach (var (features, terms) in parts)
            {
                foreach (int j in features)
                {
                    for (int term = 0; term < terms.Count; term++)
                        Vectors.AddScaled(values[j], sign * coefficients[j][term], terms[term]);
                }
            }
        }
    }
}
