namespace CorrAdjustNet;

internal static class Ranks
{
    /// <summary>From 1. Tied values share their mean rank.</summary>
    public static void Replace(Span<double> values)
    {
        double[] sorted = [.. values];
        int[] order = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(sorted, order);
        int start = 0;
        while (start < sorted.Length)
        {
            int end = start + 1;
            while (end < sorted.Length && sorted[end] == sorted[start])
                end++;
            foreach (int tied in order.AsSpan(start..end))
                values[tied] = (start + end + 1) / 2.0;
            start = end;
        }
    }

    /// <summary>Each rank among the values that are not NaN, over their number. A NaN stays one.</summary>
    public static void ReplaceByShares(Span<double> values)
    {
        double[] ranks = Array.FindAll(values.ToArray(), value => !double.IsNaN(value));
        Replace(ranks);
        int next = 0;
        foreach (ref double value in values)
            value = double.IsNaN(value) ? value : ranks[next++] / ranks.Length;
    }
}
