namespace CorrAdjustNet;

/// <summary>
/// What a test counts as evidence. Without repeats it is the samples. A trait that differs mainly between subjects is
/// tested on the subjects' means, and one that changes within them on each sample's difference from its subject.
/// </summary>
internal sealed class Units
{
    // For a comparison between subjects: each one's samples.
    private readonly int[][]? averaged;

    private Units(int[] rows, int[][]? averaged, int[][]? within)
    {
        Rows = rows;
        this.averaged = averaged;
        IsWithinSubjects = within is not null;
        Blocks = within ?? LeastSquares.OneBlock(Count);
    }

    /// <summary>The samples that have the trait and every covariate.</summary>
    public int[] Rows { get; }

    /// <summary>Of those, the ones that the result rests on: a subject's only sample tells nothing within subjects.</summary>
    public int SampleCount =>
        IsWithinSubjects ? Blocks.Where(samples => samples.Length > 1).Sum(samples => samples.Length) : Rows.Length;

    public int Count => averaged?.Length ?? Rows.Length;

    public bool IsWithinSubjects { get; }

    /// <summary>Whether each unit is the mean of a subject's samples.</summary>
    public bool AreSubjects => averaged is not null;

    /// <summary>The units that share an intercept: all of them, or those of a subject.</summary>
    public int[][] Blocks { get; }

    /// <summary>Two samples give one difference, and those are independent. Three or more may depend on each other in any way.</summary>
    public bool AreIndependent => !IsWithinSubjects || Array.TrueForAll(Blocks, samples => samples.Length <= 2);

    /// <summary>A sample of each unit.</summary>
    public int[] FirstRows => averaged is null ? Rows : Array.ConvertAll(averaged, samples => samples[0]);

    public string? Compared =>
        IsWithinSubjects ? "within subjects"
        : averaged is null ? null
        : "between subjects";

    public static Units For(Term term, int[] rows, Grouping? subjects)
    {
        if (subjects?.Select(rows) is not { } present || present.Count == rows.Length)
            return new Units(rows, null, null);

        int[][] samples = Array.ConvertAll(present.Rows, positions => Array.ConvertAll(positions, n => rows[n]));
        bool isBetween = term.Kind == TestKind.Cox || 2 * samples.Sum(own => Spread(term, own)) < Spread(term, rows);
        return isBetween ? new Units(rows, samples, null) : new Units(rows, null, present.Rows);
    }

    /// <summary>Whether all samples of a unit have one value.</summary>
    public bool AgreeIn<T>(T[] bySample) =>
        averaged is null
        || Array.TrueForAll(averaged, samples => samples.DistinctBy(row => bySample[row]).Count() == 1);

    public double[] Of(ReadOnlySpan<double> bySample)
    {
        double[] values = new double[Count];
        for (int unit = 0; unit < values.Length; unit++)
            values[unit] = averaged is null ? bySample[Rows[unit]] : Mean(bySample, averaged[unit]);
        return values;
    }

    public Columns Of(Columns bySample)
    {
        var columns = new Columns(Count, bySample.Count);
        for (int column = 0; column < bySample.Count; column++)
            Of(bySample[column]).CopyTo(columns[column]);
        return columns;
    }

    private static double Mean(ReadOnlySpan<double> values, int[] rows)
    {
        double sum = 0;
        foreach (int row in rows)
            sum += values[row];
        return sum / rows.Length;
    }

    /// <summary>The sum of squares about the mean: of the numbers, or of all levels' indicators.</summary>
    private static double Spread(Term term, int[] rows)
    {
        if (term.Kind == TestKind.Anova)
            return rows.Length - term.Blocks(rows).Sum(level => Math.Pow(level.Length, 2)) / rows.Length;
        double mean = Mean(term.Values, rows);
        return rows.Sum(row => Math.Pow(term.Values[row] - mean, 2));
    }
}
