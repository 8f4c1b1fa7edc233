namespace CorrAdjustNet;

/// <summary>Removes PCs that were settled without a search: those of <see cref="FitOptions.RemovePCs"/>.</summary>
internal class ChosenPcs : CorrectionMethod
{
    public override bool UsesReference => false;

    public override long BytesNeeded(ProblemSize size, Execution execution) =>
        size.DataBytes + GroupScorer.BytesNeeded(size.Plan, size.Samples, execution);

    public override Finding Find(FitProblem problem)
    {
        IReadOnlyList<int> pcs = problem.Options.RemovePCs!;
        int rank = problem.Pca.Pca.Rank;
        if (pcs.Any(pc => pc >= rank) || pcs.Count >= rank)
        {
            throw new CorrAdjustException(
                $"The PCs {string.Join(", ", pcs)} cannot be removed: only PCs 0 to {rank - 1} have variance, "
                    + $"and one must remain. Correct {Option("RemovePCs")}; PCs are numbered from 0."
            );
        }
        return Remove(problem, pcs);
    }

    /// <summary>Scores the data with these PCs and without them.</summary>
    protected static Finding Remove(FitProblem problem, IEnumerable<int> pcs)
    {
        var correction = new PcRemoval(Confounders.Whole(pcs), problem.Pca);
        if (problem.WantsOnlyCorrection || problem.Index.Collections.Length == 0)
        {
            ScoreGrid none = new ScoreGrid.Builder(problem.Data.Groups.Count, problem.Index.Collections.Length).Build();
            return new Finding(correction, problem.TrajectoryOf([], [none]), none);
        }

        Preprocessed clean = problem.Data.Copy();
        correction.ApplyTo(clean, TransformMode.Project, problem.Execution);
        GroupData[] before = problem.Groups;
        GroupData[] after = Array.ConvertAll(before, group => group.After(clean.Data.Values, problem.Execution));

        using var scorer = new GroupScorer(problem.Index, problem.Execution);
        ScoreGrid raw = scorer.Grid(before, Pairs.Subsets);
        return new Finding(correction, problem.TrajectoryOf([], [raw]), scorer.Grid(after, Pairs.Subsets));
    }
}
