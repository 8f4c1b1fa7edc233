namespace CorrAdjustNet.Tests;

/// <summary>Noise whose features each have a level of their own in each subject, beside one planted module.</summary>
public class SubjectTests : Sandbox
{
    private const int Planted = 30;
    private const int Features = 300;
    private static readonly int[] SubjectOf =
    [
        .. Enumerable.Range(0, 40).SelectMany(subject => Enumerable.Repeat(subject, 1 + subject % 5)),
    ];
    private static readonly string[] SampleIds = [.. SubjectOf.Select((_, i) => $"S{i}")];
    private static readonly string[] GeneIds = [.. Enumerable.Range(0, Features).Select(j => $"G{j}")];
    private static readonly CorrAdjustOptions Settings = new() { MinPairsToScore = 10, Verbose = false };
    private static readonly FitOptions Uncorrected = new() { RemovePCs = [], Plots = false };
    private static readonly FeatureMatrix Data = Simulate(between: 1, within: 0.7);

    [Theory]
    [InlineData(null)]
    [InlineData(SearchMethod.Greedy)]
    [InlineData(SearchMethod.TopPcs)]
    [InlineData(SearchMethod.Weighted)]
    [InlineData(SearchMethod.Shrink)]
    [InlineData(SearchMethod.Learned)]
    public void UnequalSubjectsLeavePValuesCalibrated(SearchMethod? method)
    {
        CorrAdjust model = Fit(
            Data,
            Sheet(),
            method is null
                ? Uncorrected
                : new FitOptions
                {
                    Method = method,
                    NPCs = method is SearchMethod.Shrink or SearchMethod.Learned ? null : 3,
                    Plots = false,
                }
        );
        Assert.InRange(NoiseBelowOnePercent(model, Sheet()), 0.002, 0.016);
    }

    [Fact]
    public void WithoutSubjectsTheSameNoiseSeemsLinked() =>
        Assert.True(NoiseBelowOnePercent(Fit(Data, Sheet().WithSubjects("none")), Sheet()) > 0.05);

    [Fact]
    public void OnlyThePlantedModuleIsFound()
    {
        CorrAdjust model = Fit(Data, Sheet());
        CorrPair[] found = [.. model.EnumerateCorrs(Data, Sheet(), options: new() { MaxAdjustedPValue = 0.05 })];
        Assert.InRange(found.Count(IsPlanted), 400, 435);
        Assert.InRange(found.Count(pair => !IsPlanted(pair)), 0, 45);
        Assert.Equal(Planted, model.Network(Data, Sheet()).Modules.Single().Members.Count);
    }

