using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Simulation;

/// <summary>
/// A study whose modules are tested against random traits, and against some that a planted module follows. With a covariate,
/// the genes and every trait depend on it.
/// </summary>
public sealed record LinkTrial(int Samples, SearchMethod Method, bool HasSubjects, bool HasCovariate, int Seed)
{
    private const int Planted = 40;
    private const int SamplesOfSubject = 3;
    private const int TraitsOfEachKind = 20;

    // The planted links have about this t statistic, whatever the study's size, so that neither test is sure to find them.
    private const double PlantedT = 5;

    private int Subjects => HasSubjects ? (Samples + SamplesOfSubject - 1) / SamplesOfSubject : Samples;

    /// <summary>The tests of the random traits, and those of the planted module against its own.</summary>
    public (ModuleAssociation[] Random, ModuleAssociation[] Planted) Run(Cohort cohort)
    {
        var random = new Random(Seed);
        double[] covariate = BySubject(random);
        double[] course = BySubject(random);
        string[] ids = [.. Enumerable.Range(0, Samples).Select(i => $"s{i}")];
        var data = new FeatureMatrix(ids, cohort.Genes, Values(cohort, covariate, course, random));
        var sheet = new SampleAnnotation(ids, null, Columns(covariate, course, random));
        string[] survival = [.. Enumerable.Range(0, TraitsOfEachKind).SelectMany(n => new[] { $"span{n}", $"end{n}" })];

        var model = new CorrAdjust(null, [cohort.Sets], null, new() { Verbose = false, MinPairsToScore = 100 });
        sheet = sheet.WithSubjects(HasSubjects ? "subject" : "none");
        model.Fit(
            data,
            sheet,
            new()
            {
                Method = Method,
                Covariates = HasCovariate ? ["covariate"] : [],
                Survival = survival,
            }
        );

        // Without a threshold for the edges, even 20 samples give modules to test.
        NetworkResult network = model.Network(data, sheet, options: new() { Resamples = 0, MinCorr = 0 });
        int planted = network.Features.Take(Planted).CountBy(gene => gene.Module).MaxBy(module => module.Value).Key;
        ILookup<bool, ModuleAssociation> tests = network.Associations.ToLookup(test =>
            test.Variable.StartsWith("true", StringComparison.Ordinal)
        );
        return (
            [.. tests[false].Where(test => test.Variable != "covariate")],
            [.. tests[true].Where(test => test.Module == planted)]
        );
    }

    private static string Text(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    private int SubjectOf(int sample) => HasSubjects ? sample / SamplesOfSubject : sample;

    private double[] BySubject(Random random)
    {
        double[] own = [.. Normal.Samples(random, 0, 1).Take(Subjects)];
        return [.. Enumerable.Range(0, Samples).Select(i => own[SubjectOf(i)])];
    }

    /// <summary>A subject's samples share one of the cohort's, and each adds part of another.</summary>
    private Matrix<double> Values(Cohort cohort, double[] covariate, double[] course, Random random)
    {
        int[] people = [.. Enumerable.Range(0, cohort.Logs.RowCount)];
        int[] visits = [.. people];
        random.Shuffle(people);
        random.Shuffle(visits);
        var values = Matrix<double>.Build.Dense(Samples, cohort.Genes.Length);
        for (int j = 0; j < values.ColumnCount; j++)
        {
            var (mean, deviation) = cohort.Logs.Column(j).MeanStandardDeviation();
            double ofCovariate = HasCovariate ? Normal.Sample(random, 0, 0.5 * deviation) : 0;
            for (int i = 0; i < Samples; i++)
            {
                double real =
                    cohort.Logs[people[SubjectOf(i)], j] + (HasSubjects ? 0.6 * (cohort.Logs[visits[i], j] - mean) : 0);
                double planted = mean + deviation * (1.2 * course[i] + Normal.Sample(random, 0, 1));
                values[i, j] = (j < Planted ? planted : real) + ofCovariate * covariate[i];
            }
        }

        return values;
    }

    private Dictionary<string, IReadOnlyList<string>> Columns(double[] covariate, double[] course, Random random)
    {
        Dictionary<string, IReadOnlyList<string>> columns = new() { ["covariate"] = [.. covariate.Select(Text)] };
        if (HasSubjects)
            columns["subject"] = [.. Enumerable.Range(0, Samples).Select(i => $"p{SubjectOf(i)}")];

        for (int n = 0; n < TraitsOfEachKind; n++)
        {
            double[] death =
            [
                .. BySubject(random)
                    .Zip(covariate, (luck, risk) =>
                        -Math.Log(Normal.CDF(0, 1, luck)) * Math.Exp(HasCovariate ? -0.7 * risk : 0)
                    ),
            ];
            double[] followed = Array.ConvertAll(BySubject(random), value => Math.Exp(0.5 + value));
            columns[$"number{n}"] = [.. Draw().Select(Text)];
            columns[$"two{n}"] = [.. Draw().Select(value => value > 0 ? "case" : "control")];
            columns[$"three{n}"] =
            [
                .. Draw()
                    .Select(value =>
                        value < -0.5 ? "north"
                        : value < 0.5 ? "south"
                        : "west"
                    ),
            ];
            columns[$"span{n}"] = [.. death.Zip(followed, Math.Min).Select(Text)];
            columns[$"end{n}"] = [.. death.Zip(followed, (time, end) => time < end ? "1" : "0")];
            if (HasSubjects)
                columns[$"visit{n}"] = [.. Normal.Samples(random, 0, 1).Take(Samples).Select(Text)];
            if (n < TraitsOfEachKind / 4)
            {
                columns[$"true{n}"] =
                [
                    .. Draw().Zip(course, (own, shared) => Text(own + PlantedT / Math.Sqrt(Subjects) * shared)),
                ];
            }
        }

        return columns;

        double[] Draw() =>
            [.. BySubject(random).Zip(covariate, (own, shared) => own + (HasCovariate ? 0.7 * shared : 0))];
    }
}
