namespace CorrAdjustNet;

/// <summary>A level of shrinking, with its scores on the training pairs.</summary>
internal sealed record LevelTrial(int Level, ScoreGrid Scores);

/// <summary>The levels of shrinking, and the choice among them.</summary>
internal static class ShrinkLevels
{
    public const int None = 0;
    private static readonly int[] All = [None, 1, 2, 4, 8, 16, 32, 64];

    public static string Describe(int level) => level == None ? "not shrunk" : Invariant($"shrunk at level {level}");

    public static string Label(int level) => level == None ? "none" : Invariant($"{level}");

    /// <summary>Every level that suits the groups' size. The first is Raw, scored on the subsets given.</summary>
    public static LevelTrial[] Try(
        ShrunkGroup[] groups,
        GroupScorer scorer,
        PairSubset[] rawSubsets,
        Action<double>? advance
    )
    {
        int fewestSamples = groups.Min(group => group.Spectrum.Group.Depth);
        int[] levels = Array.FindAll(All, level => level <= fewestSamples / 2);
        var progress = new Progression(levels.Length, advance);
        return Array.ConvertAll(levels, TryOne);

        LevelTrial TryOne(int level)
        {
            PairSubset[] subsets = level == None ? rawSubsets : [PairSubset.Training];
            return new LevelTrial(level, scorer.Grid(ShrunkGroup.At(level, groups), subsets, progress.Next(1)));
        }
    }

    /// <summary>By mean training score; on a tie, the first.</summary>
    public static LevelTrial Best(LevelTrial[] trials) => trials.MaxBy(trial => trial.Scores.Training)!;
}
