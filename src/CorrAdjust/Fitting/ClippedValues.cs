namespace CorrAdjustNet;

/// <summary>
/// What winsorizing took from each feature's values. A rare level may lie wholly beyond a limit, so the size of its effect is
/// estimated with that put back.
/// </summary>
internal sealed class ClippedValues
{
    private readonly (int Row, double Amount)[][] byFeature;

    /// <summary>The values stay as they are.</summary>
    public ClippedValues(Columns logs, Winsorizer limits, Execution execution)
    {
        int[] all = [.. Enumerable.Range(0, logs.Rows)];
        byFeature = new (int, double)[logs.Count][];
        logs.ForEach(execution, feature =>
        {
            double[] clamped = logs[feature].ToArray();
            limits.Clamp(clamped, feature, all);
            List<(int, double)> clipped = [];
            for (int row = 0; row < clamped.Length; row++)
            {
                if (logs[feature][row] - clamped[row] is (< 0 or > 0) and double amount)
                    clipped.Add((row, amount));
            }

            byFeature[feature] = [.. clipped];
        });
    }

    /// <summary>A row and an amount for each value in the two tails.</summary>
    public static long Bytes(long dataBytes, double shareAtEachEnd) => (long)(4 * shareAtEachEnd * dataBytes);

    public double[] PutBack(int feature, ReadOnlySpan<double> winsorized)
    {
        double[] values = winsorized.ToArray();
        foreach (var (row, amount) in byFeature[feature])
            values[row] += amount;
        return values;
    }
}
