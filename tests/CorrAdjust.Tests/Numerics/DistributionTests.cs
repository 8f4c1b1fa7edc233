using System.Globalization;
using System.Numerics;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace CorrAdjustNet.Tests;

public class DistributionTests
{
    [Theory]
    [InlineData(12, 12)]
    [InlineData(300, 300)]
    [InlineData(10_000, 1500)]
    [InlineData(99_000, 1500)]
    public void TailsMatchExactArithmeticDownToTheFloor(int largest, int mostDraws)
    {
        var random = new Random(largest);
        Draw[] draws =
        [
            .. Enumerable
                .Range(0, 403)
                .Select(_ =>
                {
                    int population = random.Next(largest / 2, largest + 1);
                    int successes = random.Next(population + 1);
                    int drawn = random.Next(Math.Min(population, mostDraws) + 1);
                    double mean = (double)drawn * successes / population;
                    return new Draw(
                        random.Next(2) == 0
                            ? random.Next(drawn + 2)
                            : (int)(mean + Math.Sqrt(mean) * Normal.Sample(random, 0, 2)),
                        population,
                        successes,
                        drawn
                    );
                }),
        ];
        double[] fromTable = new double[draws.Length];
        new Hypergeometric(largest).Tails(draws, fromTable);
        foreach (var ((k, population, successes, drawn), tabled) in draws.Zip(fromTable))
        {
            double exact = Oracle.Tail(k, population, successes, drawn);
            Oracle.Close(exact, tabled, 1e-9);
            Oracle.Close(exact, CorrUtils.HypergeomPValues([k], [population], [successes], [drawn])[0], 1e-9);
        }
    }

    [Fact]
    public void TailsStayExactAsTheyCrossTheFloor()
    {
        Draw[] draws = [.. Enumerable.Range(150, 120).Select(k => new Draw(k, 60_000, 600, 600))];
        double[] tails = new double[draws.Length];
        new Hypergeometric(60_000).Tails(draws, tails);
        Assert.Contains(tails, tail => tail is > Hypergeometric.Floor and < 1e-304);
        Assert.Equal(Hypergeometric.Floor, tails[^1]);
        Assert.All(draws.Zip(tails), pair =>
            Oracle.Close(Oracle.Tail(pair.First.K, 60_000, 600, 600), pair.Second, 1e-9)
        );
    }

    [Theory]
    [InlineData(30, 3_600_000_000, 90_000_000, 900)]
    [InlineData(250, 7_000_000_000, 70_000_000, 1000)]
    [InlineData(480, 5_000_000_000, 2_500_000_000, 1000)]
    public void TailsHoldForPopulationsInTheBillions(long k, long population, long successes, long draws) =>
        Oracle.Close(
            Oracle.Tail(k, population, successes, draws),
            CorrUtils.HypergeomPValues([k], [population], [successes], [draws])[0],
            1e-9
        );

