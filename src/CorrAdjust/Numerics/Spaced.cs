namespace CorrAdjustNet;

internal static class Spaced
{
    /// <summary>At most so many of the numbers below the count, evenly spaced.</summary>
    public static int[] Indices(int count, int most)
    {
        int taken = Math.Min(count, most);
        return [.. Enumerable.Range(0, taken).Select(n => (int)((long)n * count / taken))];
    }
}
