namespace CorrAdjustNet;

/// <summary>What the options make of missing values, before any is imputed.</summary>
internal static class MissingValueRules
{
    // Counts and their logarithms pass through the small values on their way to zero. A code for "not detected" does
    // not.
    private const double LeastAboveZero = 50;
    private const double LeastLogAboveZero = 5;
    private const double LargestLog = 60;
    private const double ShareOfGaps = 0.0001;

    public static FeatureMatrix MarkZeros(FeatureMatrix data, CorrAdjustOptions options) =>
        options.ZeroIsMissing
            ? data.With(
                new Columns(
                    data.SampleCount,
                    data.FeatureCount,
                    Array.ConvertAll(data.Values.Values, value => value == 0 ? double.NaN : value)
                )
            )
            : data;

    public static bool ZerosLookLikeGaps(Columns values)
    {
        int zeros = values.Values.AsSpan().Count(0);
        if (zeros == 0 || zeros == values.Values.Length)
            return false;

        // A few stray small values do not bridge the gap.
        int strays = zeros / 100;
        int belowLogs = 0;
        int belowAmounts = 0;
        double most = 0;
        bool areWhole = true;
        foreach (double value in values.Values)
        {
            if (value == 0 || double.IsNaN(value))
                continue;
            if (value < LeastLogAboveZero && ++belowLogs > strays)
                return false;
            belowAmounts += value < LeastAboveZero ? 1 : 0;
            most = Math.Max(most, value);
            areWhole &= double.IsInteger(value);
        }

        // Nor does a lone zero prove one: it may be the lowest value of a gene that is nearly silent in one sample.
        bool areCommon = zeros >= ShareOfGaps * values.Values.Length;
        bool areLogs = !areWhole && most <= LargestLog;
        return areCommon && most > 0 && (areLogs || belowAmounts <= strays);
    }

    public static void CheckAllowed(FeatureMatrix data, CorrAdjustOptions options)
    {
        if (Gaps.Of(data.Values) is not { } gaps)
            return;
        RequireMeasuredSamples(data, gaps);
        if (options.Missing == MissingValues.Refuse)
        {
            throw new CorrAdjustException(
                $"{Describe(data, gaps)} Pass {Option("Missing", MissingValues.Impute)} to fill them in, "
                    + $"or {Option("Missing", MissingValues.Drop)} to leave those features out."
            );
        }
    }

    /// <summary>The ids of the training features that have too many gaps.</summary>
    public static HashSet<string> ChooseDropped(FeatureMatrix data, CorrAdjustOptions options, Reporter reporter)
    {
        if (Gaps.Of(data.Values) is not { } gaps)
            return [];

        double limit = options.MaxMissing
            ?? (options.Missing == MissingValues.Impute ? CorrAdjustOptions.UsualMaxMissing : 0);
        bool[] isDropped = Array.ConvertAll(gaps.Rows, missing => missing.Length > limit * data.SampleCount + 1e-9);
        string[] dropped = [.. data.Features.Where((_, j) => isDropped[j])];
        if (dropped.Length > 0)
        {
            string why =
                limit > 0
                    ? Invariant($"missing in more than {100 * limit:0.#}% of the samples")
                    : "with missing values";
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"Left out {Wording.Count(dropped.Length, "feature")} {why}: {Wording.Few(dropped, 5)}."
            );
        }

        NoteImputed(data, [.. gaps.Rows.Where((_, j) => !isDropped[j])], reporter);
        return [.. dropped];
    }

    public static void CheckNewData(FeatureMatrix data, bool imputes, Reporter reporter)
    {
        if (Gaps.Of(data.Values) is not { } gaps)
            return;
        if (!imputes)
        {
            throw new CorrAdjustException(
                $"{Describe(data, gaps)} Only a model fitted with {Option("Missing", MissingValues.Impute)} "
                    + $"can fill them in."
            );
        }
        RequireMeasuredSamples(data, gaps);
        NoteImputed(data, gaps.Rows, reporter);
    }

    private static string Describe(FeatureMatrix data, Gaps gaps)
    {
        string first = data.Place(Array.FindIndex(data.Values.Values, double.IsNaN));
        string count = Wording.Count(gaps.Rows.Sum(missing => (long)missing.Length), "missing value");
        return $"{first}: the first of {count}, in "
            + $"{Wording.Count(gaps.Rows.Count(missing => missing.Length > 0), "feature")}.";
    }

    private static void NoteImputed(FeatureMatrix data, int[][] gaps, Reporter reporter)
    {
        long count = gaps.Sum(missing => (long)missing.Length);
        if (count == 0)
            return;
        double percent = 100.0 * count / gaps.Length / data.SampleCount;
        reporter.Note(
            Invariant(
                $"{data.Origin}: imputing {Wording.Count(count, "missing value")} ({percent:0.0}%). "
                    + $"P-values count only the samples measured."
            )
        );
    }

    private static void RequireMeasuredSamples(FeatureMatrix data, Gaps gaps)
    {
        int[] empty =
        [
            .. gaps
                .Rows.MinBy(missing => missing.Length)!
                .Where(row => Enumerable.Range(0, data.FeatureCount).All(j => gaps.Has(j, row))),
        ];
        if (empty.Length > 0)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has no value at all for {Wording.Few(empty.Select(row => data.Samples[row]))}. "
                    + $"Leave such samples out ({Option("ExcludeSamples")})."
            );
        }
    }
}
