namespace CorrAdjustNet;

/// <summary>The form in which a trait enters a model: as a line, by its levels, or as a censored time.</summary>
internal sealed class Term
{
    private Term(Trait trait, TestKind kind, string[] levels, double[] values)
    {
        Trait = trait;
        Kind = kind;
        Levels = levels;
        Values = values;
    }

    public Trait Trait { get; }

    public TestKind Kind { get; }

    /// <summary>In their order, or else in the alphabet's. A line has them only if there are two.</summary>
    public string[] Levels { get; }

    /// <summary>By sample: the number, or for an ANOVA the position of the level. NaN where it is missing.</summary>
    public double[] Values { get; }

    /// <summary>Whether the trait has another term, which comes first.</summary>
    public bool IsSecond { get; private init; }

    public int[] Present => field ??= [.. Enumerable.Range(0, Values.Length).Where(row => !double.IsNaN(Values[row]))];

    /// <summary>A trait whose levels have an order has two: a trend can be missed by levels, and a peak by a line.</summary>
    public static Term[] AllOf(Trait trait)
    {
        double[]? order = trait.Numbers ?? trait.Ranks;
        string[] levels = LevelsOf(trait, order);
        if (trait.Censoring is not null)
            return [new Term(trait, TestKind.Cox, [], WherePresent(trait, trait.Numbers!))];
        if (levels.Length <= 2)
        {
            return
            [
                new Term(
                    trait,
                    TestKind.Correlation,
                    levels,
                    WherePresent(trait, trait.Numbers ?? PositionsIn(levels, trait))
                ),
            ];
        }

        if (!trait.HasLevels)
            return [new Term(trait, TestKind.Correlation, [], WherePresent(trait, trait.Numbers!))];

        var byLevel = new Term(trait, TestKind.Anova, levels, PositionsIn(levels, trait))
        {
            IsSecond = trait.Numbers is not null,
        };
        if (order is null)
            return [byLevel];
        var trend = new Term(trait, TestKind.Trend, [], WherePresent(trait, order))
        {
            IsSecond = trait.Numbers is null,
        };
        return trend.IsSecond ? [byLevel, trend] : [trend, byLevel];
    }

    /// <summary>The term that explains the most: the one by levels, if there are two.</summary>
    public static Term FullestOf(Trait trait) => AllOf(trait).MaxBy(term => term.Kind == TestKind.Anova)!;

    /// <summary>Samples × columns: the numbers, or an indicator of each level that these rows have, but the first.</summary>
    public Columns ColumnsFor(int[] rows)
    {
        if (Kind != TestKind.Anova)
            return new Columns(Values.Length, 1, Values);

        int[] levels = LevelsAmong(rows);
        var indicators = new Columns(Values.Length, Math.Max(0, levels.Length - 1));
        foreach (int row in rows)
        {
            if (Array.BinarySearch(levels, (int)Values[row]) is > 0 and int position)
                indicators[position - 1][row] = 1;
        }

        return indicators;
    }

    /// <summary>The positions of the levels that these rows have, ascending.</summary>
    public int[] LevelsAmong(int[] rows) => [.. rows.Select(row => (int)Values[row]).Distinct().Order()];

    /// <summary>The positions among these rows, by level.</summary>
    public int[][] Blocks(int[] rows) =>
        [.. Enumerable.Range(0, rows.Length).GroupBy(n => Values[rows[n]], (_, block) => block.ToArray())];

    /// <summary>The regression on this term alone, in these rows.</summary>
    public LeastSquares RegressionAmong(int[] rows) =>
        Kind == TestKind.Anova
            ? new LeastSquares(Blocks(rows), new Columns(rows.Length, 0))
            : new LeastSquares(LeastSquares.OneBlock(rows.Length), ColumnsFor(rows).SelectRows(rows));

    /// <summary>A constant does not, nor do categories that hardly repeat, such as ids.</summary>
    public bool VariesAmong(int[] rows)
    {
        int values = rows.DistinctBy(row => Values[row]).Count();
        return rows.Length >= 3 && values >= 2 && (Kind != TestKind.Anova || 2 * values <= rows.Length);
    }

    private static string[] LevelsOf(Trait trait, double[]? order)
    {
        int[] firsts =
        [
            .. Enumerable
                .Range(0, trait.Labels.Length)
                .Where(row => trait.Labels[row] is not null)
                .DistinctBy(row => trait.Labels[row]),
        ];
        bool isOrdered = trait.Numbers is not null || (order is not null && firsts.Length > 2);
        return
        [
            .. firsts
                .OrderBy(row =>
                    !isOrdered ? 0
                    : double.IsNaN(order![row]) ? double.MaxValue
                    : order[row]
                )
                .ThenBy(row => trait.Labels[row], StringComparer.OrdinalIgnoreCase)
                .Select(row => trait.Labels[row]!),
        ];
    }

    private static double[] PositionsIn(string[] levels, Trait trait)
    {
        Dictionary<string, int> positionOf = levels.Index().ToDictionary(each => each.Item, each => each.Index);
        return Array.ConvertAll(trait.Labels, label => label is null ? double.NaN : positionOf[label]);
    }

    private static double[] WherePresent(Trait trait, double[] numbers) =>
        [.. numbers.Select((number, row) => trait.Labels[row] is null ? double.NaN : number)];
}
