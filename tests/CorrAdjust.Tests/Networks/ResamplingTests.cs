using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class ResamplingTests
{
    private static readonly Execution Three = new() { Threads = 3 };

    [Theory]
    [InlineData(7)]
    [InlineData(53)]
    [InlineData(200)]
    public void PartnersInEachResampleAreTheStrongestOfTheShortlist(int samples)
    {
        Matrix<double> values = NoiseStudy.Values(samples, 290);
        GroupData group = GroupOf(values);
        var found = Neighbourhoods.Find(new GroupCorrelations(group), NeighbourQuery.Positive(290, 5), 6, 1, Three, _ =>
        { });

        var resamples = Resamples.Of(group, 6, SeededRandom.For(1, RandomPurpose.Resampling, 0));
        for (int resample = 0; resample < 6; resample++)
        {
            AssertNearest(
                CorrelationsOf(values),
                CorrelationsOf(values, resamples.RowsOf(resample)),
                found.InResamples,
                resample
            );
        }
    }

    [Fact]
    public void PooledResamplesAreTheMeansOfFishersZ()
    {
        Matrix<double>[] values = [NoiseStudy.Values(30, 150, 1), NoiseStudy.Values(45, 150, 2)];
        AlignedGroup[] studies =
        [
            .. values.Select(own => new AlignedGroup(GroupOf(own), [.. Enumerable.Range(0, 150)])),
        ];
        var found = Neighbourhoods.Find(
            new PooledCorrelations(studies, [0.3, 0.7]),
            NeighbourQuery.Positive(150, 5),
            3,
            1,
            Three,
            _ => { }
        );

        for (int resample = 0; resample < 3; resample++)
        {
            AssertNearest(
                0.3 * Fisher(CorrelationsOf(values[0])) + 0.7 * Fisher(CorrelationsOf(values[1])),
                (0.3 * FisherIn(0, resample) + 0.7 * FisherIn(1, resample)).PointwiseTanh(),
                found.InResamples,
                resample
            );
        }

        Matrix<double> FisherIn(int study, int resample)
        {
            var resamples = Resamples.Of(studies[study].Group, 3, SeededRandom.For(1, RandomPurpose.Resampling, study));
            return Fisher(CorrelationsOf(values[study], resamples.RowsOf(resample)));
        }

        static Matrix<double> Fisher(Matrix<double> correlations) =>
            correlations.Map(r => Math.Atanh(Math.Min(0.999, r)));
    }

    [Fact]
    public void ThreadsChangeNotEvenTheOrderOfThePartners()
    {
        var correlations = new GroupCorrelations(GroupOf(NoiseStudy.Values(30, 2500)));

        Assert.Equal(Ranks(threads: 1), Ranks(threads: 7));

        long[] Ranks(int threads)
        {
            var found = Neighbourhoods.Find(
                correlations,
                NeighbourQuery.Positive(2500, 10),
                2,
                1,
                new() { Threads = threads },
                _ => { }
            );
            return
            [
                .. Enumerable.Range(0, 2500).SelectMany(feature => found.InResamples.RanksOf(1, feature).ToArray()),
            ];
        }
    }

    [Fact]
    public void FishersZIsRightOverItsWholeRange()
    {
        float[] correlations = [.. Enumerable.Range(-999, 2000).Select(n => Math.Min(0.999f, n / 1000f))];
        float[] sums = new float[correlations.Length];
        FisherMean.Add(correlations, 1, sums);
        Assert.All(correlations, (r, n) => Assert.Equal(Math.Atanh(r), sums[n], 1e-6));
    }

    [Fact]
    public void AResampleKeepsSubjectsWhole()
    {
        GroupData group = GroupOf(Oracle.Noise(90, 5, 1)) with
        {
            Subjects = Grouping.Of(Enumerable.Range(0, 90).Select(i => $"p{i % 30}")),
        };
        var resamples = Resamples.Of(group, 20, new SeededRandom(1));
        int[][] kept = [.. Enumerable.Range(0, 20).Select(resamples.RowsOf)];

        Assert.All(kept, rows => Assert.All(rows.CountBy(row => row % 30), subject => Assert.Equal(3, subject.Value)));
        Assert.All(kept.SelectMany(rows => rows).CountBy(row => row), row => Assert.Equal(14, row.Value));
    }

    [Fact]
    public void SupportIsHighForTruePartnersAndIntervalsCoverTheTruth()
    {
        FeatureMatrix data = NoiseStudy.Matrix(NoiseStudy.Values(80, strength: 1.5));
        NeighbourTable table = NoiseStudy
            .Fit(data, options: new() { Winsorize = 0 })
            .FindNeighbours(data, options: new() { Neighbours = 19 });
        ILookup<bool, Neighbour> isPlanted = table.ToLookup(row => row.Link.Feature < NoiseStudy.Planted);

        Assert.InRange(isPlanted[true].Average(row => row.Support), 0.97, 1);
        Assert.InRange(isPlanted[false].Average(row => row.Support), 0.3, 0.65);
        double truth = 2.25 / 3.25;
        Assert.InRange(
            isPlanted[true].Average(row => row.CorrLow <= truth && truth <= row.CorrHigh ? 1.0 : 0),
            0.85,
            1
        );
        Assert.All(isPlanted[true], row =>
            Assert.InRange(Math.Atanh(row.CorrHigh) - Math.Atanh(row.CorrClean), 1.96 / Math.Sqrt(77) - 1e-4, 0.24)
        );
    }

    [Fact]
    public void AFeatureBetweenTwoModulesIsLessSureOrInNone()
    {
        Matrix<double> factors = Oracle.Noise(100, 2, 5);
        Matrix<double> values = Oracle
            .Noise(100, 300, 6)
            .MapIndexed(
                (i, j, noise) =>
                    noise
                    + j switch
                    {
                        < 80 => 1.5 * factors[i, j / 40],
                        < 86 => 0.6 * (factors[i, 0] + factors[i, 1]),
                        _ => 0,
                    }
            );
        var study = new PlainStudy(values);
        NetworkResult network = study.Fit().Network(study.Data);

        Assert.Equal(2, network.Modules.Count);
        Assert.All(network.Modules, module => Assert.InRange(module.Stability, 0.9, 1));
        Assert.All(network.Features.Take(80), member => Assert.Equal(1, member.Confidence));
        Assert.Contains(network.Features.Skip(80).Take(6), member => member.Module == 0 || member.Confidence < 1);
        Assert.InRange(network.Features.Skip(86).Count(member => member.Module > 0), 0, 5);
    }

    [Fact]
    public void ResamplingDissolvesTheModulesOfNoise()
    {
        var study = new PlainStudy(Oracle.Noise(60, 400, 1));
        CorrAdjust model = study.Fit();
        var everyEdge = new NetworkOptions { MinCorr = 0, Resolution = 1.5 };

        Assert.InRange(Placed(everyEdge with { Resamples = 0 }), 300, 400);
        Assert.InRange(Placed(everyEdge), 0, 100);
        Assert.Equal(1.5, model.Network(study.Data, options: everyEdge).Resolution);

        int Placed(NetworkOptions options) =>
            model.Network(study.Data, options: options).Features.Count(member => member.Module > 0);
    }

    private static GroupData GroupOf(Matrix<double> values) =>
        new(
            Columns.From(values),
            [.. Enumerable.Range(0, values.RowCount)],
            new bool[values.ColumnCount],
            values.RowCount
        );

    private static Matrix<double> CorrelationsOf(Matrix<double> values, int[] rows) =>
        Correlation.PearsonMatrix(
            values.EnumerateColumns().Select(column => rows.Select(row => column[row]).ToArray())
        );

    private static Matrix<double> CorrelationsOf(Matrix<double> values) =>
        CorrelationsOf(values, [.. Enumerable.Range(0, values.RowCount)]);

    private static void AssertNearest(
        Matrix<double> inAllSamples,
        Matrix<double> expected,
        ResampledPartners found,
        int resample
    )
    {
        for (int feature = 0; feature < expected.RowCount; feature++)
        {
            IEnumerable<int> shortlist = Enumerable
                .Range(0, expected.RowCount)
                .Except([feature])
                .OrderByDescending(partner => inAllSamples[feature, partner])
                .Take(50);
            double[] strongest = [.. shortlist.Select(partner => expected[feature, partner]).Order().TakeLast(5)];
            long[] ranks = [.. found.RanksOf(resample, feature).ToArray().Order()];
            Assert.Equal(5, ranks.Length);
            foreach (var (rank, r) in ranks.Zip(strongest))
            {
                Assert.Equal(r, found.CorrelationOf(rank), 1e-4);
                Assert.Equal(r, expected[feature, RankKey.FirstOf(rank)], 1e-4);
            }
        }
    }
}
