namespace CorrAdjustNet.Tests;

public class ScaleTests
{
    public static bool IsWanted => Environment.GetEnvironmentVariable("CORRADJUST_LARGE_TESTS") == "1";

    /// <summary>
    /// Each feature is ±1 in eight samples, four of each. Correlations are then exact multiples of ½, so a streaming
    /// oracle can rank all 2.4 billion pairs by counting, and the cut falls among ties that only the 64-bit pair index
    /// can break.
    /// </summary>
    [Fact(Skip = "Takes a minute or two: set CORRADJUST_LARGE_TESTS=1.", SkipUnless = nameof(IsWanted))]
    public void SeventyThousandFeaturesScoreAsAStreamingOracleDoes()
    {
        const int Features = 70_000;
        const int SetSize = 500;
        var random = new Random(1);
        int[] balanced = [.. Enumerable.Range(0, 256).Where(bits => int.PopCount(bits) == 4)];
        int[] pattern =
        [
            .. Enumerable
                .Range(0, Features)
                .Select(j =>
                    balanced[random.Next(4) == 0 ? j / SetSize % balanced.Length : random.Next(balanced.Length)]
                ),
        ];
        var features = new FeatureAnnotation(Enumerable.Range(0, Features).Select(j => $"g{j}"));

        // Sixteen samples, the eight twice over, make the unit vectors' entries ±¼ exactly.
        var data = new FeatureMatrix(
            Enumerable.Range(0, 16).Select(i => $"s{i}"),
            features.Ids,
            MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(16, Features, (i, j) =>
                2 * (pattern[j] >> (i % 8) & 1) - 1
            )
        );
        var collection = new ReferenceCollection("C", features.Ids.Chunk(SetSize))
        {
            Sign = CorrSign.Positive,
            HighCorrFrac = 0.0142,
        };
        var model = new CorrAdjust(
            features,
            [collection],
            null,
            new CorrAdjustOptions { Winsorize = 0, Verbose = false }
        );
        model.FitPca(data);

        foreach (PairSubset subset in (PairSubset[])[PairSubset.Training, PairSubset.All])
        {
            var counts = new (int Hits, int Drawn, int Known, int All)[Features];
            long all = Pairs.Count(Features);
            long left = (long)(all * 0.0142) / (subset == PairSubset.All ? 1 : 2);
            long index = 0;
            long last = 0;
            for (int i = 0; i < Features; i++)
            {
                for (int j = i + 1; j < Features; j++, index++)
                {
                    if (subset == PairSubset.Training && index % 2 == 0)
                        continue;
                    int known = i / SetSize == j / SetSize ? 1 : 0;
                    int drawn = pattern[i] == pattern[j] && left > 0 ? 1 : 0;
                    left = left - drawn;
                    last = drawn == 1 ? index : last;
                    counts[i] = (
                        counts[i].Hits + known * drawn,
                        counts[i].Drawn + drawn,
                        counts[i].Known + known,
                        counts[i].All + 1
                    );
                    counts[j] = (
                        counts[j].Hits + known * drawn,
                        counts[j].Drawn + drawn,
                        counts[j].Known + known,
                        counts[j].All + 1
                    );
                }
            }

            Assert.True(
                left == 0 && last > int.MaxValue,
                "The cut must fall among the pairs with r = 1, beyond index 2³¹."
            );
            FeatureScoreTable table = model
                .ComputeFeatureScores(data, options: new ScoreOptions { PairsSubset = subset })
                .Raw["C"];
            Assert.Equal(
                counts,
                features.Ids.Select(id =>
                    (table[id].RefPairsAtK, table[id].PairsAtK, table[id].RefPairsTotal, table[id].PairsTotal)
                )
            );
            Oracle.Close(Oracle.EnrichmentScore(counts), table.Score, 1e-9);
        }
    }
}
