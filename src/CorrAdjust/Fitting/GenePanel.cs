namespace CorrAdjustNet;

/// <summary>
/// New data that holds little but some modules' features. Whatever is judged from all of a sample's features, such as its
/// depth, would then be the modules' activity.
/// </summary>
internal static class GenePanel
{
    private const double LargestExcessShare = 0.05;

    /// <summary>Whether some module is a clearly larger part of the measured features than of the training features.</summary>
    public static bool Is(Columns values, int[][] modules)
    {
        bool[] isMeasured = [.. Enumerable.Range(0, values.Count).Select(j => values[j].ContainsAnyExcept(double.NaN))];
        double measured = isMeasured.Count(each => each);
        return modules.Any(members =>
            members.Count(j => isMeasured[j]) / measured > (double)members.Length / values.Count + LargestExcessShare
        );
    }

    /// <summary>The steps, with size factors that rest only on the features outside the modules.</summary>
    public static Preprocessor StepsFor(Preprocessor steps, int[][] modules)
    {
        HashSet<int> members = [.. modules.SelectMany(module => module)];
        return steps with { Assays = Array.ConvertAll(steps.Assays, assay => assay with { NotForSizes = members }) };
    }
}
