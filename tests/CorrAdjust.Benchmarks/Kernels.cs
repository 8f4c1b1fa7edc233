using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace CorrAdjustNet.Benchmarks;

/// <summary>Each kernel on one core, beside the machine's limit or the library routine that it replaces.</summary>
public class Kernels : IDisposable
{
    private const int Depth = 378;
    private const int Sets = 8;
    private const int FmaRounds = 10_000;
    private const int Stream = 16 << 20;
    private const int RowLength = 4096;
    private const int Numbers = 1000;
    private static readonly VectorWidth Width = new Execution().Width;
    private readonly Panel<float> panel = new(2, Depth);
    private readonly AlignedBuffer<float> tile = new(Tile.Cells);
    private readonly ScanUpdates updates = new([
        .. Enumerable.Range(0, Sets).Select(_ => Enumerable.Repeat(0.5f, 2 * BandUpdate.Length).ToArray()),
    ]);
    private readonly float[] thresholds = new float[Sets];
    private readonly float[] corrs = [.. Enumerable.Range(0, Numbers).Select(n => MathF.Sin(n) / 3)];
    private readonly double[] large = [.. Enumerable.Repeat(1.0, Stream)];
    private readonly double[] zeros = new double[RowLength];
    private readonly double[] product = new double[RowLength];
    private readonly ulong[] bits = new ulong[Tile.Words];
    private readonly byte[] text = new byte[32];

    public Kernels()
    {
        panel.Band(0).Fill(0.5f);
        panel.Band(1).Fill(0.5f);
        tile.Span.Clear();
    }

    public static void Run()
    {
        var summary = BenchmarkRunner.Run<Kernels>(
            ManualConfig
                .CreateMinimumViable()
                .AddJob(Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance))
                .WithOptions(ConfigOptions.DisableLogFile)
        );
        var time = summary.Reports.ToDictionary(
            report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
            report => report.ResultStatistics!.Median
        );
        double fmaRate = 10.0 * FmaRounds * LaneUpdates.LanesOf(Width) / time[nameof(FmaLimit)];
        Console.WriteLine(
            $"One core: {2 * fmaRate:0} GFLOP/s in single precision, "
                + $"{8.0 * Stream / time[nameof(MemoryLimit)]:0.0} GB/s updated in place"
        );
        Console.WriteLine($"Gram tile: {Tile.Cells * Depth / time[nameof(GramTile)] / fmaRate:0%} of the FMA rate");
        Console.WriteLine(
            $"Candidate scan: the time of {time[nameof(CandidateScan)] * fmaRate / (Tile.Cells * Sets):0.0} FMAs "
                + "for each pair and candidate"
        );
        Console.WriteLine(
            $"Householder sweep: {time[nameof(MemoryLimit)] / time[nameof(HouseholderSweep)]:0%} of the memory "
                + $"bandwidth"
        );
        Console.WriteLine(
            $"Number formatting: {time[nameof(FormatByRuntime)] / time[nameof(Format)]:0.0} times the runtime's speed"
        );
    }

    [Benchmark]
    public float FmaLimit() =>
        Width == VectorWidth.Bits512 ? Fma<Vector512<float>, Lanes512<float>>()
        : Width == VectorWidth.Bits256 ? Fma<Vector256<float>, Lanes256<float>>()
        : Fma<Vector128<float>, Lanes128<float>>();

    [Benchmark]
    public void MemoryLimit() => TensorPrimitives.Negate(large, large);

    [Benchmark]
    public void GramTile() => GramKernel.Multiply(Width, panel, 0, 1, Tile.Side, [], tile.Span);

    [Benchmark]
    public void CandidateScan() =>
        ScanKernel.Find(
            Width,
            tile.Span,
            new TilePlace(0, 1, Tile.Side),
            updates,
            RankKey.Magnitude,
            thresholds,
            bits,
            new Prefetcher()
        );

    [Benchmark]
    public double HouseholderSweep() =>
        Enumerable
            .Range(0, Stream / RowLength)
            .Sum(row =>
                Vectors.UpdateAndMultiply(
                    large.AsSpan(row * RowLength, RowLength),
                    0,
                    zeros,
                    0,
                    zeros,
                    0,
                    zeros,
                    product
                )
            );

    [Benchmark]
    public int Format() =>
        corrs.Sum(r => ShortNumber.WriteCorrelation(text, r) + ShortNumber.WriteProbability(text, (double)r * r));

    [Benchmark]
    public int FormatByRuntime() =>
        corrs.Sum(r =>
            r.TryFormat(text, out int first, "g", CultureInfo.InvariantCulture)
            && ((double)r * r).TryFormat(text, out int second, "g8", CultureInfo.InvariantCulture)
                ? first + second
                : 0
        );

    public void Dispose()
    {
        panel.Dispose();
        updates.Dispose();
        tile.Dispose();

        GC.SuppressFinalize(this);
    }

    /// <summary>Ten independent chains keep both FMA units busy.</summary>
    private float Fma<TVector, TLanes>()
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        TVector x = TLanes.Broadcast(corrs[1]);
        TVector a = x;
        TVector b = TLanes.Add(a, x);
        TVector c = TLanes.Add(b, x);
        TVector d = TLanes.Add(c, x);
        TVector e = TLanes.Add(d, x);
        TVector f = TLanes.Add(e, x);
        TVector g = TLanes.Add(f, x);
        TVector h = TLanes.Add(g, x);
        TVector i = TLanes.Add(h, x);
        TVector j = TLanes.Add(i, x);
        for (int round = 0; round < FmaRounds; round++)
        {
            a = TLanes.MultiplyAdd(x, x, a);
            b = TLanes.MultiplyAdd(x, x, b);
            c = TLanes.MultiplyAdd(x, x, c);
            d = TLanes.MultiplyAdd(x, x, d);
            e = TLanes.MultiplyAdd(x, x, e);
            f = TLanes.MultiplyAdd(x, x, f);
            g = TLanes.MultiplyAdd(x, x, g);
            h = TLanes.MultiplyAdd(x, x, h);
            i = TLanes.MultiplyAdd(x, x, i);
            j = TLanes.MultiplyAdd(x, x, j);
        }

        return TLanes.Signs(
            TLanes.MultiplyAdd(
                TLanes.MultiplyAdd(a, b, c),
                TLanes.MultiplyAdd(d, e, f),
                TLanes.Add(TLanes.MultiplyAdd(g, h, i), j)
            )
        );
    }
}
