namespace CorrAdjustNet;

/// <summary>What a module of one set shares with a module of another.</summary>
public sealed class ModuleOverlap
{
    internal ModuleOverlap(string first, string second, Draw draw)
    {
        First = first;
        Second = second;
        Draw = draw;
    }

    /// <summary>The module of the first set.</summary>
    public string First { get; }

    /// <summary>The module of the second set.</summary>
    public string Second { get; }

    /// <summary>The features that are in both.</summary>
    public int Shared => Draw.K;

    /// <summary>Those, as a share of the features that are in either.</summary>
    public double Jaccard => (double)Shared / (Draw.Successes + Draw.Drawn - Shared);

    /// <summary>One-sided, by the hypergeometric distribution.</summary>
    public double PValue => Hypergeometric.TailOfAnySize(Shared, Draw.Population, Draw.Successes, Draw.Drawn);

    /// <summary>Benjamini-Hochberg, over all pairs of modules.</summary>
    public double AdjustedPValue { get; internal set; }

    internal Draw Draw { get; }

    /// <summary>The modules and the test.</summary>
    public override string ToString() =>
        Invariant($"Modules {First} and {Second}: {Shared} shared, padj {AdjustedPValue:g2}");
}

/// <summary>The pairs of modules that share a feature, the surest first.</summary>
public sealed class ModuleOverlaps : ResultTable<ModuleOverlap>
{
    private ModuleOverlaps(IEnumerable<ModuleOverlap> rows)
        : base(rows) { }

    /// <summary>
    /// Tests every module of one set against every module of another. Only features that are in a module in both sets
    /// count. Otherwise any two modules would overlap, just because weakly measured features are in none.
    /// </summary>
    /// <param name="first">One set.</param>
    /// <param name="second">The other. Its features are matched by id or by name.</param>
    /// <exception cref="CorrAdjustException">The sets share no feature.</exception>
    public static ModuleOverlaps Of(ModuleList first, ModuleList second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        (string Feature, string First, string Second)[] both = first.Beside(second);
        int population = both.DistinctBy(each => each.Feature).Count();
        var firstSizes = both.DistinctBy(each => (each.Feature, each.First)).CountBy(each => each.First).ToDictionary();
        var secondSizes = both.DistinctBy(each => (each.Feature, each.Second))
            .CountBy(each => each.Second)
            .ToDictionary();
        ModuleOverlap[] rows =
        [
            .. from pair in both.CountBy(each => (each.First, each.Second))
            let draw = new Draw(pair.Value, population, firstSizes[pair.Key.First], secondSizes[pair.Key.Second])
            select new ModuleOverlap(pair.Key.First, pair.Key.Second, draw),
        ];

        // The pairs that share nothing were tested too.
        IEnumerable<double> disjoint = Enumerable.Repeat(1.0, firstSizes.Count * secondSizes.Count - rows.Length);
        foreach (
            var (row, adjusted) in rows.Zip(BenjaminiHochberg.Adjust([.. rows.Select(row => row.PValue), .. disjoint]))
        )
        {
            row.AdjustedPValue = adjusted;
        }

        return new ModuleOverlaps(rows.OrderBy(row => row.PValue));
    }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("module1", this.Select(row => row.First))
            .Text("module2", this.Select(row => row.Second))
            .Whole("size1", this.Select(row => (int?)row.Draw.Successes))
            .Whole("size2", this.Select(row => (int?)row.Draw.Drawn))
            .Whole("shared", this.Select(row => (int?)row.Shared))
            .Number("jaccard", this.Select(row => Math.Round(row.Jaccard, 4)))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue));
}
