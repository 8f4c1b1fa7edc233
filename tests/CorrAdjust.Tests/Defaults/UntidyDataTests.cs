using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Tables as they come: of uneven depth and quality, unfiltered, logged, or of two assays.</summary>
public class UntidyDataTests : Sandbox
{
    private const int Samples = 60;

    [Fact]
    public void SumsOfUnequalNumbersOfCellsGiveOnlyThePlantedPairs()
    {
        FeatureMatrix counts = NoiseStudy.Matrix(Counts(spreadOfDepths: 1.1, typical: 8));

        var (planted, others) = NoiseStudy.Significant(NoiseStudy.Fit(counts), counts);

        Assert.InRange(planted, 150, 190);
        Assert.InRange(others, 0, 30);
    }

    [Theory]
    [InlineData("per million")]
    [InlineData("logged")]
    [InlineData("voom")]
    [InlineData("by length")]
    public void SoDoTheirCountsPerMillion(string form)
    {
        Matrix<double> counts = Counts(spreadOfDepths: 1.1, typical: 8);

        // The 600 features stand for a twentieth of a library.
        Vector<double> totals = 20 * counts.RowSums();
        FeatureMatrix amounts = Changed(NoiseStudy.Matrix(counts), (i, j, count) => form switch
            {
                "by length" => count / totals[i] * 1e6 / Math.Pow(2, j % 7 * 0.5 - 1.5),
                "logged" => Math.Log2(count / totals[i] * 1e6 + 1),
                "voom" => Math.Log2((count + 0.5) / totals[i] * 1e6),
                _ => count / totals[i] * 1e6,
            });

        var (planted, others) = NoiseStudy.Significant(NoiseStudy.Fit(amounts), amounts);

        Assert.InRange(planted, 150, 190);
        Assert.InRange(others, 0, 30);
    }

    [Fact]
    public void FeaturesThatAreOffInOneLevelOfACovariateRestOnTheOtherSamples()
    {
        FeatureMatrix data = Changed(NoiseStudy.Matrix(NoiseStudy.Values(80)), (i, j, value) =>
            j >= 100 && i % 2 == 0 ? 1 + 0.01 * value : value
        );
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("sex", i => i % 2 == 0 ? "f" : "m"));
        var model = new CorrAdjust(null, [], null, new() { Verbose = false });
        model.Fit(data, sheet, new FitOptions { RemovePCs = [], Covariates = ["sex"] });

