namespace CorrAdjustNet;

/// <summary>
/// Roughly the span of a matrix's leading left singular vectors, by subspace iteration. It serves where their exact values do
/// not matter, and costs little however many rows there are.
/// </summary>
internal static class LeadingSpan
{
    private const int Rounds = 3;

    /// <summary>Takes so many directions out of every column, in place. Returns each row's leverage.</summary>
    public static double[] Remove(Columns values, int count, Execution execution)
    {
        Basis span = Of(values, count, execution);
        values.ForEach(execution, j => span.Remove(values[j], new double[span.Rank]));
        return [.. Enumerable.Range(0, values.Rows).Select(row => span.Leverage([row]))];
    }

    public static Basis Of(Columns values, int count, Execution execution)
    {
        var random = new SeededRandom(1);
        double[] start = [.. Enumerable.Range(0, values.Count * count).Select(_ => random.NextDouble() - 0.5)];
        var span = new Basis(values.Times(new Columns(values.Count, count, start), execution));
        for (int round = 0; round < Rounds && span.Rank > 0; round++)
        {
            Columns directions = Columns.FromVectors([.. span.Directions], asColumns: true);
            span = new Basis(values.Times(values.TransposeTimes(directions, execution), execution));
        }

        return span;
    }
}
