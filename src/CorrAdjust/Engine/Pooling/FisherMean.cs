using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// The weighted mean of several studies' correlations on Fisher's scale, cell by cell. A NaN stands for a study that lacks
/// the pair. All spans hold whole vectors.
/// </summary>
internal static class FisherMean
{
    /// <summary>What one study alone has is no consensus.</summary>
    public const int FewestStudies = 2;

    /// <summary>One study's r of 1 must not decide the mean.</summary>
    public const float Strongest = 0.999f;

    /// <summary>Adds a study's weight, and 1, wherever it has the pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Count(ReadOnlySpan<float> correlations, float weight, Span<float> weights, Span<float> studies)
    {
        for (int at = 0; at < weights.Length; at += Vector<float>.Count)
        {
            Vector<float> isAbsent = Vector.IsNaN(Load(correlations, at));
            (Load(weights, at) + Vector.AndNot(Vector.Create(weight), isAbsent)).CopyTo(weights[at..]);
            (Load(studies, at) + Vector.AndNot(Vector<float>.One, isAbsent)).CopyTo(studies[at..]);
        }
    }

    /// <summary>Adds a study's weighted z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<float> correlations, float weight, Span<float> sums)
    {
        ReadOnlySpan<Vector<float>> given = MemoryMarshal.Cast<float, Vector<float>>(correlations[..sums.Length]);
        Span<Vector<float>> targets = MemoryMarshal.Cast<float, Vector<float>>(sums);
        var limit = Vector.Create(Strongest);
        for (int n = 0; n < targets.Length; n++)
        {
            Vector<float> r = Vector.MinNative(
                Vector.MaxNative(given[n] & Vector.Equals<float>(given[n], given[n]), -limit),
                limit
            );
            targets[n] = Vector.MultiplyAddEstimate(Vector.Create(weight), Atanh(r), targets[n]);
        }
    }

    /// <summary>Turns the sums into means, and into NaN where too few studies have the pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(Span<float> sums, ReadOnlySpan<float> weights, ReadOnlySpan<float> studies)
    {
        for (int at = 0; at < sums.Length; at += Vector<float>.Count)
        {
            Vector<float> areFew = Vector.LessThan<float>(Load(studies, at), Vector.Create<float>(FewestStudies));
            Vector
                .ConditionalSelect(areFew, Vector.Create(float.NaN), Load(sums, at) / Load(weights, at))
                .CopyTo(sums[at..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToCorrelations(Span<float> means)
    {
        for (int at = 0; at < means.Length; at += Vector<float>.Count)
        {
            Vector<float> odds = Vector.Exp(2 * Load(means, at));
            ((odds - Vector<float>.One) / (odds + Vector<float>.One)).CopyTo(means[at..]);
        }
    }

    /// <summary>
    /// Half the logarithm of (1 + r) / (1 − r). Powers of 2 are taken out of the ratio, and a short series serves for the rest.
    /// With the runtime's logarithm, a consensus takes half as long again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Atanh(Vector<float> r)
    {
        const int MantissaBits = 23;
        Vector<int> above = Vector.AsVectorInt32(Vector<float>.One + r);
        Vector<float> below = Vector<float>.One - r;
        Vector<int> twos =
            (above - Vector.AsVectorInt32(below) + Vector.Create(1 << (MantissaBits - 1))) >> MantissaBits;
        Vector<float> reduced = Vector.AsVectorSingle(above - (twos << MantissaBits));

        Vector<float> u = (reduced - below) / (reduced + below);
        Vector<float> square = u * u;
        Vector<float> series = Vector.MultiplyAddEstimate(square, Vector.Create(1f / 7), Vector.Create(1f / 5));
        series = Vector.MultiplyAddEstimate(square, series, Vector.Create(1f / 3));
        series = Vector.MultiplyAddEstimate(square, series, Vector<float>.One);
        return Vector.MultiplyAddEstimate(Vector.ConvertToSingle(twos), Vector.Create(0.34657359f), u * series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(ReadOnlySpan<float> values, int at) => Vector.Create(values[at..]);
}
