namespace CorrAdjustNet;

/// <summary>The search under one shuffle of the feature names.</summary>
public sealed class PermutationScore
{
    internal PermutationScore(int permutation, int confounders, double score)
    {
        Permutation = permutation;
        ConfounderCount = confounders;
        ValidationScore = score;
    }

    /// <summary>From 1.</summary>
    public int Permutation { get; }

    /// <summary>How many PCs it chose.</summary>
    public int ConfounderCount { get; }

    /// <summary>The mean validation score it reached; NaN if the shuffled collections could not be scored.</summary>
    public double ValidationScore { get; }

    /// <summary>The score reached.</summary>
    public override string ToString() => Invariant($"Shuffle {Permutation}: {ValidationScore:g4}");
}

/// <summary>
/// Whether the reference sets have any link to the data: the table <c>permutations.tsv</c>. It does not show that
/// removing PCs helps;
/// <see cref="SplitCheck"/> does.
/// </summary>
public sealed class PermutationTest : ResultTable<PermutationScore>
{
    internal PermutationTest(double observed, IEnumerable<PermutationScore> rows)
        : base(rows) => ObservedScore = observed;

    /// <summary>The mean validation score reached with the true names.</summary>
    public double ObservedScore { get; }

    /// <summary>(1 + shuffles that reached at least that score) / (shuffles + 1).</summary>
    public double PValue => (1.0 + this.Count(row => !(row.ValidationScore < ObservedScore))) / (Count + 1);

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Whole("permutation", this.Select(row => (int?)row.Permutation))
            .Whole("confounder_count", this.Select(row => (int?)row.ConfounderCount))
            .Number("validation_score", this.Select(row => row.ValidationScore));
}