    [Theory]
    [InlineData(5, 0)]
    [InlineData(5, 2)]
    [InlineData(1000, 997)]
    [InlineData(4_000_000_000, 40)]
    public void LogBinomialCoefficientsAreExact(long n, long k) =>
        Oracle.Close(BigInteger.Log(Oracle.Choose(n, k)), CorrUtils.LogBinomCoef(n, k), 1e-13);

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(15)]
    [InlineData(80)]
    [InlineData(378)]
    [InlineData(2500)]
    [InlineData(10_000)]
    public void CorrelationPValuesMatchTheIntegralOfTheirDensity(int samples)
    {
        float[] corrs =
        [
            .. Enumerable.Range(0, 2400).Select(n => (float)(Math.Pow(n / 2400.0, 2) * (n % 2 * 2 - 1))),
            0.9999f,
            -0.9999999f,
        ];
        double[] fromTable = CorrUtils.ComputeCorrPValues(corrs, samples);
        double whole = LogIntegral(Math.PI / 2);
        double smallest = 1;
        for (int n = 0; n < corrs.Length; n += n > 2390 ? 1 : 3)
        {
            double expected = Math.Exp(LogIntegral(Math.Acos(Math.Abs((double)corrs[n]))) - whole);
            if (expected < 1e-305)
                continue;
            smallest = Math.Min(smallest, expected);
            Oracle.Close(expected, fromTable[n], 1e-6);
            Oracle.Close(expected, CorrUtils.ComputeCorrPValues([corrs[n]], samples)[0], 1e-6);
        }

        Assert.True(samples < 2500 || smallest < 1e-300);

        // With r = cos θ, the density of r under independence is proportional to sin^(n − 3) θ.
        double LogIntegral(double to) =>
            (samples - 3) * Math.Log(Math.Sin(to))
            + Math.Log(
                Enumerable
                    .Range(0, 14)
                    .Sum(piece =>
                        GaussLegendreRule.Integrate(
                            angle => Math.Pow(Math.Sin(angle) / Math.Sin(to), samples - 3),
                            to * (1 - Math.Pow(2, -piece)),
                            piece == 13 ? to : to * (1 - Math.Pow(2, -piece - 1)),
                            32
                        )
                    )
            );
    }

    [Fact]
    public void CorrelationPValuesAreMissingWithoutEnoughSamples()
    {
        Assert.Equal([double.NaN, double.NaN], CorrUtils.ComputeCorrPValues([0.5f, 0], 2));
        Assert.Equal([double.NaN, 0, 1], CorrUtils.ComputeCorrPValues([float.NaN, -1, 0], 10));
    }

    [Fact]
    public void AnovaPValuesAreTheFDistributions() =>
        Oracle.Close(
            1 - FisherSnedecor.CDF(3, 36, 0.2 / 3 / (0.8 / 36)),
            Significance.OfVarianceExplained(0.2, 4, 40),
            1e-9
        );

    [Fact]
    public void AdjustmentSkipsMissingValues() =>
        Assert.Equal(
            [0.03, double.NaN, 0.5, 0.045],
            BenjaminiHochberg.Adjust([0.01, double.NaN, 0.5, 0.03]).Select(p => Math.Round(p, 12))
        );

    [Fact]
    public void CorrelationsAreWrittenSoThatTheyReadBackExactly()
    {
        var random = new Random(1);
        byte[] text = new byte[32];
        float[] edges = [0, 1, 0.5f, 0.1f, 0.01f, 0.001f, 1e-4f, 1e-20f];
        foreach (
            float value in edges
                .SelectMany(edge => new[] { edge, -edge, MathF.BitDecrement(edge), MathF.BitIncrement(edge) })
                .Concat(Enumerable.Range(0, 300_000).Select(_ => MathF.Pow(2 * random.NextSingle() - 1, 3)))
        )
        {
            Assert.Equal(
                value,
                float.Parse(text.AsSpan(0, ShortNumber.WriteCorrelation(text, value)), CultureInfo.InvariantCulture)
            );
        }
        Assert.Equal("-0.25", Encoding.ASCII.GetString(text, 0, ShortNumber.WriteCorrelation(text, -0.25f)));
    }

    [Fact]
    public void ProbabilitiesAreWrittenToEightDigits()
    {
        var random = new Random(1);
        byte[] text = new byte[32];
        IEnumerable<double> edges = Enumerable
            .Range(0, 320)
            .SelectMany(power =>
                new[] { 1, 0.99999999999, 0.99999994, 0.5, 0.100000001 }.Select(lead => lead * Math.Pow(10, -power))
            );
        foreach (
            double value in edges
                .Concat(Enumerable.Range(0, 20_000).Select(_ => Math.Pow(10, -300 * Math.Pow(random.NextDouble(), 3))))
                .Append(0)
        )
        {
            string written = Encoding.ASCII.GetString(text, 0, ShortNumber.WriteProbability(text, value));
            Oracle.Close(value, double.Parse(written, CultureInfo.InvariantCulture), 5.1e-8);
            Assert.True(value == 0 || written[0] != '0' || written.Length <= 10, written);
        }
    }
}
