namespace CorrAdjustNet;

/// <summary>How well a set's members are found again when they are hidden. An AUROC is 0.5 by chance and 1 at best.</summary>
public sealed class SetRecovery
{
    internal SetRecovery(
        string? collection,
        string set,
        int size,
        (double Auroc, double OfPopularity) raw,
        (double Auroc, double OfPopularity) clean
    )
    {
        Collection = collection;
        Set = set;
        Size = size;
        (AurocRaw, PopularityRaw) = raw;
        (AurocClean, PopularityClean) = clean;
    }

    /// <summary>Null for genes of your own.</summary>
    public string? Collection { get; }

    /// <summary>The set's name.</summary>
    public string Set { get; }

    /// <summary>Its genes that the data has.</summary>
    public int Size { get; }

    /// <summary>Cross-validated in three folds, before cleaning. NaN for a single gene.</summary>
    public double AurocRaw { get; }

    /// <summary>The AUROC of ranking features by their mean correlation with all features, whatever the set.</summary>
    public double PopularityRaw { get; }

    /// <summary>After cleaning, but without any learning from gene sets.</summary>
    public double AurocClean { get; }

    /// <summary>As <see cref="PopularityRaw"/>, after cleaning.</summary>
    public double PopularityClean { get; }

    /// <summary>The set and its AUROC.</summary>
    public override string ToString() => Invariant($"{Set}: AUROC {AurocClean:0.00}");
}

/// <summary>The best recovered first: the table <c>set_recovery.tsv</c>.</summary>
public sealed class RecoveryTable : ResultTable<SetRecovery>
{
    internal RecoveryTable(IEnumerable<SetRecovery> rows)
        : base(rows.OrderByDescending(row => row.AurocClean)) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("collection", this.Select(row => row.Collection))
            .Text("set", this.Select(row => row.Set))
            .Whole("size", this.Select(row => (int?)row.Size))
            .Number("auroc_raw", this.Select(row => Math.Round(row.AurocRaw, 5)))
            .Number("auroc_popularity_raw", this.Select(row => Math.Round(row.PopularityRaw, 5)))
            .Number("auroc_clean", this.Select(row => Math.Round(row.AurocClean, 5)))
            .Number("auroc_popularity_clean", this.Select(row => Math.Round(row.PopularityClean, 5)));
}
