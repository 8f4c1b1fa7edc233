using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Simulation;

/// <summary>
/// A study whose right answer is known. Its first genes form a module, of which some are turned round in the second group.
/// Noise genes follow: real values, dealt out anew for each gene. The rest are the cohort's own, with its confounders.
/// </summary>
public sealed class ScenarioStudy
{
    public const int Turned = 10;
    public const int Planted = 40;
    public const int Noise = 300;
    public const int RandomTraits = 20;

    private readonly Scenario scenario;
    private readonly Random random;
    private readonly int[] subjectOf;
    private readonly int[] groupOf;

    public ScenarioStudy(Scenario scenario, Cohort cohort)
    {
        this.scenario = scenario;
        random = new Random(scenario.Seed);
        groupOf = [.. Enumerable.Range(0, scenario.Groups * scenario.Samples).Select(i => i / scenario.Samples)];
        subjectOf = Subjects();
        double[] course = Courses();
        double[] batch = Array.ConvertAll(Normals(groupOf.Length), value => value > 0 ? 1.0 : 0);
        double[] stage = BySubject();

        Matrix<double> logs = Genes(cohort, course);
        AddEffects(logs, batch, stage);
        string[] ids = [.. groupOf.Select((_, i) => $"s{i}")];
        Data = FeatureMatrix.AllowingMissing(ids, cohort.Genes, WithGaps(Measured(logs)));

        Dictionary<string, IReadOnlyList<string>> columns = new()
        {
            ["subject"] = [.. subjectOf.Select(subject => $"p{subject}")],
            ["batch"] = [.. batch.Select(value => value > 0 ? "x" : "y")],
            ["stage"] = Texts(stage),
            ["true"] = Texts(course.Zip(Courses(), (shared, own) => shared + 0.7 * own)),
        };
        for (int n = 0; n < RandomTraits; n++)
            columns[$"random{n}"] = Texts(BySubject());
        Samples = new SampleAnnotation(ids, groupOf.Select(group => group == 0 ? "a" : "b"), columns);
    }

    public FeatureMatrix Data { get; }

    public SampleAnnotation Samples { get; }

    private static string[] Texts(IEnumerable<double> values) =>
        [.. values.Select(value => value.ToString("0.######", CultureInfo.InvariantCulture))];

    private double[] Normals(int count) => [.. Normal.Samples(random, 0, 1).Take(count)];

    private int[] Shuffled(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(order);
        return order;
    }

    private int[] Subjects()
    {
        if (scenario.Repetition == Repetition.Paired)
            return [.. groupOf.Select((_, i) => i % (groupOf.Length / 2))];

        int[] subjects = new int[groupOf.Length];
        for (int i = 1; i < subjects.Length; i++)
        {
            bool isRepeat =
                scenario.Repetition == Repetition.Unequal
                && groupOf[i] == groupOf[i - 1]
                && i % 4 > 0
                && random.Next(3) > 0;
            subjects[i] = subjects[i - 1] + (isRepeat ? 0 : 1);
        }

        return subjects;
    }

    private double[] BySubject()
    {
        double[] own = Normals(groupOf.Length);
        return Array.ConvertAll(subjectOf, subject => own[subject]);
    }

    private double[] Courses() =>
        [.. BySubject().Zip(Normals(groupOf.Length), (ofSubject, own) => 0.8 * ofSubject + 0.6 * own)];

    /// <summary>A subject's samples share one of the cohort's, and each adds part of another.</summary>
    private Matrix<double> Genes(Cohort cohort, double[] course)
    {
        int donors = cohort.Logs.RowCount;
        double ofVisit = scenario.Repetition == Repetition.None ? 0 : 0.7;
        var (people, visits) = (Shuffled(donors), Shuffled(donors));
        var logs = Matrix<double>.Build.Dense(groupOf.Length, cohort.Genes.Length);
        for (int j = 0; j < logs.ColumnCount; j++)
        {
            var (mean, deviation) = cohort.Logs.Column(j).MeanStandardDeviation();
            var (own, ownVisits) = j < Planted + Noise ? (Shuffled(donors), Shuffled(donors)) : (people, visits);
            for (int i = 0; i < logs.RowCount; i++)
            {
                double sign = j < Turned && groupOf[i] == 1 ? -1 : 1;
                double planted = j < Planted ? 1.5 * sign * deviation * course[i] : 0;
                logs[i, j] =
                    cohort.Logs[own[subjectOf[i]], j] + ofVisit * (cohort.Logs[ownVisits[i], j] - mean) + planted;
            }
        }

        return logs;
    }

    /// <summary>Those that the analysis is told of, and the noise of poor samples.</summary>
    private void AddEffects(Matrix<double> logs, double[] batch, double[] stage)
    {
        bool addsNoise = scenario is { HasPoorSamples: true, Scale: DataScale.Log or DataScale.Linear };
        for (int j = 0; j < logs.ColumnCount; j++)
        {
            double deviation = logs.Column(j).StandardDeviation();
            double[] effects = Normals(3);
            for (int i = 0; i < logs.RowCount; i++)
            {
                double known =
                    effects[0] * groupOf[i]
                    + (scenario.HasCovariate ? effects[1] * batch[i] : 0)
                    + (scenario.Protects ? 0.4 * effects[2] * stage[i] : 0);
                double noise = addsNoise && i % 10 == 3 ? Normal.Sample(random, 0, 2.5) : 0;
                logs[i, j] += deviation * (known + noise);
            }
        }
    }

    private Matrix<double> Measured(Matrix<double> logs)
    {
        if (scenario.Scale == DataScale.Log)
            return logs;

        // A typical gene gets a hundred reads.
        double typical = logs.Enumerate().Median();
        double[] depths = Array.ConvertAll(Normals(logs.RowCount), value =>
            Math.Exp((scenario.HasPoorSamples ? 1.1 : 0.2) * Math.Clamp(value, -2.2, 2.2))
        );
        for (int j = 0; j < logs.ColumnCount; j++)
        {
            for (int i = 0; i < logs.RowCount; i++)
            {
                double amount = 100 * Math.Pow(2, Math.Min(14, logs[i, j] - typical));
                logs[i, j] = scenario.Scale switch
                {
                    DataScale.Linear => amount,
                    DataScale.Counts => Reads(amount * depths[i]),
                    _ => Math.Round(Math.Log2(Reads(amount * depths[i]) + 1), 4),
                };
            }
        }

        return logs;

        double Reads(double mean) =>
            mean < 1000
                ? Poisson.Sample(random, Math.Max(1e-9, mean))
                : Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean)));
    }

    private Matrix<double> WithGaps(Matrix<double> values)
    {
        for (int j = 0; scenario.HasGaps && j < values.ColumnCount; j++)
        {
            double share = j % 2 * 0.3 * random.NextDouble();
            for (int i = 0; i < values.RowCount; i++)
                values[i, j] = random.NextDouble() < share ? double.NaN : values[i, j];
        }

        return values;
    }
}
