using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Where a matrix had missing values, as a set of samples for each feature.</summary>
internal sealed class Gaps
{
    private readonly int words;
    private readonly ulong[] bits;

    public Gaps(int samples, int[][] rows)
    {
        Rows = rows;
        words = (samples + 63) / 64;
        bits = new ulong[rows.Length * words];
        foreach (var (feature, missing) in rows.Index())
        {
            foreach (int row in missing)
                bits[feature * words + row / 64] |= 1UL << row;
        }
    }

    /// <summary>By feature: the samples that lack it, ascending.</summary>
    public int[][] Rows { get; }

    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        if (double.IsFinite(Vectors.SumOfSquares(values)))
            return true;

        // The sum may only have overflowed.
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                return false;
        }

        return true;
    }

    /// <summary>Null if there is no NaN.</summary>
    public static Gaps? Of(Columns values)
    {
        if (AreFinite(values.Values))
            return null;
        IEnumerable<int> rows = Enumerable.Range(0, values.Rows);
        return new Gaps(
            values.Rows,
            [.. Enumerable.Range(0, values.Count).Select(j => rows.Where(i => double.IsNaN(values[j][i])).ToArray())]
        );
    }

    /// <summary>Copies the values that are not NaN, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<double> Measured(ReadOnlySpan<double> values, Span<double> target)
    {
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
                target[count++] = value;
        }

        return target[..count];
    }

    public bool Has(int feature, int row) => (bits[feature * words + row / 64] & (1UL << row)) != 0;

    /// <summary>The gaps in some of the samples, which are numbered anew.</summary>
    public Gaps Among(int[] rows)
    {
        IEnumerable<int> positions = Enumerable.Range(0, rows.Length);
        return new Gaps(
            rows.Length,
            [.. Rows.Select((missing, j) => missing.Length == 0 ? missing : [.. positions.Where(n => Has(j, rows[n]))])]
        );
    }

    /// <summary>The number of samples that lack either feature.</summary>
    public int InEither(int first, int second)
    {
        int count = 0;
        for (int word = 0; word < words; word++)
            count += BitOperations.PopCount(bits[first * words + word] | bits[second * words + word]);
        return count;
    }

    /// <summary>The features that none of so many samples has.</summary>
    public int[] EmptyFeatures(int samples) =>
        [.. Enumerable.Range(0, Rows.Length).Where(j => Rows[j].Length == samples)];
}
