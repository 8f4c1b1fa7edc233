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

    // A smaller type may lack small values by chance.
    private const int FewestToTell = 50;

    /// <summary>Beside an assay whose zeros can only be gaps, one that passes through the small values keeps its zeros.</summary>
    public static FeatureMatrix MarkZeros(FeatureMatrix data, FeatureAnnotation features, CorrAdjustOptions options)
    {
        if (!options.ZeroIsMissing)
            return data;

        ILookup<bool, int[]> byLack = TypesOf(data, features)
            .ToLookup(type => LacksSmallValues(data.Values.SelectColumns(type)));
        Columns marked = data.Values.Copy();
        IEnumerable<int> kept = byLack.Contains(true) ? byLack[false].SelectMany(type => type) : [];
        foreach (int feature in Enumerable.Range(0, data.FeatureCount).Except(kept))
            marked[feature].Replace(0, double.NaN);
        return data.With(marked);
    }

    /// <summary>In the whole table, or in one of its feature types.</summary>
    public static bool ZerosLookLikeGaps(FeatureMatrix data, FeatureAnnotation? features) =>
        ZerosLookLikeGaps(data.Values)
        || (
            features is not null
            && TypesOf(data, features).Any(type => ZerosLookLikeGaps(data.Values.SelectColumns(type)))
        );

    public static bool ZerosLookLikeGaps(Columns values)
    {
        // A lone zero proves nothing: it may be the lowest value of a gene that is nearly silent in one sample.
        int zeros = values.Values.AsSpan().Count(0);
        return zeros > 0 && zeros >= ShareOfGaps * values.Values.Length && LacksSmallValues(values);
    }

    /// <summary>The data's columns by type; none if it has only one.</summary>
    private static int[][] TypesOf(FeatureMatrix data, FeatureAnnotation features)
    {
        Grouping types = Grouping.Of(data.Features.Select(id => features.Types[features.Index.IndexOf(id)]));
        return types.Count == 1 ? [] : Array.FindAll(types.Rows, type => type.Length >= FewestToTell);
    }

    private static bool LacksSmallValues(Columns values)
    {
        // A few stray small values do not bridge the gap.
        int strays = values.Values.AsSpan().Count(0) / 100;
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

        bool areLogs = !areWhole && most <= LargestLog;
        return most > 0 && (areLogs || belowAmounts <= strays);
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
