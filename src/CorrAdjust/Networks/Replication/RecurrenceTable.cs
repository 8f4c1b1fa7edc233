namespace CorrAdjustNet;

/// <summary>How many of the first study's strongest links are among another's, over the features that both have.</summary>
public sealed class Recurrence
{
    internal Recurrence(string study) => Study = study;

    /// <summary>The other study.</summary>
    public string Study { get; }

    /// <summary>The features that have correlations in both.</summary>
    public int SharedFeatures { get; internal init; }

    /// <summary>How many pairs of each study count as its top: 10,000, or one in a hundred if that is fewer.</summary>
    public int TopPairs { get; internal init; }

    /// <summary>The share of the top pairs that recur with their sign, before cleaning.</summary>
    public double TopPairsRaw { get; internal init; }

    /// <summary>The same after cleaning.</summary>
    public double TopPairsClean { get; internal init; }

    /// <summary>The share of a feature's nearest partners that recur, before cleaning.</summary>
    public double PartnersRaw { get; internal init; }

    /// <summary>The same after cleaning.</summary>
    public double PartnersClean { get; internal init; }

    /// <summary>The same for unrelated studies.</summary>
    public double PartnersByChance { get; internal init; }

    /// <summary>The study and the partners that recur.</summary>
    public override string ToString() =>
        Invariant(
            $"{Study}: {100 * PartnersClean:0.0}% of the partners recur, and {100 * PartnersRaw:0.0}% before cleaning"
        );
}

/// <summary>A row for each other study: the table <c>recurrence.tsv</c>.</summary>
public sealed class RecurrenceTable : ResultTable<Recurrence>
{
    internal RecurrenceTable(IEnumerable<Recurrence> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("study", this.Select(row => row.Study))
            .Whole("shared_features", this.Select(row => (int?)row.SharedFeatures))
            .Whole("top_pairs", this.Select(row => (int?)row.TopPairs))
            .Number("top_pairs_raw", this.Select(row => row.TopPairsRaw))
            .Number("top_pairs_clean", this.Select(row => row.TopPairsClean))
            .Number("partners_raw", this.Select(row => row.PartnersRaw))
            .Number("partners_clean", this.Select(row => row.PartnersClean))
            .Number("partners_by_chance", this.Select(row => row.PartnersByChance));
}
