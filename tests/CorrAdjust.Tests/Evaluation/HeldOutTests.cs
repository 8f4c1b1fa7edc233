using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Whatever a split holds out can be corrupted, and its correction stays the same.</summary>
public class HeldOutTests : Sandbox
{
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

    private static Split FitSplit(FeatureMatrix data, string[][] sets, SearchMethod method, int repeat = 0)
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
        var (model, samples, features) = new SplitChecker(setup, set, problem, trainer.Find(problem)).FitSplit(
            repeat,
            null
        );

        Preprocessed probe = model.Preprocessor.Finish(
            model.Preprocessor.ToLogs(Study.Data, execution),
            set.Design,
            execution
        );
        model.Correction!.ApplyTo(probe, TransformMode.Regress, execution);
        return new Split(probe.Data.ToMatrix(), samples, features, model.Correction.FavoursKnownPairs);
    }

    private sealed record Split(Matrix<double> Cleaned, SampleSplit Samples, FeatureSplit Features, bool HasLearned);
}
