using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Checks that training data and new data both get.</summary>
internal static class DataChecks
{
    public const int FewestSamples = 4;
    private const int AdvisedSamples = 50;
    private const double LargestValue = 1e50;
    private const double MostFurtherClamped = 0.15;

    /// <summary>Refuses values that cannot be meant.</summary>
    public static void CheckValues(
        FeatureMatrix data,
        FeatureAnnotation? features,
        CorrAdjustOptions options,
        Reporter reporter
    )
    {
        var (least, most, emptySample) = Survey(data.Values);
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
                    + $"feature. Leave it out ({Option("ExcludeSamples")})."
            );
        }
        if (Math.Max(-least, most) < 1 / LargestValue)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: every value is below the limit of {1 / LargestValue:0e0}. Rescale the data."
            );
        }
        if (!MissingValueRules.ZerosLookLikeGaps(data, features))
            return;
        string problem =
            $"{data.Origin} has zeros, but no values near zero, so they seem to stand for \"not measured\". "
            + $"Shared zeros make false correlations. Fit with {Option("ZeroIsMissing")} and {Option("Missing", MissingValues.Impute)}. "
            + $"If they are true zeros, replace them by the smallest amount that could be measured.";
        if (!options.AsPublished)
            throw new CorrAdjustException($"{problem}");
        reporter.Warn(WarningKind.DataScale, $"{problem}");
    }

    /// <summary>As published, stored limits apply to any batch. One like the training data has as much clamped as that had.</summary>
    public static void WarnOfClamping(Preprocessed data, double winsorize, Reporter reporter)
    {
        if (data.ShareClamped <= 2 * winsorize + MostFurtherClamped)
            return;
        reporter.Warn(
            WarningKind.DataScale,
            $"{data.Data.Origin}: {100 * data.ShareClamped:0}% of the values lie beyond the training data's "
                + $"limits and were clamped, "
                + $"where about {200 * winsorize:0}% is usual. It may be on another scale. "
                + $"Normalise it as the training data was, or pass {Option("RefitPreprocessing")}."
        );
    }

    public static void CheckGroupSize(string group, int samples, Reporter reporter)
    {
        string subject = group == SampleDesign.DefaultGroup ? "The data" : $"The group {Wording.Quote(group)}";
        if (samples < FewestSamples)
        {
            throw new CorrAdjustException(
                $"{subject} has {Wording.Count(samples, "sample")}; correlations need at least {FewestSamples}. "
                    + $"Add samples, or remove or merge the group ({Option("GroupColumn", "none")} puts all samples in one)."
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
    private static (double Least, double Most, int EmptySample) Survey(Columns values)
    {
        double least = double.MaxValue;
        double most = double.MinValue;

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

                totals[i] += Math.Abs(column[i]);
            }
        }

        return (least, most, Array.IndexOf(totals, 0));
    }
}