        Assert.InRange(NoiseStudy.Significant(model, data, sheet).False, 0, 30);
        Assert.Equal(190, NoiseStudy.Significant(model, data, sheet).True);
    }

    [Theory]
    [InlineData(5, 12, 1)]
    [InlineData(30, 2, 0.03)]
    [InlineData(30, 2, 0.003)]
    public void ManyRunsOfAFewSamplesAndShallowSecondRunsAreRefused(int originals, int runs, double laterDepth)
    {
        var random = new Random(3);
        Matrix<double> logs = NoiseStudy.Values(originals);
        Matrix<double> counts = Matrix<double>.Build.Dense(originals * runs, logs.ColumnCount, (i, j) =>
            Poisson.Sample(
                random,
                4 * Math.Pow(2, logs[i % originals, j] - j % 9 * 0.7) * (i < originals ? 1 : laterDepth) * 5
            )
        );

        Refused(() => NoiseStudy.Fit(NoiseStudy.Matrix(counts)), "near copy", "subject");
    }

    [Fact]
    public void StrongHiddenBatchesAreNoCopies()
    {
        var random = new Random(3);
        Matrix<double> shifts = Oracle.Noise(6, 600, 4);
        Matrix<double> counts = NoiseStudy
            .Values(120)
            .MapIndexed((i, j, log) => (double)Poisson.Sample(random, 20 * Math.Pow(2, log + 1.2 * shifts[i % 6, j])));

        Assert.Equal(120, NoiseStudy.Fit(NoiseStudy.Matrix(counts)).FitResult!.SampleCount);
    }

    [Fact]
    public void SmallValuesShowNoDepthUnlessTheZerosAgree()
    {
        Matrix<double> logs = NoiseStudy
            .Values(Samples)
            .MapIndexed((_, j, value) => j < 450 ? value : Math.Max(0, value - 3.5 - j % 9));

        Assert.Null(
            ApparentDepth.Of(
                Columns.From(logs),
                new Assay("mRNA", [.. Enumerable.Range(0, 600)], new Scaling(DataScale.Log))
            )
        );
    }

    [Fact]
    public void PoorSamplesCountByTheirQualityButNotInTheTestsOfTraits()
    {
        Matrix<double> values = NoiseStudy.Values(Samples, strength: 1);
        values += Oracle.Noise(Samples, 600, 9).MapIndexed((i, _, noise) => i % 6 == 0 ? 1.5 * noise : 0);
        FeatureMatrix data = NoiseStudy.Matrix(values);
        double[] dose = TraitStudy.Normal(Samples, 3);
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("dose", i => dose[i]));
        CorrAdjust model = NoiseStudy.Fit(data, sheet, options: new() { Winsorize = 0 });
        double[] weights = [.. model.FitResult!.SampleQuality!.Select(sample => sample.Weight)];
        CorrPair first = model.EnumerateCorrs(data, sheet, options: new() { Top = 1 }).First();
        var (a, b) = (PlainStudy.Number(first.FeatureId1), PlainStudy.Number(first.FeatureId2));
        Matrix<double> clean = model.Transform(data, sheet).Clean.ToMatrix();

        // Their variance is ten times the others'.
        Assert.All(weights, (weight, i) => Assert.InRange(weight, i % 6 == 0 ? 0.07 : 0.75, i % 6 == 0 ? 0.16 : 1.35));
        Assert.Equal(
            MathNet.Numerics.Statistics.Correlation.WeightedPearson(values.Column(a), values.Column(b), weights),
            first.CorrClean,
            0.003
        );
        Assert.Equal(
            MathNet.Numerics.Statistics.Correlation.Pearson(clean.Column(a), clean.Column(b)),
            first.CorrClean,
            1e-5
        );
        Assert.Equal(
            MathNet.Numerics.Statistics.Correlation.Pearson(values.Column(a), dose),
            model.Network(data, sheet).FeatureTraits[0].Correlation![a],
            1e-9
        );
    }

    [Fact]
    public void StrayReadsAreLeftOutOfLogarithmsWithAPriorCount()
    {
        Matrix<double> counts = WithStrayReads((_, j) => j >= 400);
        FeatureMatrix logs = Changed(NoiseStudy.Matrix(counts), (i, _, count) =>
            Math.Log2((count + 0.5) / counts.Row(i).Sum() * 1e6)
        );

        Assert.InRange(NoiseStudy.Significant(NoiseStudy.Fit(logs), logs).False, 0, 30);
    }

    [Fact]
    public void WeakFeaturesThatMostSamplesHaveStayInANormalisedTable()
    {
        var random = new Random(2);
        Matrix<double> logs = Counts(0.2, 400)
            .MapIndexed(
                (i, j, count) => Math.Log2((j < 400 ? count : Poisson.Sample(random, 1.6)) * (1.01 + i / 300.0) + 1)
            );

        Assert.Equal(600, NoiseStudy.Fit(NoiseStudy.Matrix(logs)).Features.Count);
    }

    [Fact]
    public void AFeatureThatIsOffInOneGroupHasNoPairsThere()
    {
        FeatureMatrix counts = NoiseStudy.Matrix(WithStrayReads((i, j) => j >= 400 && i % 2 == 0));
        SampleAnnotation sheet = NoiseStudy.Sheet(counts, ("group", i => i % 2 == 0 ? "off" : "on"));
        CorrAdjust model = NoiseStudy.Fit(counts, sheet);

        int HighestIn(string group) =>
            model
                .EnumerateCorrs(counts, sheet, group, new() { Top = 5000 })
                .Max(pair => PlainStudy.Number(pair.FeatureId2));

        Assert.Equal((399, 599), (HighestIn("off"), HighestIn("on")));
    }

    [Fact]
    public void GenotypesBesideCountsAreNoStrayReads()
    {
        FeatureMatrix data = Changed(NoiseStudy.Matrix(Counts(0.2, 200)), (i, j, count) =>
            j < 500 ? count : (i * j + i / 7) % 3
        );

        Assay[] assays = ScaleRecognition.Recognise(data, data.FeatureIds.Select((_, j) => j < 500 ? "mRNA" : "snp"));

        Assert.Equal([DataScale.Counts, DataScale.Log], assays.Select(assay => assay.Scaling.Scale));
    }

    [Fact]
    public void EvenSamplesAreLeftAlone() =>
        Assert.All(NoiseStudy.Fit(NoiseStudy.Matrix(NoiseStudy.Values(Samples))).FitResult!.SampleQuality!, sample =>
            Assert.Equal(1, sample.Weight)
        );

    [Theory]
    [InlineData(DataScale.Counts)]
    [InlineData(DataScale.Linear)]
    [InlineData(DataScale.Log)]
    public void StrayReadsAreLeftOutAndSwitchedGenesStay(DataScale scale)
    {
        var random = new Random(2);
        Matrix<double> counts = Counts(0.3, typical: 300).Append(Matrix<double>.Build.Dense(Samples, 420));
        for (int j = 700; j < counts.ColumnCount; j++)
        {
            double rate = j < 1000 ? Math.Pow(10, -2 + 1.7 * random.NextDouble()) : 60;
            for (int i = 0; i < Samples; i++)
                counts[i, j] = j < 1000 || i % 3 == 0 ? Poisson.Sample(random, rate) : 0;
        }

        Matrix<double> perMillion = counts.NormalizeRows(1) * 1e6;
        FeatureMatrix data = NoiseStudy.Matrix(
            scale == DataScale.Counts ? counts
            : scale == DataScale.Linear ? perMillion
            : perMillion.Map(value => Math.Log2(value + 1))
        );
        int[] kept = [.. NoiseStudy.Fit(data).Features.Ids.Select(PlainStudy.Number)];

        Assert.Equal([.. Enumerable.Range(0, 600), .. Enumerable.Range(1000, 20)], kept);
        Assert.InRange(NoiseStudy.Fit(data, options: new() { KeepRare = true }).Features.Count, 850, 920);
    }

    [Theory]
    [InlineData(2, 1, 4)]
    [InlineData(2, 0.5, 3)]
    [InlineData(Math.E, 1, 6)]
    [InlineData(10, 1, 4)]
    public void LoggedCountsGiveTheResultOfTheCounts(double logBase, double offset, int decimals)
    {
        Matrix<double> counts = Counts(0.5, typical: 20);
        FeatureMatrix plain = NoiseStudy.Matrix(counts);
        FeatureMatrix logged = NoiseStudy.Matrix(
            counts.Map(count => Math.Round(Math.Log(count + offset, logBase), decimals))
        );
        NoiseStudy.Fit(logged).Save(In("model"));
        CorrAdjust model = CorrAdjust.Load(In("model"));
        model.Verbose = false;
        Matrix<double> expected = NoiseStudy.Fit(plain).Transform(plain).Clean.ToMatrix();

        Assert.Equal(DataScale.LoggedCounts, model.Scale);
        Oracle.Close(expected, model.Transform(logged).Clean.ToMatrix(), 0.003);
        Oracle.Close(expected, model.Transform(plain).Clean.ToMatrix(), 0.003);
    }

    [Fact]
    public void EachAssayHasItsOwnScale()
    {
        var random = new Random(4);
        Matrix<double>[] parts =
        [
            Counts(0.5, typical: 100),
            Oracle.Noise(Samples, 100, 5),
            Matrix<double>.Build.Dense(Samples, 100).Map(_ => (double)random.Next(101), Zeros.Include),
        ];
        string[] types =
        [
            .. parts
                .Zip(["mRNA", "protein", "methylation"], (part, type) => Enumerable.Repeat(type, part.ColumnCount))
                .SelectMany(own => own),
        ];
        FeatureMatrix data = NoiseStudy.Matrix(parts.Aggregate((left, right) => left.Append(right)));
        Matrix<double> alone = parts
            .Select(NoiseStudy.Matrix)
            .Select(part => NoiseStudy.Fit(part).Transform(part).Clean.ToMatrix())
            .Aggregate((left, right) => left.Append(right));

        Oracle.Close(alone, Cleaned(new()), 1e-9);
        Assert.Equal(DataScale.Log, NoiseStudy.Fit(NoiseStudy.Matrix(parts[2])).Scale);
        Assert.InRange(
            Cleaned(new() { ScaleByType = new Dictionary<string, DataScale> { ["methylation"] = DataScale.Linear } })
                .Column(750)
                .AbsoluteMaximum(),
            0,
            5
        );
        Refused(
            () => Cleaned(new() { ScaleByType = new Dictionary<string, DataScale> { ["rna"] = DataScale.Log } }),
            "\"rna\"",
            "\"protein\""
        );

        Matrix<double> Cleaned(CorrAdjustOptions options)
        {
            var model = new CorrAdjust(
                new FeatureAnnotation(data.FeatureIds, types: types),
                [],
                null,
                options with
                {
                    Verbose = false,
                }
            );
            model.Fit(data, options: new() { RemovePCs = [] });
            model.Save(In("model"));
            return CorrAdjust.Load(In("model")).Transform(data).Clean.ToMatrix();
        }
    }

    [Fact]
    public void ZerosAreGapsOnlyInTheAssayThatHasNoSmallValues()
    {
        Matrix<double> proteins = Oracle
            .Noise(Samples, 100, 5)
            .MapIndexed((i, j, noise) => (i + j) % 10 == 0 ? 0 : 25 + noise);
        FeatureMatrix data = NoiseStudy.Matrix(Counts(0.2, typical: 8).Append(proteins));
        var features = new FeatureAnnotation(
            data.FeatureIds,
            types: data.FeatureIds.Select((_, j) => j < 600 ? "mRNA" : "protein")
        );

        FeatureMatrix marked = MissingValueRules.MarkZeros(data, features, new() { ZeroIsMissing = true });

        Refused(
            () =>
                new CorrAdjust(features, [], null, new() { Verbose = false }).Fit(
                    data,
                    options: new() { RemovePCs = [] }
                ),
            "--zero-is-missing"
        );
        Assert.Equal(Samples * 10, marked.Values.Values.Count(double.IsNaN));
        Assert.Contains(0, marked.Values.Values);
    }

    [Fact]
    public void TheMostVariableGenesKeepTheSizeFactorsOfAll()
    {
        FeatureMatrix counts = NoiseStudy.Matrix(Counts(0.2, typical: 2000));
        NoiseStudy.Fit(counts, options: new() { MostVariable = 20 }).Save(In("model"));
        CorrAdjust model = CorrAdjust.Load(In("model"));
        Matrix<double> ofAll = NoiseStudy.Fit(counts).Transform(counts).Clean.ToMatrix();

        Assert.Equal(counts.FeatureIds.Take(NoiseStudy.Planted), model.Features.Ids);
        Oracle.Close(ofAll.SubMatrix(0, Samples, 0, 20), model.Transform(counts).Clean.ToMatrix(), 1e-9);
    }

    [Fact]
    public void ASparseTableOfWholeSamplesCanBeDeclared()
    {
        Matrix<double> sparse = Oracle.Noise(500, 500, 1).Map(value => value > 1 ? Math.Round(100 * value) : 0);
        NoiseStudy.Matrix(sparse).Write(In("taxa.tsv"));

        Refused(() => FeatureMatrix.Read(In("taxa.tsv")), "single cells", "--bulk");
        Assert.Equal(500, FeatureMatrix.Read(In("taxa.tsv"), new() { Bulk = true }).SampleCount);
    }

    [Fact]
    public void CellsThatWereScaledToOneTotalAreNotAddedUp()
    {
        FeatureMatrix cells = NoiseStudy.Matrix(Counts(0.5, typical: 0.1).NormalizeRows(1) * 1e4);
        cells.Write(In("cells.tsv"));
        var options = new ReadOptions
        {
            SumBy = ["donor"],
            Cells = NoiseStudy.Sheet(cells, ("donor", i => $"d{i % 5}")),
        };

        Refused(() => FeatureMatrix.Read(In("cells.tsv"), options), "same total in every cell");
    }

    private static Matrix<double> Counts(double spreadOfDepths, double typical)
    {
        var random = new Random(1);
        double[] depths = Array.ConvertAll(TraitStudy.Normal(Samples, 8), value =>
            Math.Exp(spreadOfDepths * Math.Clamp(value, -2, 2))
        );
        Matrix<double> counts = NoiseStudy.Values(Samples);
        for (int j = 0; j < counts.ColumnCount; j++)
        {
            for (int i = 0; i < Samples; i++)
            {
                counts[i, j] = Poisson.Sample(
                    random,
                    typical * depths[i] * Math.Pow(2, counts[i, j] - 6 - j % 9 * 0.5)
                );
            }
        }

        return counts;
    }

    private static Matrix<double> WithStrayReads(Func<int, int, bool> isOff)
    {
        var random = new Random(2);
        return Changed(NoiseStudy.Matrix(Counts(0.4, 400)), (i, j, count) =>
                isOff(i, j) ? Poisson.Sample(random, 0.1) : count
            )
            .ToMatrix();
    }
}
