using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet;

/// <summary>
/// Finds what stands among the samples but describes or summarises the features. Both its heading and its values must
/// be unlike a sample's, so that a poor sample stays one.
/// </summary>
internal sealed partial class FalseSamples
{
    private const int FewestSamples = 3;
    private const int FewestFeatures = 50;
    private const int MostFeatures = 2000;
    private const int MostForRegression = 300;

    // Each sample's values for the features that are looked at.
    private readonly double[][] values;
    private readonly double[][] usual;
    private readonly double[] profile;

    private FalseSamples(FeatureMatrix data, int[] usualSamples)
    {
        int step = Math.Max(1, data.FeatureCount / MostFeatures);
        int[] features = [.. Enumerable.Range(0, data.FeatureCount / step).Select(n => n * step)];
        values =
        [
            .. Enumerable.Range(0, data.SampleCount).Select(i => Array.ConvertAll(features, j => data.Values[j][i])),
        ];
        usual = Array.ConvertAll(usualSamples, i => values[i]);
        profile =
        [
            .. Enumerable.Range(0, features.Length).Select(j => Measured(usual.Select(sample => sample[j])).Median()),
        ];
    }

    /// <summary>The reason for each.</summary>
    /// <param name="data">With samples in rows.</param>
    /// <param name="isListed">Those that the sample annotation has are samples.</param>
    public static Dictionary<int, string> Find(FeatureMatrix data, bool[] isListed)
    {
        int[] all = [.. Enumerable.Range(0, data.SampleCount)];
        int[] odd = [.. OddlyNamed(data.Samples).Where(i => !isListed[i])];
        int[] others = [.. all.Except(odd)];
        Dictionary<int, string> reasons = [];
        if (odd.Length == 0 || others.Length < FewestSamples || data.FeatureCount < FewestFeatures)
            return reasons;

        var evidence = new FalseSamples(data, others);
        HashSet<string> stems = [.. others.Select(i => Stem(data.Samples[i]))];
        foreach (int i in odd)
        {
            // S7_redo beside S7 may be a failed library, but ctrl_mean beside ctrl_1 is still a mean.
            if (evidence.IsSummary(evidence.values[i]))
                reasons[i] = "they summarise other samples";
            else if (!stems.Contains(Stem(data.Samples[i])) && evidence.IsUnlike(evidence.values[i]))
                reasons[i] = "their names and their values are unlike the others'";
        }
        return reasons;
    }

    /// <summary>Names without a digit among numbered ones, and names of a pattern that few others share.</summary>
    private static IEnumerable<int> OddlyNamed(Ids ids)
    {
        string[] patterns = [.. ids.Select(id => Digits().Replace(Letters().Replace(id, "a"), "9"))];
        Dictionary<string, int> uses = patterns.CountBy(pattern => pattern).ToDictionary();
        bool areNumbered = patterns.Count(pattern => pattern.Contains('9')) >= Math.Max(FewestSamples, ids.Count / 3);
        bool havePattern = 2 * uses.Values.Max() >= ids.Count;
        return Enumerable
            .Range(0, ids.Count)
            .Where(i =>
                (areNumbered && !patterns[i].Contains('9'))
                || (havePattern && uses[patterns[i]] <= Math.Max(2, ids.Count / 20))
            );
    }

    private static string Stem(string id) => Letters().Match(id).Value;

    private static IEnumerable<double> Measured(IEnumerable<double> numbers) => numbers.Where(double.IsFinite);

    private static bool AreWhole(double[] sample) => Measured(sample).All(double.IsInteger);

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    private bool IsSummary(double[] column) =>
        IsExtreme(column, Math.Max) || IsExtreme(column, Math.Min) || IsWeightedSum(column);

    /// <summary>Equal to the others' maximum or minimum, in nearly every feature.</summary>
    private bool IsExtreme(double[] column, Func<double, double, double> pick)
    {
        int[] features =
        [
            .. Enumerable.Range(0, column.Length).Where(j => double.IsFinite(column[j]) && column[j] != 0),
        ];
        int equal = features.Count(j =>
            Math.Abs(Measured(usual.Select(sample => sample[j])).DefaultIfEmpty().Aggregate(pick) - column[j])
            <= 1e-3 * Math.Abs(column[j])
        );
        return features.Length >= FewestFeatures && equal >= 0.95 * features.Length;
    }

    /// <summary>A mean or a sum of some samples is predicted by them to within rounding, with no negative weight.</summary>
    private bool IsWeightedSum(double[] column)
    {
        double[] spreads =
        [
            .. Enumerable.Range(0, column.Length).Select(j => usual.Select(sample => sample[j]).StandardDeviation()),
        ];
        int[] complete =
        [
            .. Enumerable.Range(0, column.Length).Where(j => spreads[j] > 0 && double.IsFinite(column[j])),
        ];
        if (usual.Length > MostForRegression || complete.Length < 2 * usual.Length + FewestFeatures)
            return IsTooQuiet(column);

        var basis = new Basis(Columns.FromVectors([.. usual.Select(InSpreads)], asColumns: true));
        double[] residual = InSpreads(column);
        double[] weights = basis.Solve(residual);
        basis.Remove(residual, new double[basis.Rank]);
        return (residual.RootMeanSquare() < 0.03 && weights.Min() > -0.05) || IsTooQuiet(column);

        double[] InSpreads(double[] sample) => Array.ConvertAll(complete, j => sample[j] / spreads[j]);
    }

    /// <summary>A mean or a median of many samples is far closer to the typical profile than any one of them.</summary>
    private bool IsTooQuiet(double[] column)
    {
        return Distance(column) < 0.5 * usual.Min(Distance);

        double Distance(double[] sample) =>
            Measured(sample.Zip(profile, (value, typical) => Math.Abs(value - typical))).Median();
    }

    private bool IsUnlike(double[] column)
    {
        if (AreWhole(column) && !usual.Any(AreWhole))
            return true;
        double usualLikeness = usual.Take(MostForRegression).Select(Likeness).Median();
        if (usualLikeness > 0.5)
            return !(Likeness(column) > usualLikeness / 2);

        // Log ratios have no profile in common, only a scale.
        double spread = usual.Select(sample => Measured(sample).InterquartileRange()).Median();
        double shift = Math.Abs(Measured(column).Median() - Measured(profile).Median());
        return shift > 3 * spread || Measured(column).InterquartileRange() / spread is < 0.1 or > 10;
    }

    private double Likeness(double[] sample)
    {
        int[] both = [.. Enumerable.Range(0, sample.Length).Where(j => double.IsFinite(sample[j] + profile[j]))];
        return both.Length < 2
            ? double.NaN
            : Correlation.Spearman(both.Select(j => sample[j]), both.Select(j => profile[j]));
    }
}
