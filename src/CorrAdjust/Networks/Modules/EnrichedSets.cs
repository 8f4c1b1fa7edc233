namespace CorrAdjustNet;

/// <summary>A gene set that holds more of a module's names than chance would.</summary>
public sealed class EnrichedSet
{
    internal EnrichedSet(int module, string collection, string set, string[] shared)
    {
        Module = module;
        Collection = collection;
        Set = set;
        Shared = shared.AsReadOnly();
    }

    /// <summary>From 1.</summary>
    public int Module { get; }

    /// <summary>The collection's name.</summary>
    public string Collection { get; }

    /// <summary>The set's name in its file, or its number if it has none.</summary>
    public string Set { get; }

    /// <summary>The names that are in both.</summary>
    public IReadOnlyList<string> Shared { get; }

    /// <summary>The set's names that the data has.</summary>
    public int SetSize { get; internal init; }

    /// <summary>The module's names that the collection has.</summary>
    public int ModuleSize { get; internal init; }

    /// <summary>The shared names, over the number that chance would give.</summary>
    public double FoldEnrichment { get; internal init; }

    /// <summary>The hypergeometric upper tail, among the names that both the data and the collection have.</summary>
    public double PValue { get; internal init; }

    /// <summary>Benjamini-Hochberg, over all modules and all of the collection's sets that were tested.</summary>
    public double AdjustedPValue { get; internal init; }

    /// <summary>Its position in the collection, where names may repeat.</summary>
    internal int SetNumber { get; init; }

    /// <summary>The same overlap, with the weaker evidence of its own test and another's.</summary>
    internal EnrichedSet NoSurerThan(EnrichedSet other) =>
        new(Module, Collection, Set, [.. Shared])
        {
            SetNumber = SetNumber,
            SetSize = SetSize,
            ModuleSize = ModuleSize,
            FoldEnrichment = FoldEnrichment,
            PValue = Math.Max(PValue, other.PValue),
            AdjustedPValue = Math.Max(AdjustedPValue, other.AdjustedPValue),
        };

    /// <summary>The module, the set and the test.</summary>
    public override string ToString() =>
        Invariant($"Module {Module}, {Set}: {Shared.Count} of {SetSize}, " + $"padj {AdjustedPValue:g2}");
}

/// <summary>
/// By module, the sets with an adjusted p-value of at most 0.05, the most significant first:
/// <c>module_enrichment.tsv</c>.
/// </summary>
public sealed class EnrichedSets : ResultTable<EnrichedSet>
{
    internal EnrichedSets(IEnumerable<EnrichedSet> rows)
        : base(rows.OrderBy(row => row.Module).ThenBy(row => row.PValue)) { }

    /// <summary>Those that were tested.</summary>
    internal ReferenceCollection[] Collections { get; init; } = [];

    /// <summary>A module's most significant sets.</summary>
    internal IEnumerable<EnrichedSet> BestOf(int module) => this.Where(row => row.Module == module);

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Whole("module", this.Select(row => (int?)row.Module))
            .Text("collection", this.Select(row => row.Collection))
            .Text("set", this.Select(row => row.Set))
            .Whole("shared", this.Select(row => (int?)row.Shared.Count))
            .Whole("set_size", this.Select(row => (int?)row.SetSize))
            .Whole("module_size", this.Select(row => (int?)row.ModuleSize))
            .Number("fold_enrichment", this.Select(row => row.FoldEnrichment))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue))
            .Text("names", this.Select(row => string.Join(';', row.Shared)));
}
