namespace CorrAdjustNet.Tests;

public class ProtectionTests : Sandbox
{
    private static readonly double[] Stage = [.. Small.Counts.SampleIds.Select((_, i) => Math.Sin(1.7 * i))];
    private static readonly SampleAnnotation Sheet = new(
        Small.Counts.SampleIds,
        null,
        new Dictionary<string, IReadOnlyList<string>>
        {
            ["stage"] = [.. Stage.Select(value => FormattableString.Invariant($"{value}"))],
        }
    );

    // A third of the features follow the stage, which makes it a strong PC.
    private static readonly FeatureMatrix Data = Changed(Small.Counts, (i, j, count) =>
        j % 3 == 0 ? Math.Round(count * Math.Exp(1.5 * Stage[i])) : count
    );

    [Theory]
    [InlineData(SearchMethod.TopPcs)]
    [InlineData(SearchMethod.Greedy)]
    [InlineData(SearchMethod.Shrink)]
    [InlineData(SearchMethod.Learned)]
    public void AProtectedEffectStaysExactlyAndIsOtherwiseLost(SearchMethod method)
    {
        var options = new FitOptions { Method = method, Plots = false };
        double[] raw = Effects(new FitOptions { RemovePCs = [], Protect = ["stage"] });
        double[] kept = Effects(options with { Protect = ["stage"] });
        Assert.All(raw.Zip(kept), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
        Assert.True(Effects(options).Sum(effect => effect * effect) < 0.5 * raw.Sum(effect => effect * effect));
    }

    [Fact]
    public void AProtectedTraitKeepsItsGenesAndRandomOnesGetNoModule()
    {
        Assert.InRange(
            Network(Sheet, "stage").FeatureTraits[0].AdjustedPValue.Where((_, j) => j % 3 == 0).Count(p => p < 1e-3),
            90,
            100
        );
        var random = new Random(1);
        List<ModuleAssociation> tests = [];
        for (int draw = 0; draw < 20; draw++)
        {
            string[] values = [.. Stage.Select(_ => $"{random.Next(1000)}")];
            tests.AddRange(
                Network(
                    new(Sheet.Ids, null, new Dictionary<string, IReadOnlyList<string>> { ["noise"] = values }),
                    "noise"
                ).Associations
            );
        }
        Assert.InRange(tests.Average(test => test.PValue < 0.01 ? 1.0 : 0), 0, 0.03);

        static NetworkResult Network(SampleAnnotation sheet, string name)
        {
            CorrAdjust model = Model(Small);
            model.Fit(
                Data,
                sheet,
                new FitOptions
                {
                    Method = SearchMethod.TopPcs,
                    NPCs = 5,
                    Protect = [name],
                }
            );
            return model.Network(Data, sheet, options: new() { MinSize = 5 });
        }
    }

    [Fact]
    public void TheReportSaysWhenMostOfAnEffectWasRemoved()
    {
        var options = new FitOptions
        {
            Method = SearchMethod.TopPcs,
            NPCs = 5,
            Plots = false,
        };
        Assert.Contains("removed most of the effect of &quot;stage&quot;", Report(options));
        Assert.DoesNotContain("removed most of the effect", Report(options with { Protect = ["stage"] }));

        string Report(FitOptions fit) =>
            File.ReadAllText(Model(Small, In("run")).Run(Data, Sheet, new RunOptions { Fit = fit }).ReportPath);
    }

    /// <summary>Through a saved model, which must remember what it protects.</summary>
    private double[] Effects(FitOptions options)
    {
        CorrAdjust model = Model(Small);
        model.Fit(Data, Sheet, options);
        model.Save(In("model"));
        FeatureMatrix clean = CorrAdjust.Load(In("model")).Transform(Data, Sheet).Clean;
        return
        [
            .. clean
                .ToMatrix()
                .EnumerateColumns()
                .Select(values => values.Zip(Stage, (value, stage) => value * stage).Sum()),
        ];
    }
}
