namespace CorrAdjustNet;

/// <summary>A level of shrinking, with its scores on the training pairs, and perhaps on all subsets.</summary>
internal sealed record LevelTrial(int Level, ScoreGrid Scores, bool IsComplete);

/// <summary>The levels of shrinking, and the choice among them.</summary>
internal static class ShrinkLevels
{
    public const int None = 0;
    private static readonly int[] All = [None, 1, 2, 4, 8, 16, 32, 64];

    /// <summary>A mild level: one for each twenty samples, from 2 to 8.</summary>
    public static int Fixed(int samples) => Math.Clamp(samples / 20, 2, 8);

    public static string Describe(int level) => level == None ? "not shrunk" : Invariant($"shrunk at level {level}");

    public static string Label(int level) => level == None ? "none" : Invariant($"{level}");

    /// <summary>Every level that suits the groups' size. The first is Raw, scored on the subsets given.</summary>
    public static LevelTrial[] Try(
        ShrunkGroup[] groups,
        PairIndex index,
        PairSubset[] rawSubsets,
        Execution execution,
        Action<double>? advance
    )
    {
        using var scorer = new GroupScorer(index, execution);
        int fewestSamples = groups.Min(group => group.Spectrum.Group.Depth);
        int[] levels = Array.FindAll(All, level => level <= fewestSamples / 2);
        bool sharesWork = groups.All(group => group.Spectrum.HasRest);
        var progress = new Progression(sharesWork ? groups.Length : levels.Length, advance);
        return sharesWork ? TryTogether() : Array.ConvertAll(levels, TryOne);

        LevelTrial TryOne(int level)
        {
            PairSubset[] subsets = level == None ? rawSubsets : [PairSubset.Training];
            return new LevelTrial(
                level,
                scorer.Grid(ShrunkGroup.At(level, groups), subsets, progress.Next(1)),
                subsets == Pairs.Subsets
            );
        }

        LevelTrial[] TryTogether()
        {
            ScoreGrid.Builder[] grids = Array.ConvertAll(levels, _ => new ScoreGrid.Builder(
                groups.Length,
                index.Collections.Length
            ));
            foreach (var (g, group) in groups.Index())
            {
                using var together = new LevelsTogether(group, levels, index, execution);
                scorer.Fill(grids, g, together.Rest, together.Sets, rawSubsets, progress.Next(1));
            }

            return
            [
                .. levels.Zip(grids, (level, grid) => new LevelTrial(level, grid.Build(), rawSubsets == Pairs.Subsets)),
            ];
        }
    }

    /// <summary>What a large group takes beyond a small one's needs: its leading coordinates, and all levels at once.</summary>
    public static long BytesForLargeGroups(ProblemSize size, Execution execution) =>
        Math.Min(size.Samples, size.Plan.Features.Count) <= Spectrum.MostInFull
            ? 0
            : 8L * size.Groups * Spectrum.Leading * size.Plan.Features.Count
                + LevelsTogether.BytesNeeded(size.Plan, All.Length, execution);

    /// <summary>By mean training score; on a tie, the first.</summary>
    public static LevelTrial Best(LevelTrial[] trials) => trials.MaxBy(trial => trial.Scores.Training)!;
}
