namespace CorrAdjustNet;

/// <summary>Applies an export's filters to the wanted pairs. P-values are adjusted over their whole family.</summary>
internal sealed class PairSelection(
    RankedPairs family,
    RankedPairs wanted,
    ExportOptions options,
    GroupData ranked,
    PairPValues pValues,
    int capacity
)
{
    private long given;

    /// <summary>At most this many will be given. It is known once the first is.</summary>
    public long MostPairs { get; private set; }

    /// <summary>Sorted runs of pairs, each valid until the next is asked for.</summary>
    public IEnumerable<ArraySegment<RankedPair>> Stream()
    {
        var (leastMagnitude, mostPValue) = Thresholds();
        long limit = options.Top ?? long.MaxValue;
        RankKey key = options.IsStrongestFirst ? options.StrongestFirst : RankKey.Ascending;

        // The wanted sign ranks first, but a p-value may strike out pairs anywhere.
        long ranks = mostPValue is null ? limit : long.MaxValue;
        bool filters = mostPValue is not null || options.KeptSign is not null;
        foreach (
            ArraySegment<RankedPair> sorted in wanted.Stream(key, leastMagnitude, ranks, capacity, count =>
                MostPairs = count
            )
        )
        {
            ArraySegment<RankedPair> kept = filters
                ? Keep(sorted, pair =>
                    options.KeepsSignOf(pair.Value) && (mostPValue is null || PValueOf(pair) <= mostPValue)
                )
                : sorted;
            kept = kept.Slice(0, (int)Math.Min(kept.Count, limit - given));
            given += kept.Count;

            yield return kept;
            if (given == limit)
                break;
        }
    }

    /// <summary>In place.</summary>
    private static ArraySegment<RankedPair> Keep(ArraySegment<RankedPair> run, Func<RankedPair, bool> isKept)
    {
        int count = 0;
        for (int n = 0; n < run.Count; n++)
        {
            if (isKept(run[n]))
                run[count++] = run[n];
        }

        return run[..count];
    }

    private double PValueOf(RankedPair pair) => pValues.Of(pair.Value, pair.First, pair.Second);

    /// <summary>
    /// The magnitude is NaN if even undefined pairs are wanted. The p-value is null unless the sample size differs by pair.
    /// </summary>
    private (float LeastMagnitude, double? MostPValue) Thresholds()
    {
        if (!options.IsStrongestFirst)
            return (float.NaN, null);
        float least = (float)(options.MinAbsCorr ?? 0);
        if (options.MaxAdjustedPValue is not double level)
            return (least, null);
        var (significant, tested, passing) = family.SmallestSignificant(level, ranked.SampleSize);
        return (
            Math.Max(least, significant),
            ranked.HasOneSampleSize ? null : LargestSignificant(level, significant, tested, passing)
        );
    }

    /// <summary>
    /// Benjamini and Hochberg's threshold where the sample size differs by pair. A pair's is never above the group's, so only
    /// the pairs that would pass at that size can pass.
    /// </summary>
    private double LargestSignificant(double level, float leastMagnitude, long tested, long candidates)
    {
        if (candidates == 0)
            return 0;
        if (candidates > 4L * capacity)
        {
            throw new CorrAdjustException(
                $"Adjusting {candidates:N0} p-values, each at its own sample size, needs more memory. "
                    + $"Raise {Option("MaxMemory")}, or lower {Option("MaxAdjustedPValue")}."
            );
        }

        // By rank: the pairs whose p-value would pass at that rank, and at none before it.
        int[] firstPassingAt = new int[candidates + 1];
        foreach (
            RankedPair pair in family
                .Stream(RankKey.Magnitude, leastMagnitude, long.MaxValue, capacity / 2, _ => { })
                .SelectMany(run => run)
        )
        {
            double rank = Math.Ceiling(PValueOf(pair) * tested / level);
            if (rank <= candidates)
                firstPassingAt[(int)rank]++;
        }

        long passing = 0;
        long lastRank = 0;
        foreach (var (rank, count) in firstPassingAt.Index())
        {
            passing += count;
            if (passing >= rank)
                lastRank = rank;
        }

        return level * lastRank / tested;
    }
}
