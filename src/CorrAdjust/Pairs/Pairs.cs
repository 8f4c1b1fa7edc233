using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A subset of a collection's eligible pairs.</summary>
public enum PairSubset
{
    /// <summary>Every eligible pair.</summary>
    All,

    /// <summary>The pairs with an odd index. Their score chooses each PC.</summary>
    Training,

    /// <summary>The pairs with an even index. Their score decides how many PCs to keep.</summary>
    Validation,
}

/// <summary>Pairs (i, j), i &lt; j, in upper-triangle row order.</summary>
internal static class Pairs
{
    public static readonly PairSubset[] Subsets = [PairSubset.Training, PairSubset.Validation, PairSubset.All];

    public static long Count(int features) => (long)features * (features - 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Index(int first, int second, int features) =>
        (long)first * (features - 1) - (long)first * (first + 1) / 2 + second - 1;

    /// <summary>Depends only on first mod 4 and second mod 2, which the tile layout relies on.</summary>
    public static PairSubset SubsetOf(int first, int second, int features) =>
        (Index(first, second, features) & 1) == 1 ? PairSubset.Training : PairSubset.Validation;

    public static string Name(this PairSubset subset) => subset.ToString().ToLowerInvariant();

    public static RankKey Key(this CorrSign sign) =>
        sign switch
        {
            CorrSign.Positive => RankKey.Descending,
            CorrSign.Negative => RankKey.Ascending,
            _ => RankKey.Magnitude,
        };

    public static bool Matches(this CorrSign sign, float correlation) =>
        sign switch
        {
            CorrSign.Positive => correlation > 0,
            CorrSign.Negative => correlation < 0,
            _ => true,
        };

    /// <summary>The length of an array with an entry per pair.</summary>
    public static int FlatLength(int features) =>
        Count(features) <= Array.MaxLength
            ? (int)Count(features)
            : throw new CorrAdjustException(
                $"{features:N0} features make {Count(features):N0} pairs, more than an array can hold. "
                    + $"Use ComputeFeatureScores or ExportCorrs, which stream them."
            );
}