    [Fact]
    public void ASavedModelAsksForItsSubjects()
    {
        Fit(Data, Sheet()).Save(In("model"));
        var model = CorrAdjust.Load(In("model"));
        Refused(() => model.EnumerateCorrs(Data), "\"patient\"", "--subject none");
        Assert.Equal(Data.SampleCount, model.Transform(Data).Clean.SampleCount);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RandomArmsDoNotDiffer(bool nested)
    {
        SampleAnnotation sheet = Sheet([
            .. SubjectOf.Select((subject, i) => (nested ? subject : i) % 2 == 0 ? "a" : "b"),
        ]);
        Assert.InRange(Fit(Data, sheet).Diff(Data, sheet).SignificantPairs, 0, 1);
    }

    [Fact]
    public void PairingThatAddsToTheVarianceOfADifferenceWeakensItsTest()
    {
        // From one group to the other, a subject keeps its G0 and reverses its G1, so their correlation changes sign.
        const int People = 40;
        var levels = Oracle.Noise(People, 2, 1);
        var values = Oracle
            .Noise(2 * People, Features, 2)
            .MapIndexed(
                (i, j, noise) => j > 1 ? noise : 0.1 * noise + levels[i % People, j] * (j == 1 && i >= People ? -1 : 1)
            );
        var data = new FeatureMatrix(SampleIds[..(2 * People)], GeneIds, values);
        var paired = new SampleAnnotation(
            data.SampleIds,
            data.SampleIds.Select((_, i) => i < People ? "before" : "after"),
            new Dictionary<string, IReadOnlyList<string>>
            {
                ["patient"] = [.. data.SampleIds.Select((_, i) => $"P{i % People}")],
            }
        );

        Assert.InRange(Statistic(paired) / Statistic(paired.WithSubjects("none")), 0.7, 0.74);

        double Statistic(SampleAnnotation sheet) =>
            Fit(data, sheet)
                .Diff(data, sheet, new() { Top = Features * Features })
                .Pairs.Single(pair => pair is { FeatureId1: "G0", FeatureId2: "G1" })
                .Z;
    }

    [Fact]
    public void GapsShrinkAPairsSampleSizeByTheirShare()
    {
        var withGaps = Data.ToMatrix().MapIndexed((i, j, value) => j == 0 && i % 4 == 0 ? double.NaN : value);
        var independent = new GroupData(
            Columns.From(Data.ToMatrix()),
            [.. Enumerable.Range(0, 120)],
            new bool[Features],
            120
        );
        GroupData repeated = SubjectEffect.AddTo(
            independent with
            {
                Subjects = Grouping.Of(SubjectOf.Select(subject => $"{subject}")),
            },
            new Execution()
        );

        Assert.NotNull(repeated.SubjectEffect);
        Assert.All([independent, repeated], group =>
            Oracle.Close(0.75 * Size(group), Size(group with { Gaps = Gaps.Of(Columns.From(withGaps)) }), 1e-9)
        );

        static double Size(GroupData group) => new PairSampleSize(group).Of(0, 1);
    }

    [Fact]
    public void APairedTestCountsOnlyThePairedSamples()
    {
        // Ten patients gave both tissues, and four only a tumour.
        string[] patients = [.. Enumerable.Range(0, 24).Select(sample => $"p{sample % 14}")];
        string[] tissues = [.. Enumerable.Range(0, 24).Select(sample => sample < 14 ? "tumour" : "normal")];
        var design = new SampleDesign(SampleDesign.OneGroup(24), [], [], [new Trait("tissue", tissues, null)])
        {
            Subjects = new Subjects("patient", Grouping.Of(patients)),
        };
        double[] outcome = [.. Enumerable.Range(0, 24).Select(sample => Math.Sin(sample))];

        AssociationTable tests = AssociationTable.Test(
            Columns.FromVectors([outcome], asColumns: true),
            new TraitModels(design),
            new Execution()
        )!;

        Assert.Equal(("within subjects", 20), tests.Select(test => (test.Compared, test.SampleCount)).Single());
    }

    [Fact]
    public void TraitsOfAPersonAndOfAVisitAreTestedAtTheirOwnLevel()
    {
        var random = new Random(3);
        var subjects = Grouping.Of(SubjectOf.Select(subject => $"{subject}"));
        double[] ofPerson = Draw(random, 1, 0);
        double[] ofVisit = [.. SubjectOf.Select((subject, i) => (double)(i - Array.IndexOf(SubjectOf, subject)))];
        Trait[] traits =
        [
            Numbers("person", ofPerson),
            Numbers("visit", ofVisit),
            new("stage", [.. ofVisit.Select(visit => $"v{visit}")], null),
        ];
        var design = new SampleDesign(SampleDesign.OneGroup(SubjectOf.Length), [], [], traits)
        {
            Subjects = new Subjects("patient", subjects),
        };

        // Each person drifts in a direction of their own.
        IEnumerable<double[]> nulls = Enumerable
            .Range(0, 2000)
            .Select(_ =>
                Draw(random, 1, 0.3)
                    .Zip(Draw(random, 0.4, 0), ofVisit)
                    .Select(each => each.First + each.Second * each.Third)
                    .ToArray()
            );
        double[] signal =
        [
            .. Draw(random, 1, 0.3).Zip(ofPerson, ofVisit).Select(each => each.First + 2 * each.Second + each.Third),
        ];
        AssociationTable tests = AssociationTable.Test(
            Columns.FromVectors([signal, .. nulls], asColumns: true),
            new TraitModels(design),
            new Execution()
        )!;

        Assert.Equal(
            ["between subjects", "within subjects", "within subjects"],
            tests.Take(3).Select(test => test.Compared)
        );
        Assert.All(tests.Take(3), test => Assert.True(test.PValue < 1e-3));
        Assert.All(tests.Skip(3).GroupBy(test => test.Variable), rows =>
            Assert.InRange(rows.Count(test => test.PValue < 0.01), 0, 32)
        );

        static Trait Numbers(string name, double[] values) =>
            new(name, [.. values.Select(value => $"{value}")], values);
    }

    [Fact]
    public void SplitsAndTestDataKeepASubjectOnOneSide()
    {
        var setup = new ModelSetup(null, [], Settings);
        var set = TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, Data, Sheet(), Uncorrected, Reporter.Silent),
            Reporter.Silent
        );
        SampleSplit split = SampleSplitter.Halve(set, seed: 1, repeat: 0);
        Assert.Empty(split.Fitted.Select(row => SubjectOf[row]).Intersect(split.HeldOut.Select(row => SubjectOf[row])));
        Assert.Equal(20, split.HeldOut.DistinctBy(row => SubjectOf[row]).Count());

