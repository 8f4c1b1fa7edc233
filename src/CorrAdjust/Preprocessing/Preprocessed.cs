namespace CorrAdjustNet;

/// <summary>Raw data: normalised, winsorized, freed of covariates, centred, and with its samples evened out.</summary>
/// <param name="Data">In the model's feature order. The caller owns its values.</param>
/// <param name="Groups">Of its samples.</param>
/// <param name="Constant">
/// By group, then feature: whether it had one value after winsorizing, or covariates explained all of it.
/// </param>
internal sealed record Preprocessed(FeatureMatrix Data, Grouping Groups, bool[][] Constant)
{
    /// <summary>Samples × the terms that were regressed out, each of which has used a degree of freedom.</summary>
    public Columns Removed { get; init; } = new(Data.SampleCount, 0);

    /// <summary>Whether a group pays only its share for what is fitted to all groups together. As published, each pays all.</summary>
    public bool SharesDegrees { get; init; }

    /// <summary>For the assays whose samples were uneven.</summary>
    public Evening[] Evenings { get; init; } = [];

    /// <summary>Where values were imputed; null if none was.</summary>
    public Gaps? Gaps { get; init; }

    /// <summary>By group, then feature: the share of its samples that had one and the same value, before covariates.</summary>
    public float[][]? TiedShares { get; init; }

    /// <summary>By group: what <see cref="QuietLevels"/> finds. Null as published.</summary>
    public float[]?[]? Inflation { get; init; }

    /// <summary>The samples by subject; null if no subject has more than one.</summary>
    public Grouping? Subjects { get; init; }

    public Protection? Protection { get; init; }

    /// <summary>What it was made from.</summary>
    public Measured? Source { get; init; }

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

    /// <summary>What a correction sees. It is a copy if anything is protected.</summary>
    public Preprocessed Unprotected(Execution execution)
    {
        if (Protection is null)
            return this;
        Preprocessed rest = Copy();
        Protection.SetAside(rest.Data, Groups.Count, execution);
        return rest.LessProtected();
    }

    /// <summary>The same values, once the protected effect has been set aside in them.</summary>
    public Preprocessed LessProtected() => this with { Protection = null, Removed = Removed.Beside(Protection!.Terms) };

    /// <summary>By group: the degrees of freedom that a regression on these terms takes, which is its samples' leverage.</summary>
    public double[] DegreesOf(Columns terms)
    {
        if (!SharesDegrees || Groups.Count == 1)
            return [.. Enumerable.Repeat<double>(terms.Count, Groups.Count)];
        var basis = new Basis(terms.CentredWithin(Groups.Rows));
        return Array.ConvertAll(Groups.Rows, basis.Leverage);
    }

    public void TellOfEvening(bool hasSeveralAssays, Reporter reporter)
    {
        foreach (Evening evening in Evenings)
        {
            string place = hasSeveralAssays
                ? $"{Data.Origin}, type {Wording.Quote(evening.Assay.Type)}"
                : $"{Data.Origin}";
            foreach (string sentence in evening.Describe(Data.Samples, place))
                reporter.Note(sentence);
        }
    }

    public Preprocessed Copy() => this with { Data = Data.With(Data.Values.Copy()) };
}
