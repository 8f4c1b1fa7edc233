namespace CorrAdjustNet.Cli;

/// <summary>
/// The kernels are compiled for this processor when first used, while every thread waits. A tiny fit has that done while
/// the data is still being read.
/// </summary>
internal static class WarmUp
{
    private const int Samples = 24;
    private const int Features = 64;

    private static Task? started;

    /// <summary>Nothing waits for it.</summary>
    public static void Start() => started ??= Task.Run(FitNoise);

    private static void FitNoise()
    {
        var random = new Random(1);
        var counts = new double[Samples, Features];
        for (int cell = 0; cell < counts.Length; cell++)
            counts[cell / Features, cell % Features] = random.Next(100, 200);

        string[] ids = [.. Enumerable.Range(0, Features).Select(n => $"{n}")];
        var sets = new ReferenceCollection("Sets", ids.Chunk(8)) { HighCorrFrac = 0.1 };
        var options = new CorrAdjustOptions
        {
            Counts = true,
            MinPairsToScore = 1,
            Threads = 1,
            Verbose = false,
        };
        new CorrAdjust(null, [sets], null, options).Fit(
            new FeatureMatrix(ids[..Samples], ids, counts),
            null,
            new FitOptions { NPCs = 11, NIters = 1 }
        );
    }
}