        var options = new RunOptions
        {
            Fit = Uncorrected,
            TestData = Data.SelectSamples([.. Enumerable.Range(62, 58)]),
        };
        Refused(
            () => Model(In("run")).Run(Data.SelectSamples([.. Enumerable.Range(0, 62)]), Sheet(), options),
            "shares 1 subject"
        );
    }

    [Fact]
    public void MeaninglessSetsShowNoGain()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var model = new CorrAdjust(
                null,
                [Sets()],
                options: Settings with
                {
                    ShuffleFeatureNames = true,
                    RandomSeed = seed,
                }
            );
            Assert.NotEqual(
                HeldOutOutcome.Gain,
                model
                    .Fit(
                        Data,
                        Sheet(),
                        new FitOptions
                        {
                            Method = SearchMethod.TopPcs,
                            NPCs = 3,
                            Splits = 3,
                        }
                    )
                    .HeldOut
            );
        }
    }

    [Fact]
    public void WithinAndBetweenAddUpToTheTotal()
    {
        Variation[] kinds = [Variation.Total, Variation.Within, Variation.Between];
        SampleAnnotation sheet = Sheet([.. SubjectOf.Select(subject => subject < 20 ? "a" : "b")]);
        FeatureMatrix[] clean = Array.ConvertAll(kinds, kind =>
            Fit(Data, sheet, Uncorrected with { Variation = kind }).Transform(Data, sheet).Clean
        );
        Assert.True((clean[0].ToMatrix() - clean[1].ToMatrix() - clean[2].ToMatrix()).FrobeniusNorm() < 1e-9);
        Assert.Equal(0, clean[1]["S1", "G7"] + clean[1]["S2", "G7"], 1e-12);
        Assert.Equal(clean[2]["S1", "G7"], clean[2]["S2", "G7"]);
    }

    [Fact]
    public void UndeclaredCopiesAreRefusedByName()
    {
        FeatureMatrix copies = Simulate(between: 1, within: 0.2);
        Refused(() => Fit(copies, null), "\"S1\" and \"S2\"", "--subject none");
        Assert.NotNull(Fit(copies, SampleAnnotation.FromData().WithSubjects("none")).FitResult);
    }

    private static bool IsPlanted(CorrPair pair) =>
        Array.IndexOf(GeneIds, pair.FeatureId1) < Planted && Array.IndexOf(GeneIds, pair.FeatureId2) < Planted;

    private static double NoiseBelowOnePercent(CorrAdjust model, SampleAnnotation sheet)
    {
        HashSet<string> noise = [.. GeneIds[Planted..]];
        return model
            .EnumerateCorrs(Data, sheet)
            .Where(pair => noise.Contains(pair.FeatureId1) && noise.Contains(pair.FeatureId2))
            .Average(pair => pair.PValueClean < 0.01 ? 1.0 : 0);
    }

    private static SampleAnnotation Sheet(string[]? groups = null) =>
        new(
            SampleIds,
            groups,
            new Dictionary<string, IReadOnlyList<string>>
            {
                ["patient"] = [.. SubjectOf.Select(subject => $"P{subject}")],
            }
        );

    private static double[] Draw(Random random, double between, double within)
    {
        double[] levels =
        [
            .. Enumerable.Range(0, 40).Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 0, between)),
        ];
        return Array.ConvertAll(SubjectOf, subject =>
            levels[subject] + MathNet.Numerics.Distributions.Normal.Sample(random, 0, within)
        );
    }

    private static FeatureMatrix Simulate(double between, double within)
    {
        var random = new Random(1);
        double[] module = Draw(random, 2 * between, 2 * within);
        IEnumerable<double[]> genes = Enumerable
            .Range(0, Features)
            .Select(j =>
                Draw(random, between, within).Zip(module, (own, shared) => j < Planted ? own + shared : own).ToArray()
            );
        return new FeatureMatrix(
            SampleIds,
            GeneIds,
            MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfColumnArrays(genes)
        );
    }

    private ReferenceCollection Sets() =>
        new(
            "sets",
            Save(string.Concat(GeneIds.Chunk(Planted).Select(set => $"set\t\t{string.Join('\t', set)}\n")), "sets.gmt")
        );

    private CorrAdjust Model(string? folder = null) => new(null, [Sets()], folder, Settings);

    private CorrAdjust Fit(FeatureMatrix data, SampleAnnotation? samples, FitOptions? options = null)
    {
        CorrAdjust model = Model();
        model.Fit(data, samples, options ?? Uncorrected);
        return model;
    }
}
