using CorrAdjustNet.Cli;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

/// <summary>One set of modules: shared by groups, saved, scored in new samples, and taken from elsewhere.</summary>
public class ModuleSetTests : Sandbox
{
    private const int Samples = 80;

    [Fact]
    public void GroupsShareAModuleThatDiffersBetweenThemButAShiftAloneMakesNone()
    {
        // The second forty features only shift.
        FeatureMatrix data = Changed(Plain(), (i, j, value) => value + (i % 2 == 0 && j < 60 ? 2 : 0));
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("group", i => i % 2 == 0 ? "ill" : "well"));
        CorrAdjust model = NoiseStudy.Fit(data, sheet);

        NetworkResult network = model.Network(data, sheet);

        Assert.Equal(NoiseStudy.Planted, Assert.Single(network.Modules).Members.Count);
        ModuleAssociation link = Assert.Single(network.Associations);
        Assert.Equal(("group", "ill"), (link.Variable, link.HigherIn));
        Assert.InRange(link.PValue, 0, 1e-6);
        Assert.Empty(model.Network(data, sheet, options: new() { Adjust = ["group"] }).Associations);
    }

    [Fact]
    public void ASampleScoresTheSameInTrainingAloneAndInABatchThatIsHigh()
    {
        FeatureMatrix data = Plain();
        NetworkResult network = NoiseStudy.Fit(data).Network(data);
        network.ModuleSet.Save(In("set"));
        ModuleSet set = ModuleSet.Load(In("set"));
        FeatureMatrix high = Changed(Plain(12, seed: 5), (_, j, value) => value + (j < NoiseStudy.Planted ? 2.5 : 0));

        double[] batch = Score(set, high);

        Assert.Equal(network.Activity.Values.Values, Score(set, data));
        Assert.InRange(batch.Average(), 1, 2.5);
        Assert.InRange(
            Correlation.Pearson(
                batch,
                Score(set, Changed(high, (_, j, value) => value + (j < NoiseStudy.Planted ? 4 : 0)))
            ),
            0.8,
            1
        );
        Assert.Equal(batch[0], Score(set, high.SelectSamples(["s0"]))[0], 1e-12);
    }

    [Fact]
    public void TheFeaturesThatDataHasStandInForThoseThatItLacks()
    {
        FeatureMatrix data = Plain();
        ModuleSet set = NoiseStudy.Fit(data).Network(data).ModuleSet;

        double[] fewer = Score(set, data.SelectFeatures(data.FeatureIds.Skip(8)));

        Assert.InRange(fewer.StandardDeviation(), 0.97, 1.03);
        Assert.InRange(Correlation.Pearson(fewer, Score(set, data)), 0.99, 1);
        Refused(() => Score(set, data.SelectFeatures(data.FeatureIds.Skip(11))), "fewer than half");
    }

    [Fact]
    public void APanelOfCountsTakesItsDepthFromTheGenesOutsideTheModules()
    {
        FeatureMatrix counts = Changed(Plain(), (i, _, value) => Math.Round(Math.Pow(2, value + 3) * (1 + i % 4)));
        ModuleSet set = NoiseStudy.Fit(counts).Network(counts).ModuleSet;
        FeatureMatrix onlyTheModule = counts.SelectFeatures(counts.FeatureIds.Take(NoiseStudy.Planted));

        double[] inPanel = Score(set, counts.SelectFeatures(counts.FeatureIds.Take(NoiseStudy.Planted + 12)));

        Assert.InRange(Correlation.Pearson(inPanel, Score(set, counts)), 0.97, 1);
        Assert.InRange(inPanel.StandardDeviation(), 0.9, 1.1);
        Refused(() => Score(set, onlyTheModule), "too few to tell a sample's depth");
    }

    [Fact]
    public void NormalisedLogarithmsOfAPanelNeedNoOtherGenes()
    {
        FeatureMatrix counts = Changed(Plain(), (_, _, value) => Math.Round(Math.Pow(2, value + 3)));
        ModuleSet set = NoiseStudy.Fit(counts).Network(counts).ModuleSet;
        var refitting = new CorrAdjust(null, [], null, new() { Verbose = false, RefitPreprocessing = true });

        ActivityResult result = refitting.Activity(
            set,
            Plain().SelectFeatures(counts.FeatureIds.Take(NoiseStudy.Planted))
        );

        Assert.InRange(Correlation.Pearson(result.Activity.Values.Values, Score(set, counts)), 0.99, 1);
    }

    [Fact]
    public void TheHighestSampleOfAPanelIsNoOutlier()
    {
        FeatureMatrix data = Plain();
        ModuleSet set = NoiseStudy.Fit(data).Network(data).ModuleSet;

        double[] inPanel = Score(set, data.SelectFeatures(data.FeatureIds.Take(NoiseStudy.Planted)));

        Assert.All(inPanel.Zip(Score(set, data)), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void ASmallBatchFromAnotherLaboratoryIsNoticed(int samples)
    {
        FeatureMatrix data = Plain();
        ModuleSet set = NoiseStudy.Fit(data).Network(data).ModuleSet;
        FeatureMatrix own = Plain(samples, seed: 5);
        FeatureMatrix foreign = Changed(own, (_, j, value) => value + (j % 2 == 0 ? 0.3 : -0.3));

        // Data that is moved gets the training means.
        Assert.InRange(Math.Abs(Score(set, Changed(foreign, Raised)).Average()), 0, 0.2);
        Assert.InRange(Score(set, Changed(own, Raised)).Average(), 0.7, 3);

        static double Raised(int sample, int feature, double value) => value + (feature < NoiseStudy.Planted ? 2 : 0);
    }

    [Fact]
    public void DataOnAnotherScaleIsBroughtToTheTrainingScale()
    {
        FeatureMatrix data = Plain();
        NetworkResult network = NoiseStudy.Fit(data).Network(data);

        double[] moved = Score(network.ModuleSet, Changed(data, (_, j, value) => 2 * value - j % 7));

        Assert.All(moved.Zip(network.Activity.Values.Values), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
    }

    [Fact]
    public void TheReleasedSetOpensAndScoresAsItDid()
    {
        ModuleSet set = ModuleSet.Load(Fixture("release-3.0"));
        FeatureMatrix data = FeatureMatrix.Read(Fixture("release-3.0", "new.tsv"));
        double[] recorded =
        [
            .. ReadTable(Fixture("release-3.0", "activity.tsv")).Skip(1).Select(row => double.Parse(row[1], null)),
        ];

        Assert.All(Score(set, data).Zip(recorded), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
        Refused(() => CorrAdjust.Load(Fixture("release-3.0", "modules.corradjust")), "not a CorrAdjust model");
    }

    [Fact]
    public void ModulesFromElsewhereKeepTheirNames()
    {
        FeatureMatrix data = Plain();
        var given = new ModuleList(
            data.FeatureIds.Take(50),
            data.FeatureIds.Take(50).Select((_, j) => j < 20 ? "blue" : "tan")
        );
        var model = new CorrAdjust(null, [], In("out"), new() { Verbose = false });
        model.Fit(data, null, new() { RemovePCs = [], Plots = false });

        NetworkResult network = model.Network(
            data,
            options: new()
            {
                Modules = given,
                Plots = false,
                DrawModules = [2],
            }
        );

        Assert.Equal(["module_tan", "module_blue"], network.Activity.FeatureIds);
        Assert.Equal("blue", ReadTable(In("out", "modules.tsv"))[1][2]);
        Assert.Equal(20, File.ReadAllText(In("out", "module_2.graphml")).Split("<node ").Length - 1);
    }

    [Fact]
    public void OverlapsAreHypergeometricAmongTheFeaturesThatBothSetsPlace()
    {
        string[] ids = [.. Enumerable.Range(0, 12).Select(j => $"g{j}")];
        var first = new ModuleList(ids, "1 1 1 1 2 2 2 2 2 2 2 0".Split(' '));
        var second = new ModuleList(ids, "a a a b b b b b b b grey a".Split(' '));

        ModuleOverlap overlap = ModuleOverlaps.Of(first, second).Single(each => each.Second == "a");

        // All three of "a" among the four of module 1, of ten features: 4 / C(10, 3).
        Assert.Equal(4 / 120.0, overlap.PValue, 1e-12);
        Assert.Equal(0.75, overlap.Jaccard);
    }

    [Theory]
    [InlineData("looser", true)]
    [InlineData("noisier", false)]
    [InlineData("wider", false)]
    [InlineData("shifted", false)]
    public void OnlyALooserModuleDiffers(string change, bool differs)
    {
        Matrix<double> noise = Oracle.Noise(2 * Samples, 600, 7);
        FeatureMatrix data = Changed(Plain(2 * Samples), (i, j, value) => i % 2 == 0
                ? value
                : change switch
                {
                    "looser" => j < NoiseStudy.Planted ? noise[i, j] : value,
                    "noisier" => value + noise[i, j],
                    "wider" => 2 * value,
                    _ => value + j % 3,
                });
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("group", i => i % 2 == 0 ? "a" : "b"));
        var planted = new ModuleList(data.FeatureIds.Take(20), Enumerable.Repeat("planted", 20));

        DifferentModule module = Assert.Single(
            NoiseStudy.Fit(data, sheet).Diff(data, sheet, new() { Modules = planted }).Modules
        );

        Assert.Equal(differs, module.PValue < 0.01);
        Assert.InRange(module.CorrA, 0.75, 0.92);
    }

    [Fact]
    public void TheTestOfTightnessHoldsItsLevelWithRepeatedSubjects()
    {
        Grouping subjects = Grouping.Of(Enumerable.Range(0, 90).Select(i => $"p{i / 3}"));
        var test = new TightnessTest([.. Enumerable.Range(0, 90).Select(i => i < 30)], subjects);
        double[] squares = [.. Enumerable.Repeat(1.0, 90)];

        int found = Enumerable
            .Range(0, 400)
            .Count(seed =>
            {
                double[] levels = TraitStudy.Normal(30, seed);
                return test.PValue(
                        [.. subjects.GroupOf.Select(s => levels[s] * levels[s])],
                        squares,
                        squares,
                        new SeededRandom(seed)
                    ) < 0.05;
            });

        Assert.InRange(found, 2, 32);
    }

    [Theory]
    [InlineData(TransformMode.Regress)]
    [InlineData(TransformMode.Project)]
    public void AModelCleansACohortThatLacksSomeOfItsFeatures(TransformMode mode)
    {
        CorrAdjust model = Fitted(Small);
        string[] kept = [.. Small.Counts.FeatureIds.Where((_, j) => j % 10 > 0)];

        FeatureMatrix clean = model.Transform(Small.Counts.SelectFeatures(kept), null, new() { Mode = mode }).Clean;

        Assert.Equal(kept, clean.FeatureIds);
        Assert.InRange(
            Correlation.Pearson(
                clean.Values.Values,
                model.Transform(Small.Counts).Clean.SelectFeatures(kept).Values.Values
            ),
            0.99,
            1
        );
    }

    [Fact]
    public void EveryFlagInAMessageExistsForItsCommandOrNamesTheCommandThatHasIt()
    {
        Subcommand[] commands = Tool.Commands();
        string[] options =
        [
            .. Directory
                .GetFiles(Path.Combine(Repository, "src", "CorrAdjust"), "*.cs", SearchOption.AllDirectories)
                .SelectMany(path => File.ReadAllText(path).Split("{Option(\"").Skip(1), (_, rest) => rest.Split('"')[0])
                .Distinct()
                .Except(["Mode", "Run", "Compare"]),
        ];

        Assert.Contains("Samples", options);
        foreach (var (command, option) in commands.SelectMany(_ => options, (command, option) => (command, option)))
        {
            string[] words = Flags.SpellingIn(command)(option, null).Split(' ');
            Subcommand owner = words.Length == 1 ? command : commands.Single(each => each.Name + "'" == words[^1]);
            Assert.Contains(words[0], owner.Options.Select(own => own.Name));
        }

        Assert.Equal(
            "--project",
            Flags.SpellingIn(commands.Single(each => each.Name == "replicate"))("Mode", "Project")
        );
    }

    private static FeatureMatrix Plain(int samples = Samples, int seed = 1) =>
        NoiseStudy.Matrix(NoiseStudy.Values(samples, seed: seed));

    private static double[] Score(ModuleSet set, FeatureMatrix data) =>
        new CorrAdjust(null, [], null, new() { Verbose = false }).Activity(set, data).Activity.Values.Values;
}
