namespace CorrAdjustNet.Tests;

/// <summary>The scan and the tally on one tile, against their formula in scalar code.</summary>
public class KernelTests
{
    public static MatrixTheoryData<int, int, CorrSign, bool> Cases =>
        new([128, 256, 512], [1, 17, 97, Tile.Side], Enum.GetValues<CorrSign>(), [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheScanFindsEveryCellThatReachesAThresholdAndHardlyAnyOther(
        int bits,
        int rows,
        CorrSign sign,
        bool ties
    )
    {
        var tile = new RandomTile(bits, sign, ties, isGram: true);
        using var updates = new ScanUpdates(tile.Updates);
        foreach (double share in new[] { 0.98, 0.999, 0.5, 0.1 })
        {
            float[] thresholds = [.. tile.Lanes.Select(lane => tile.Quantile(lane, share))];
            ulong[] found = new ulong[Tile.Words];
            ScanKernel.Find(
                tile.Width,
                tile.Values,
                new TilePlace(0, 1, rows),
                updates,
                sign.Key(),
                thresholds,
                found,
                new Prefetcher()
            );

            // A cell of an undefined feature may go either way: the tally counts it nowhere.
            int[] cells = [.. Enumerable.Range(0, rows * Tile.Side).Where(cell => !float.IsNaN(tile.Key(0, cell)))];
            float[] excesses = Array.ConvertAll(cells, cell =>
                tile.Lanes.Max(lane => tile.Key(lane, cell) - thresholds[lane])
            );
            Assert.DoesNotContain(cells.Zip(excesses), each => each.Second >= 0 && !IsSet(found, each.First));
            Assert.DoesNotContain(cells.Zip(excesses), each => each.Second < -0.002 && IsSet(found, each.First));
        }
    }

    [Theory]
    [InlineData(7f, 5f)]
    [InlineData(float.PositiveInfinity, 0.5f)]
    [InlineData(-3f, -4f)]
    [InlineData(-1f, float.NegativeInfinity)]
    public void TheScanFindsACallersValuesBeyondOne(float value, float threshold)
    {
        using var unchanged = new ScanUpdates([CorrelationSet.Unchanged(TileLayout.OfAllPairs(Tile.Side)).Update]);
        float[] values = [.. Enumerable.Repeat(value, Tile.Cells)];
        var place = new TilePlace(0, 0, Tile.Side);
        foreach (VectorWidth width in Enum.GetValues<VectorWidth>())
        {
            ulong[] found = new ulong[Tile.Words];
            ScanKernel.Find(width, values, place, unchanged, RankKey.Descending, [threshold], found, new Prefetcher());
            Assert.All(found, word => Assert.Equal(ulong.MaxValue, word));
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheTallyCountsWhatIsAboveABracketAndKeepsWhatIsInside(int bits, int rows, CorrSign sign, bool ties)
    {
        var tile = new RandomTile(bits, sign, ties);
        ulong[] found = tile.RandomBits(rows);
        ulong[] eligible = tile.RandomBits(rows);
        ulong[] reference = tile.RandomBits(Tile.Side);
        int[] features = [.. Enumerable.Range(0, 2 * Tile.Side)];
        Bracket[] brackets = [.. tile.Lanes.Select(lane => new Bracket(RankAt(lane, 0.6, 70), RankAt(lane, 0.85, 9)))];

        using var updates = new LaneUpdates(tile.Width, tile.Updates);
        using var kernel = new TallyKernel();
        int perBand = 2 * Tile.Side * updates.Lanes;
        float[] counts = new float[2 * perBand];
        var rowEdge = new TileEdge(updates.Band(0), features, counts.AsSpan(0, perBand));
        var columnEdge = new TileEdge(updates.Band(1), features.AsSpan(Tile.Side), counts.AsSpan(perBand));
        kernel.Count(
            updates.Width,
            new TileCells(tile.Values, found, eligible, reference),
            sign.Key(),
            brackets,
            rowEdge,
            columnEdge
        );

        float[] expectedCounts = new float[counts.Length];
        foreach (int lane in tile.Lanes)
        {
            List<Contender> expected = [];
            foreach (
                int cell in Enumerable.Range(0, Tile.Cells).Where(cell => IsSet(found, cell) && IsSet(eligible, cell))
            )
            {
                if (float.IsNaN(tile.Key(lane, cell)))
                    continue;
                int first = cell / Tile.Side;
                int second = Tile.Side + cell % Tile.Side;
                int kind = IsSet(reference, cell) ? 1 : 0;
                long rank = RankKey.Descending.Rank(tile.Key(lane, cell), first);
                if (rank > brackets[lane].High)
                {
                    expectedCounts[(2 * first + kind) * updates.Lanes + lane]++;
                    expectedCounts[(2 * second + kind) * updates.Lanes + lane]++;
                }
                else if (rank >= brackets[lane].Low)
                {
                    expected.Add(new Contender(rank, 2 * second + kind));
                }
            }

            Assert.Equal(expected, kernel.Contenders(lane).ToArray());
        }

        Assert.Equal(expectedCounts, counts);
        Assert.True(counts.Sum() > 0);

        long RankAt(int lane, double quantile, int first) =>
            RankKey.Descending.Rank(tile.Quantile(lane, quantile), first);
    }

    private static bool IsSet(ulong[] bits, int cell) => (bits[cell / 64] >> cell & 1) == 1;

    /// <summary>
    /// The tile of bands 0 and 1, with updates for all but one lane and an undefined feature on each edge.
    /// </summary>
    private sealed class RandomTile
    {
        private readonly Random random = new(1);
        private readonly float[][] keys;

        public RandomTile(int bits, CorrSign sign, bool ties, bool isGram = false)
        {
            Width = EngineCase.WidthOf(bits);
            Lanes = [.. Enumerable.Range(0, LaneUpdates.LanesOf(Width) - 1)];
            Values = [.. Enumerable.Range(0, Tile.Cells).Select(_ => Draw())];
            Updates = [.. Lanes.Select(_ => Enumerable.Range(0, 2 * BandUpdate.Length).Select(Term).ToArray())];
            if (isGram)
                GiveLengths(ties);
            keys =
            [
                .. Updates.Select(update =>
                    Enumerable.Range(0, Tile.Cells).Select(cell => KeyOf(update, cell)).ToArray()
                ),
            ];

            float Draw() => ties ? random.Next(-3, 4) / 4f : 2 * random.NextSingle() - 1;

            float Term(int at)
            {
                int inBand = at % BandUpdate.Length;
                if (inBand < BandUpdate.D)
                    return Draw() / 2;
                return inBand == BandUpdate.D + 5 ? float.NaN : 1 + (ties ? 0 : Draw() / 2);
            }

            float KeyOf(float[] update, int cell) =>
                (float)
                    Oracle.Key(
                        sign,
                        Oracle.Updated(Values[cell], update, cell / Tile.Side, Tile.Side + cell % Tile.Side)
                    );
        }

        public VectorWidth Width { get; }

        public int[] Lanes { get; }

        public float[] Values { get; }

        public float[][] Updates { get; }

        public float Key(int lane, int cell) => keys[lane][cell];

        public float Quantile(int lane, double share) => keys[lane].Order().ElementAt((int)(share * Tile.Cells));

        /// <summary>Three in four are set, within the first rows.</summary>
        public ulong[] RandomBits(int rows) =>
            [.. Enumerable.Range(0, Tile.Words).Select(word => word < rows * Tile.WordsPerRow ? Word() | Word() : 0)];

        /// <summary>
        /// Makes each cell at most the product of its features' lengths, and each d one over the length left.
        /// </summary>
        private void GiveLengths(bool ties)
        {
            float[] lengths =
            [
                .. Enumerable.Range(0, 2 * Tile.Side).Select(_ => ties ? 1 : MathF.Pow(10, -4 * random.NextSingle())),
            ];
            for (int cell = 0; cell < Tile.Cells; cell++)
                Values[cell] *= 0.5f * lengths[cell / Tile.Side] * lengths[Tile.Side + cell % Tile.Side];
            foreach (float[] update in Updates)
            {
                foreach (var (slot, length) in lengths.Index())
                {
                    int at = BandUpdate.Position(slot);
                    float w = update[at + BandUpdate.W] *= length / 2;
                    float v = update[at + BandUpdate.V] *= length / 2;
                    if (!float.IsNaN(update[at + BandUpdate.D]))
                        update[at + BandUpdate.D] = 1 / MathF.Sqrt(length * length - 2 * w * v);
                }
            }
        }

        private ulong Word() => (ulong)random.NextInt64(long.MinValue, long.MaxValue);
    }
}
