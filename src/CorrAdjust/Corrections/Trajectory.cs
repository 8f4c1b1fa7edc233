namespace CorrAdjustNet;

/// <summary>The scores after one iteration of the search.</summary>
public sealed class TrajectoryStep
{
    private readonly Ids groups;
    private readonly Ids collections;

    internal TrajectoryStep(int iteration, int? pc, ScoreGrid grid, Ids groups, Ids collections)
    {
        Iteration = iteration;
        PC = pc;
        Grid = grid;
        this.groups = groups;
        this.collections = collections;
    }

    /// <summary>From 0, where nothing is removed.</summary>
    public int Iteration { get; }

    /// <summary>The PC removed in this iteration, from 0; null at iteration 0.</summary>
    public int? PC { get; }

    internal ScoreGrid Grid { get; }

    /// <summary>The scores of a group and a collection. For one left out, the mean over all of them.</summary>
    public SubsetScores GetScores(string? group = null, string? collection = null) =>
        Grid.Means(Find(groups, group, nameof(group)), Find(collections, collection, nameof(collection)));

    private static int? Find(Ids names, string? name, string parameter)
    {
        if (name is null or SampleDesign.Mean)
            return null;
        if (names.Has(name))
            return names.IndexOf(name);
        throw new ArgumentException(
            $"There is no {parameter} {Wording.Quote(name)}, only {Wording.Few(names, 8)}.",
            parameter
        );
    }

    /// <summary>The iteration and its mean scores.</summary>
    public override string ToString() =>
        Invariant($"Iteration {Iteration}, {(PC is null ? "no PC" : "PC ")}{PC}: {GetScores()}");
}

/// <summary>The course of a search, a row per iteration: the table <c>fit.tsv</c>.</summary>
public sealed class Trajectory : ResultTable<TrajectoryStep>
{
    internal Trajectory(
        Ids groups,
        Ids collections,
        IReadOnlyList<int> pcs,
        IReadOnlyList<ScoreGrid> grids,
        ScoreMetric metric,
        bool hasPeak = true
    )
        : base(grids.Select((grid, i) => new TrajectoryStep(i, i == 0 ? null : pcs[i - 1], grid, groups, collections)))
    {
        Groups = groups;
        Collections = collections;
        Metric = metric;
        Peak = hasPeak ? CorrAdjustNet.Peak.Find([.. grids.Select(grid => grid.Validation)]) : 0;
    }

    /// <summary>The groups of samples, in the order the data first shows them.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>The names of the collections.</summary>
    public IReadOnlyList<string> Collections { get; }

    /// <summary>The metric of the scores.</summary>
    public ScoreMetric Metric { get; }

    /// <summary>
    /// The iteration at which the mean validation score peaks. The PCs removed up to it are the confounders. It
    /// is 0 if no feature is significant there.
    /// </summary>
    public int Peak { get; }

    /// <summary>In the order removed.</summary>
    internal IEnumerable<int> PCs => this.Skip(1).Select(step => step.PC!.Value);

    /// <summary>For a search whose peak may be chance.</summary>
    internal Trajectory WithoutPeak() =>
        new((Ids)Groups, (Ids)Collections, [.. PCs], [.. this.Select(step => step.Grid)], Metric, hasPeak: false);

    internal override PlainTable ToTable()
    {
        var table = new PlainTable()
            .Whole("Iteration", this.Select(step => (int?)step.Iteration))
            .Whole("PC", this.Select(step => step.PC));
        foreach (var (group, g) in WithMean(Groups))
        {
            foreach (var (collection, c) in WithMean(Collections))
            {
                foreach (PairSubset subset in Pairs.Subsets)
                {
                    table.Number(
                        $"{group};{collection};{subset.Name()}",
                        this.Select(step => step.Grid.Mean(g, c, subset))
                    );
                }
            }
        }

        return table;

        static IEnumerable<(string, int?)> WithMean(IReadOnlyList<string> names) =>
            names.Select((name, i) => (name, (int?)i)).Append((SampleDesign.Mean, null));
    }
}
