using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Checks that training data and new data both get.</summary>
internal static class DataChecks
{
    public const int FewestSamples = 4;
    private const int AdvisedSamples = 50;
    private const double LargestValue = 1e50;
    private const double MostFurtherClamped = 0.15;

    /// <summary>Refuses values that cannot be meant, and warns if the scale is not the one declared.</summary>
    public static void CheckValues(FeatureMatrix data, bool counts, Reporter reporter)
    {
        var (least, most, whole, emptySample) = Survey(data.Values);
        if (Math.Max(-least, most) > LargestValue)
        {
            throw new CorrAdjustException(
                $"{data.Place(Array.IndexOf(data.Values.Values, most > LargestValue ? most : least))}: "
                    + $"the value is beyond the limit of {LargestValue:0e0}. Correct it, or rescale the data."
            );
        }
        if (emptySample >= 0 && data.FeatureCount > 2)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: the sample {Wording.Quote(data.Samples[emptySample])} is zero for every "
                    + $"feature. Leave it out (--exclude-samples)."
            );
        }
        if (Math.Max(-least, most) < 1 / LargestValue)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: every value is below the limit of {1 / LargestValue:0e0}. Rescale the data."
            );
        }
        if (!counts && least >= 0 && most > (whole ? 50 : 1000))
        {
            reporter.Warn(
                WarningKind.DataScale,
                $"{data.Origin} looks like "
                    + $"{(whole ? "raw counts" : "counts or other values that are not on a log scale")} (up to "
                    + $"{most:N0}), but was not declared so. "
                    + $"Pass --counts (CorrAdjustOptions.Counts) to Fit for raw counts, "
                    + $"or normalise and take logarithms first."
            );
        }
        if (least == 0 && MissingValueRules.ZerosLookLikeGaps(data.Values))
        {
            reporter.Warn(
                WarningKind.DataScale,
                $"{data.Origin} has zeros, but no values near zero, so they may stand for \"not measured\". "
                    + $"Shared zeros make false correlations. "
                    + $"If so, fit with --zero-is-missing and --missing impute."
            );
        }
        if (counts && least >= 0 && !whole && most < 30)
        {
            reporter.Warn(
                WarningKind.DataScale,
                $"{data.Origin} was declared as counts, but looks log-scaled (fractions, "
                    + $"none above {most:0.#}). Give raw counts, or fit without --counts (CorrAdjustOptions.Counts)."
            );
        }
    }

    /// <summary>A batch like the training data has about as much clamped as that had.</summary>
    public static void WarnOfClamping(Preprocessed data, double winsorize, Reporter reporter)
    {
        if (data.ShareClamped <= 2 * winsorize + MostFurtherClamped)
            return;
        reporter.Warn(
            WarningKind.DataScale,
            $"{data.Data.Origin}: {100 * data.ShareClamped:0}% of the values lie beyond the training data's "
                + $"limits and were clamped, "
                + $"where about {200 * winsorize:0}% is usual. It may be on another scale. "
                + $"Normalise it as the training data was, or pass --refit-preprocessing (RefitPreprocessing)."
        );
    }

    public static void CheckGroupSize(string group, int samples, Reporter reporter)
    {
        string subject = group == SampleAnnotation.DefaultGroup ? "The data" : $"The group {Wording.Quote(group)}";
        if (samples < FewestSamples)
        {
            throw new CorrAdjustException(
                $"{subject} has {Wording.Count(samples, "sample")}; correlations need at least {FewestSamples}. "
                    + $"Add samples, or remove or merge the group (--group-column none puts all samples in one)."
            );
        }
        if (samples < AdvisedSamples)
        {
            reporter.Warn(
                WarningKind.FewSamples,
                $"{subject} has only {samples} samples. "
                    + $"The method's authors recommend at least {AdvisedSamples}; with fewer, correlations are noisy."
            );
        }
    }

    public static void WarnOfUndefined(
        IReadOnlyList<string> ids,
        IEnumerable<bool> undefined,
        string group,
        string cause,
        Reporter reporter
    )
    {
        string[] named = [.. ids.Zip(undefined).Where(pair => pair.Second).Select(pair => pair.First)];
        if (named.Length > 0)
        {
            reporter.Warn(
                WarningKind.UndefinedCorrelations,
                $"In the group {Wording.Quote(group)}, {Wording.Count(named.Length, "feature")} "
                    + $"({Wording.Few(named, 5)}) {(named.Length == 1 ? "has" : "have")} no variance {cause}. "
                    + $"Their correlations there are undefined and never highly ranked."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, double Most, bool Whole, int EmptySample) Survey(Columns values)
    {
        double least = double.MaxValue;
        double most = double.MinValue;
        double fractions = 0;
        double[] totals = new double[values.Rows];
        for (int j = 0; j < values.Count; j++)
        {
            ReadOnlySpan<double> column = values[j];
            for (int i = 0; i < totals.Length; i++)
            {
                if (double.IsNaN(column[i]))
                    continue;
                least = double.MinNative(least, column[i]);
                most = double.MaxNative(most, column[i]);
                fractions += column[i] - Math.Floor(column[i]);
                totals[i] += Math.Abs(column[i]);
            }
        }

        return (least, most, fractions == 0, Array.IndexOf(totals, 0));
    }
}
