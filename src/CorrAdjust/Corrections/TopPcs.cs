namespace CorrAdjustNet;

/// <summary>
/// Removes the first PCs: as many as asked for, or as explain more variance than they do once each feature's values are
/// permuted. The test is Buja and Eyuboglu's (1992), with the settings of sva (Leek and Storey 2007).
/// </summary>
internal sealed class TopPcs : ChosenPcs
{
    private const string TableName = "pc_count";
    private const int Permutations = 20;
    private const double Level = 0.1;
    private const int FurtherPcsShown = 10;

    public override IEnumerable<string> TableNames => [TableName];

    public override long BytesNeeded(ProblemSize size, Execution execution) =>
        base.BytesNeeded(size, execution) + Pca.BytesNeeded(size.Samples, size.Plan.Features.Count);

    public override Finding Find(FitProblem problem)
    {
        if (problem.Options.NPCs is not null)
            return Remove(problem, Enumerable.Range(0, problem.Candidates.Count));

        IReadOnlyList<double> shares = problem.Pca.ExplainedVarianceRatio;
        double[][] permuted = PermutedShares(problem);
        int most = Math.Min(problem.Pca.Pca.Rank - 1, problem.Pca.ComponentCount);
        int count = Enumerable.Range(0, most).TakeWhile(pc => PValue(pc) <= Level).Count();
        problem.Log?.Invoke($"The permutation test finds {Wording.Count(count, "PC")}");
        if (count == problem.Pca.ComponentCount)
        {
            problem.Reporter.Warn(
                WarningKind.CandidateCount,
                $"The permutation test passes all of the first {count} PCs, and no more are removed. "
                    + $"Choose another number with {Option("NPCs")}."
            );
        }

        IEnumerable<int> shown = Enumerable.Range(0, Math.Min(count + FurtherPcsShown, most + 1));
        var chart = new FitChart(
            "Which PCs stand out from noise?",
            "Each PC's share of the variance, and its mean share once every feature's values are permuted. "
                + "The PCs that stand out are removed.",
            [("Share of the variance", ["observed", "permuted"])],
            Chosen: count - 1
        );
        var table = new FitTable(TableName, ["PC", "observed", "permuted", "pvalue"], shown.Select(Row), chart);
        return Remove(problem, Enumerable.Range(0, count)) with { Tables = [table] };

        double PValue(int pc) => permuted.Count(other => other[pc] >= shares[pc]) / (double)Permutations;

        (string, double[]) Row(int pc) =>
            (Invariant($"{pc}"), [shares[pc], permuted.Average(other => other[pc]), PValue(pc)]);
    }

    /// <summary>For each permutation, each PC's share of the variance.</summary>
    private static double[][] PermutedShares(FitProblem problem)
    {
        var (data, groups, _) = problem.Data;
        int covariateTerms = problem.Data.Removed.Count;
        Columns values = data.Values.Copy();

        // Permuting spreads the variance over the directions that covariates had emptied.
        double free = values.Rows - groups.Count;
        double crowding = Math.Min(free, values.Count) / Math.Min(free - covariateTerms, values.Count);
        int[][][]? alike = problem
            .Data.Subjects?.Rows.Select(rows => rows.OrderBy(row => groups.GroupOf[row]).ToArray())
            .GroupBy(
                rows => string.Join(' ', rows.Select(row => groups.GroupOf[row])),
                (_, subjects) => subjects.ToArray()
            )
            .ToArray();
        int[][]? cells = problem.Data.Subjects?.Within(groups);
        var shares = new double[Permutations][];
        for (int round = 0; round < Permutations; round++)
        {
            problem.Execution.ForBlocks(values.Count, Columns.Block, (start, end) =>
            {
                var random = SeededRandom.For(problem.Seed, RandomPurpose.PcCount, round * values.Count + start);
                for (int feature = start; feature < end; feature++)
                {
                    if (alike is null)
                        Permute(values[feature], groups.Rows, random);
                    else
                        PermuteSubjects(values[feature], alike, cells!, random);
                }
            });
            double[][] gram = GramMatrix.Lower(values, ofRows: values.Rows <= values.Count, problem.Execution);
            double[] variances = new SymmetricEigen(gram, problem.Execution).Values;
            double total = variances.Sum();
            shares[round] = Array.ConvertAll(variances, variance => crowding * variance / total);
            problem.Advance?.Invoke(0.8 * (round + 1) / Permutations);
        }

        return shares;
    }

    /// <summary>Whole subjects change places with those that have as many samples in each group.</summary>
    private static void PermuteSubjects(Span<double> column, int[][][] alike, int[][] cells, SeededRandom random)
    {
        Permute(column, cells, random);
        foreach (int[][] subjects in alike)
        {
            for (int last = subjects.Length - 1; last > 0; last--)
            {
                foreach (var (row, other) in subjects[last].Zip(subjects[random.Next(last + 1)]))
                    (column[row], column[other]) = (column[other], column[row]);
            }
        }
    }

    private static void Permute(Span<double> column, int[][] strata, SeededRandom random)
    {
        foreach (int[] rows in strata)
        {
            for (int last = rows.Length - 1; last > 0; last--)
            {
                int other = rows[random.Next(last + 1)];
                (column[rows[last]], column[other]) = (column[other], column[rows[last]]);
            }
        }
    }
}
