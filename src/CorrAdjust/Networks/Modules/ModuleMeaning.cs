namespace CorrAdjustNet;

/// <summary>What a module's gene sets say of it. Whatever none is enriched for is null.</summary>
/// <param name="Pathway">Its most significant set of the first collection that has one.</param>
/// <param name="CellType">Its most significant set of cell type markers, if that explains it better than the pathway.</param>
/// <param name="ChromosomeArm">The arm on which most of it lies. In tumours, that is usually copy number.</param>
public sealed record ModuleMeaning(string? Pathway, string? CellType, string? ChromosomeArm)
{
    // A label is read as a claim, so it takes more than a set that is barely significant.
    private const double LeastSure = 1e-3;
    private const int FewestShared = 4;

    private static readonly string[] Sources =
    [
        "REACTOME",
        "WP",
        "PID",
        "NABA",
        "SA",
        "SIG",
        "HALLMARK",
        "GOBP",
        "GOCC",
        "GOMF",
        "KEGG",
        "BIOCARTA",
    ];

    internal static ModuleMeaning None { get; } = new(null, null, null);

    /// <summary>In a few words, for a figure: the arm, or else the pathway, or else the cell type.</summary>
    internal string? Briefly =>
        ChromosomeArm is { } arm
            ? $"on {arm}"
            : InWords(Pathway, Sources.Contains) ?? (CellType is null ? null : $"like {CellTypeInWords}");

    /// <summary>A set of markers starts with its first author.</summary>
    private string? CellTypeInWords => InWords(CellType, _ => true);

    /// <summary>All of it in words; empty if there is nothing to say.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            ChromosomeArm is null ? null : $"mostly on {ChromosomeArm}",
            InWords(Pathway, Sources.Contains),
            CellType is null ? null : $"markers of {CellTypeInWords}",
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <param name="sets">The module's, the most significant first.</param>
    /// <param name="collections">In the order in which they may name its pathway.</param>
    internal static ModuleMeaning Of(IEnumerable<EnrichedSet> sets, IEnumerable<string> collections)
    {
        ILookup<string, EnrichedSet> sure = sets.Where(set =>
                set is { AdjustedPValue: <= LeastSure, Shared.Count: >= FewestShared }
            )
            .ToLookup(set => set.Collection);
        IEnumerable<string> ofFunction = collections.Except([
            ReferenceCollection.CellTypes,
            ReferenceCollection.Positions,
        ]);
        EnrichedSet? pathway = ofFunction.SelectMany(name => sure[name]).FirstOrDefault();

        // Markers also hold whatever is busy in a cell, such as ribosomes. So they must explain the module better.
        EnrichedSet? best = sure[ReferenceCollection.CellTypes].FirstOrDefault();
        bool explains =
            best is not null && 5 * best.Shared.Count >= best.ModuleSize && !(best.PValue > pathway?.PValue);
        return new ModuleMeaning(
            pathway?.Set,
            explains ? best!.Set : null,
            sure[ReferenceCollection.Positions].FirstOrDefault(arm => 2 * arm.Shared.Count > arm.ModuleSize)?.Set
        );
    }

    private static string? InWords(string? set, Func<string, bool> isSource) =>
        set?.Split('_') switch
        {
            null => null,
            [var first, .. { Length: > 0 } rest] when isSource(first) => string.Join(' ', rest).ToLowerInvariant(),
            var words => string.Join(' ', words),
        };
}
