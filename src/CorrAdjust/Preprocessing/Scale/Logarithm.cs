namespace CorrAdjustNet;

/// <summary>How counts were made into logarithms, with their depth still in, as UCSC Xena serves them.</summary>
/// <param name="Base">2, e or 10.</param>
/// <param name="Offset">What was added first.</param>
/// <param name="Precision">By how much rounding may have changed a logarithm.</param>
internal sealed record Logarithm(double Base = 2, double Offset = 1, double Precision = 0)
{
    // A value counts as evidence only if chance would rarely bring it so near to a whole number.
    private const double WidestTolerance = 0.05;
    private const int FewestTelling = 30;

    // Estimated counts, as from RSEM, are whole wherever no read is ambiguous. Chance gives at most a tenth.
    private const double LeastShareWhole = 0.25;
    private const int FewestDistinct = 8;
    private const double LargestCount = 1000;
    private const double LargestLogarithm = 40;
    private const int MostDecimals = 6;

    /// <summary>The one that turns the small values back into whole numbers; null if none does.</summary>
    public static Logarithm? Of(double[] values)
    {
        double[] finite = Array.FindAll(values, double.IsFinite);
        if (finite.Length == 0 || finite.Max() > LargestLogarithm)
            return null;

        // Whole logarithms prove nothing: they may be scores.
        double[] small = Array.FindAll(finite, value => value is > 0 and < 10 && !double.IsInteger(value));
        int decimals = Enumerable.Range(1, MostDecimals).FirstOrDefault(HaveDecimals, MostDecimals);
        double precision = 0.51 * Math.Pow(10, -decimals) + 1e-6;
        double least = finite.Min();
        bool isZeroCommon = 50 * finite.AsSpan().Count(least) > finite.Length;
        IEnumerable<Logarithm> candidates =
            from logBase in (double[])[2, Math.E, 10]
            from offset in (double[])[Math.Round(Math.Pow(logBase, least), 2), 1]
            where offset <= 1 || isZeroCommon
            select new Logarithm(logBase, offset, precision);
        return candidates.FirstOrDefault(candidate => candidate.GivesWholeNumbers(small));

        bool HaveDecimals(int count) =>
            Array.TrueForAll(small, value => Math.Abs(value - Math.Round(value, count)) < 1e-6);
    }

    /// <summary>What rounding has moved off a whole number is put back on it.</summary>
    public double CountOf(double value)
    {
        double count = Math.Pow(Base, value) - Offset;
        return Math.Max(0, Math.Abs(count - Math.Round(count)) <= ToleranceAt(count) ? Math.Round(count) : count);
    }

    /// <summary>For values too few to show a logarithm of their own.</summary>
    public bool Explains(double[] values) =>
        values.Select(CountOf).Count(count => double.IsInteger(count) && count <= LargestCount) >= 0.9 * values.Length;

    public override string ToString() => Invariant($"{(Base == Math.E ? "ln" : $"log{Base:0}")}(count + {Offset})");

    private double ToleranceAt(double count) => (count + Offset) * Math.Log(Base) * Precision;

    private bool GivesWholeNumbers(double[] values)
    {
        double[] telling = Array.FindAll(Array.ConvertAll(values, CountOf), count =>
            count is >= 0.5 and <= LargestCount && ToleranceAt(count) <= WidestTolerance
        );
        double[] whole = Array.FindAll(telling, double.IsInteger);
        return telling.Length >= FewestTelling
            && whole.Length >= LeastShareWhole * telling.Length
            && whole.Distinct().Count() >= Math.Min(FewestDistinct, 0.2 * telling.Distinct().Count());
    }
}
