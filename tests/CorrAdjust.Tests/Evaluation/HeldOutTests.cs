using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Whatever a split holds out can be corrupted, and its correction stays the same.</summary>
public class HeldOutTests : Sandbox
{
    [Fact]
    public void ASplitJudgesLearningOnlyOnTheFeaturesThatItNeverSaw()
    {
        var execution = new Execution();
        var (checker, set) = Pose(Study.Data, Study.Sets, SearchMethod.Learned);
        var (model, samples, features) = checker.FitSplit(0, new Execution(), null);
        SampleDesign design = set.Design.Select(samples.HeldOut);
        LogValues logs = model.Preprocessor.ToLogs(set.Data.SelectSamples(samples.HeldOut), design, execution);
        var cleaned = new CleanedData(
            model.Preprocessor.Finish(logs, design, execution),
            model.Correction,
            default,
            execution
        );

        Assert.Equal(ScoresAmong(features.Unseen), checker.Check().Splits![0].Scores);
        Assert.NotEqual(ScoresAmong(features.Unseen), ScoresAmong(features.Seen));

        HeldOutScores ScoresAmong(PairIndex index) => HeldOutScores.Of(BeforeAndAfter.Of(cleaned, index, execution));
    }

    [Fact]
    public void TestSamplesJudgeLearningOnlyOnTheFeaturesThatItNeverSaw()
    {
        var whole = new MixedStudy(samples: 160);
        FeatureMatrix test = whole.Data.SelectSamples([.. Enumerable.Range(100, 60)]);
        var model = new CorrAdjust(null, [new("Sets", whole.Sets) { HighCorrFrac = 0.05 }], Folder, MixedStudy.Options);
        var options = new RunOptions
        {
            Fit = new() { Method = SearchMethod.Learned, Plots = false },
            TestData = test,
            Network = null,
        };
        RunResult run = model.Run(whole.Data.SelectSamples([.. Enumerable.Range(0, 100)]), null, options);

        var execution = new Execution();
        var inner = run.Fit.Finding.InnerFit!;
        SavedModel saved = ModelFile.Load(In("model.corradjust"));
        Dataset dataset = NewDataImport.Of(saved.Model.Schema(model.Options), test, null, Reporter.Silent);
        Preprocessed raw = new NewBatch(saved.Model, model.Options, execution, Reporter.Silent).Preprocess(dataset);
        BeforeAndAfter[] expected = BeforeAndAfter.Of(
            new CleanedData(raw, inner.Correction, default, execution),
            inner.Unseen,
            execution
        );

        Assert.True(run.Evidence!.OnUnseenFeatures);
        Assert.Equal(HeldOutScores.Of(expected).Clean, run.Evidence.Overall.CleanScore, 1e-9);
    }

    private static readonly MixedStudy Study = new(samples: 100);

    [Theory]
    [InlineData(SearchMethod.TopPcs)]
    [InlineData(SearchMethod.Greedy)]
    [InlineData(SearchMethod.Shrink)]
    [InlineData(SearchMethod.Learned)]
    public void ASplitNeverSeesItsHeldOutSamples(SearchMethod method)
    {
        Split sound = FitSplit(Study.Data, Study.Sets, method);

        Assert.Equal(50, sound.Samples.HeldOut.Length);
        Assert.Equal(sound.Cleaned, FitSplit(Corrupted(sound.Samples.HeldOut), Study.Sets, method).Cleaned);
        Assert.NotEqual(sound.Cleaned, FitSplit(Corrupted(sound.Samples.Fitted[..5]), Study.Sets, method).Cleaned);

        static FeatureMatrix Corrupted(int[] rows) =>
            Changed(Study.Data, (i, j, value) => rows.Contains(i) ? value + (i + j) % 7 : value);
    }

    [Fact]
    public void ASplitNeverLearnsFromItsHeldOutFeatures()
    {
        Split sound = FitSplit(Study.Data, Study.Sets, SearchMethod.Learned);
        string[] unseen = Covered(sound.Features.Unseen);
        string[] seen = Covered(sound.Features.Seen);

        Assert.True(sound.HasLearned);
        Assert.Empty(seen.Intersect(unseen));
        Assert.Equal(sound.Cleaned, FitSplit(Study.Data, Rotated(unseen), SearchMethod.Learned).Cleaned);
        Assert.NotEqual(sound.Cleaned, FitSplit(Study.Data, Rotated(seen), SearchMethod.Learned).Cleaned);

        // Each of these features takes the next one's memberships.
        static string[][] Rotated(string[] names)
        {
            Dictionary<string, string> next = names.Zip([.. names[1..], names[0]]).ToDictionary();
            return [.. Study.Sets.Select(set => set.Select(name => next.GetValueOrDefault(name, name)).ToArray())];
        }
    }

    [Fact]
    public void ThreeSplitsInARowHoldOutEveryFeatureOnce()
    {
        IEnumerable<string> heldOut = Enumerable
            .Range(0, 3)
            .SelectMany(repeat =>
                Covered(FitSplit(Study.Data, Study.Sets, SearchMethod.Learned, repeat).Features.Unseen)
            );

        Assert.Equal(Study.Sets.SelectMany(set => set).Distinct().Order(), heldOut.Order());
    }

    private static string[] Covered(PairIndex index) =>
        [.. index.Features.Names.Where((_, j) => index.Collections[0].Membership.Covered[j])];

    private static (SplitChecker Checker, TrainingSet Set) Pose(
        FeatureMatrix data,
        string[][] sets,
        SearchMethod method
    )
    {
        var setup = new ModelSetup(
            null,
            [new ReferenceCollection("Sets", sets) { HighCorrFrac = 0.05 }],
            MixedStudy.Options with
            {
                Winsorize = 0.05,
            }
        );
        var options = new FitOptions
        {
            Method = method,
            NPCs = 5,
            Splits = 1,
        };
        var execution = new Execution();
        var set = TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, data, null, options, Reporter.Silent),
            Reporter.Silent
        );
        var trainer = new Trainer(setup, options, execution, Reporter.Silent);
        FitProblem problem = trainer.Pose(set, trainer.Decompose(set), trainer.Plan(set));
        return (new SplitChecker(setup, set, problem, trainer.Find(problem)), set);
    }

    private static Split FitSplit(FeatureMatrix data, string[][] sets, SearchMethod method, int repeat = 0)
    {
        var execution = new Execution();
        var (checker, set) = Pose(data, sets, method);
        var (model, samples, features) = checker.FitSplit(repeat, new Execution(), null);

        Preprocessed probe = model.Preprocessor.Finish(
            model.Preprocessor.ToLogs(Study.Data, set.Design, execution),
            set.Design,
            execution
        );
        model.Correction!.ApplyTo(probe, TransformMode.Regress, execution);
        return new Split(probe.Data.ToMatrix(), samples, features, model.Correction.FavoursKnownPairs);
    }

    private sealed record Split(Matrix<double> Cleaned, SampleSplit Samples, FeatureSplit Features, bool HasLearned);
}
