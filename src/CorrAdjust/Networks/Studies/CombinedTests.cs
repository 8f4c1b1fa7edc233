using MathNet.Numerics;

namespace CorrAdjustNet;

/// <summary>Combines independent studies' tests of one module against variables with the same heading.</summary>
internal static class CombinedTests
{
    public static AssociationTable Of(StudyAssociations tests) =>
        AssociationTable.Adjusting([
            .. tests.GroupBy(
                row => (row.Source.PC, HeadingOf(row.Source.Variable)),
                (_, rows) => Combine([.. rows.Select(row => row.Source)])
            ),
        ]);

    public static string HeadingOf(string variable) =>
        Wording.Heading(variable) is { Length: > 0 } heading ? heading : variable;

    public static Association Combine(Association[] tests)
    {
        if (tests is [var only])
            return only;

        Association first = tests[0];
        int samples = tests.Sum(test => test.SampleCount);
        if (!Array.TrueForAll(tests, test => PointsAlike(test, first)))
        {
            // Fisher's method, which needs no direction.
            double surprise = tests.Sum(test => -Math.Log(Math.Max(Hypergeometric.Floor, test.PValue)));
            double share = tests.Sum(test => test.SampleCount * test.RSquared) / samples;
            return new Association(
                first.PC,
                first.Variable,
                samples,
                double.NaN,
                share,
                SpecialFunctions.GammaUpperRegularized(tests.Length, surprise),
                double.NaN
            );
        }

        // Stouffer's method, with weights of √n. Opposite effects cancel.
        double z = tests.Sum(test => Math.Sqrt(test.SampleCount) * SignedZ(test)) / Math.Sqrt(samples);
        double r = Math.Tanh(
            tests.Sum(test =>
                test.SampleCount * Math.Atanh(Math.Clamp(test.Correlation, -FisherMean.Strongest, FisherMean.Strongest))
            ) / samples
        );
        return new Association(
            first.PC,
            first.Variable,
            samples,
            r,
            r * r,
            SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)),
            double.NaN
        )
        {
            Levels = first.Levels,
        };
    }

    /// <summary>Whether a positive r means the same in both. It may not if they name their levels differently.</summary>
    private static bool PointsAlike(Association test, Association other) =>
        !double.IsNaN(test.Correlation)
        && (test.Levels ?? []).SequenceEqual(other.Levels ?? [], StringComparer.OrdinalIgnoreCase);

    private static double SignedZ(Association test) =>
        Math.CopySign(
            Math.Sqrt(2) * SpecialFunctions.ErfcInv(Math.Max(Hypergeometric.Floor, test.PValue)),
            test.Correlation
        );
}
