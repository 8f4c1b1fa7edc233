namespace CorrAdjustNet;

/// <summary>
/// What Compare found: a row for each method, group and collection. It is the table <c>compare.tsv</c>.
/// </summary>
public sealed class ComparisonTable : ResultTable<MethodScore>
{
    internal ComparisonTable(
        MethodScore[] rows,
        MethodScore[] overall,
        string best,
        string recommended,
        string[] onlyJudged
    )
        : base(rows)
    {
        Overall = overall.AsReadOnly();
        Best = best;
        Recommended = recommended;
        OnlyJudged = onlyJudged;
    }

    /// <summary>Each method's mean over groups and collections, from the simplest method on.</summary>
    public IReadOnlyList<MethodScore> Overall { get; }

    /// <summary>The method with the highest mean lift.</summary>
    public string Best { get; }

    /// <summary>
    /// The simplest method that is not clearly worse than the best: the interval of their difference reaches 0.
    /// </summary>
    public string Recommended { get; }

    /// <summary>The result in plain words, as the report opens.</summary>
    public string Verdict => string.Join('\n', Sentences);

    internal string[] OnlyJudged { get; }

    internal bool IsShuffled { get; set; }

    /// <summary>Whether every choice that is simpler than the best is clearly worse.</summary>
    internal bool IsDecided => Recommended == Best;

    internal IEnumerable<string> Sentences =>
        ComparisonText.Sentences(this).Select(sentence => Spell(sentence, Spelling));

    internal OptionSpelling? Spelling { get; set; }

    /// <summary>The verdict, and each method's overall figures.</summary>
    public override string ToString()
    {
        PlainTable table = ComparisonText.InWords(Overall);
        return $"{Verdict}\n\n{Preview.Aligned(table, int.MaxValue, int.MaxValue)}";
    }

    /// <param name="foldScores">Method by method, the simplest first.</param>
    /// <param name="corrections">What each method chose in each fold.</param>
    /// <param name="onlyJudged">The collections that no method was fitted to.</param>
    /// <param name="eligible">The methods that may be recommended.</param>
    internal static ComparisonTable Of(
        List<FoldScore> foldScores,
        Dictionary<string, string[]> corrections,
        string[] onlyJudged,
        string[] eligible
    )
    {
        ILookup<string, FoldScore> byMethod = foldScores.ToLookup(foldScore => foldScore.Method);
        string best = eligible.MaxBy(method => LiftOf(byMethod[method]).Value)!;
        MethodScore[] overall =
        [
            .. byMethod.Select(method => Row(method.Key, SampleDesign.Mean, SampleDesign.Mean, _ => true)),
        ];
        string recommended = overall
            .First(row => eligible.Contains(row.Method) && row.LiftAgainstBest.High >= 0)
            .Method;

        IEnumerable<MethodScore> rows = foldScores
            .DistinctBy(foldScore => (foldScore.Method, foldScore.Group, foldScore.Collection))
            .Select(first =>
                Row(first.Method, first.Group, first.Collection, foldScore =>
                    foldScore.Group == first.Group && foldScore.Collection == first.Collection
                )
            );
        return new ComparisonTable([.. rows], overall, best, recommended, onlyJudged);

        MethodScore Row(string method, string group, string collection, Func<FoldScore, bool> counts)
        {
            FoldScore[] own = [.. byMethod[method].Where(counts)];
            Estimate lift = LiftOf(own);
            return new MethodScore
            {
                Method = method,
                Group = group,
                Collection = collection,
                Score = own.Average(foldScore => foldScore.Judgement.Score.Value),
                Lift = new Interval(lift),
                NeighbourLift = own.Average(foldScore => foldScore.Judgement.NeighbourLift),
                LiftChange = new Interval(lift - LiftOf(byMethod[CandidateMethods.Raw].Where(counts))),
                LiftAgainstBest = new Interval(lift - LiftOf(byMethod[best].Where(counts))),
                VarianceRemoved = own.Average(foldScore => foldScore.VarianceRemoved),
                Corrections = string.Join("; ", corrections[method].Distinct()),
            };
        }
    }

    internal MethodScore OverallOf(string method) => Overall.First(row => row.Method == method);

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable()
            .Text("method", this.Select(row => row.Method))
            .Text("group", this.Select(row => row.Group))
            .Text("collection", this.Select(row => row.Collection))
            .Number("score", this.Select(row => row.Score));
        Interval.AddColumns(table, "lift", this.Select(row => row.Lift));
        table.Number("neighbour_lift", this.Select(row => row.NeighbourLift));
        Interval.AddColumns(table, "lift_change", this.Select(row => row.LiftChange));
        return table
            .Number("variance_removed", this.Select(row => row.VarianceRemoved))
            .Text("recommended", this.Select(row => row.Method == Recommended ? "yes" : "no"))
            .Text("corrections", this.Select(row => row.Corrections));
    }

    private static Estimate LiftOf(IEnumerable<FoldScore> foldScores) =>
        Estimate.Mean(foldScores.Select(foldScore => foldScore.Judgement.Top.Estimate()));
}
