using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Twelve modules of 25 features, all of which a hidden batch moves. Only the first follows the disease.</summary>
public class LinkTests : Sandbox
{
    private const int Samples = 150;
    private static readonly double[] Age = TraitStudy.Normal(Samples, 21);
    private static readonly Matrix<double> Courses = Oracle.Noise(Samples, 12, 22);
    private static readonly Lazy<FeatureMatrix> Simulated = new(() => NoiseStudy.Matrix(Simulate()));

    private static FeatureMatrix Data => Simulated.Value;

    private static SampleAnnotation Sheet =>
        NoiseStudy.Sheet(
            Data,
            ("disease", i => IsCase(i) ? "case" : "control"),
            ("age", i => i == 5 ? "" : Age[i]),
            ("OS.time", i => Math.Round(900 * Math.Exp(Age[(i + 1) % Samples] - Courses[i, 1]))),
            ("OS", i => i % 3 == 0 ? 0 : 1)
        );

    [Fact]
    public void AHiddenBatchGivesBroadLinksAndTheDiseaseASpecificOne()
    {
        NetworkResult network = NoiseStudy.Fit(Data, Sheet, remove: [0]).Network(Data, Sheet);
        ILookup<LinkVerdict, int> modules = network
            .Associations.Where(test => test.Variable == "disease")
            .ToLookup(test => test.Verdict, test => test.Module);
        IReadOnlyList<LinkVerdict> ofFeatures = network.FeatureTraits[0].Verdict;

        Assert.Equal([network.Features[0].Module], modules[LinkVerdict.Specific]);
        Assert.InRange(modules[LinkVerdict.Broad].Count(), 6, 11);
        Assert.InRange(ofFeatures.Take(25).Count(verdict => verdict == LinkVerdict.Specific), 15, 25);
        Assert.InRange(ofFeatures.Skip(25).Count(verdict => verdict == LinkVerdict.Specific), 0, 10);
        Assert.InRange(ofFeatures.Count(verdict => verdict == LinkVerdict.Broad), 300, 900);
    }

    [Fact]
    public void TheSpecificPartIsThatOfThePlainFormula()
    {
        Matrix<double> values = Data.ToMatrix();
        Matrix<double> design = Matrix<double>.Build.Dense(Samples, 2, (i, k) => k == 0 ? 1 : Age[i]);
        Matrix<double> z = (values - design * design.Solve(values)).NormalizeColumns(2);
        var eigen = (z * z.Transpose()).Evd(Symmetricity.Symmetric);
        double[] e = [.. eigen.EigenValues.Select(value => value.Real)];
        Matrix<double> gains = Matrix<double>.Build.DenseOfDiagonalArray(
            Array.ConvertAll(e, own => e[^9] / (own + e[^9]))
        );
        Vector<double> expected = eigen.EigenVectors * gains * eigen.EigenVectors.Transpose() * z.Column(3);

        int[] all = [.. Enumerable.Range(0, Samples)];
        var part = new SpecificPart(
            new GroupData(Data.Values, all, new bool[Data.FeatureCount], Samples),
            new Adjustment(new Columns(Samples, 1, Age), all, null),
            new Execution()
        );

        Oracle.Close(
            (expected.Normalize(2) * Math.Sqrt(Samples - 1)).ToColumnMatrix(),
            part.Of(Data.Values.SelectColumns([3])).ToMatrix(),
            1e-8
        );
    }

    [Fact]
    public void ACovariateOfTheFitAndOneOfTheTestGiveTheSameTestsOfFeatures()
    {
        SampleAnnotation sheet = NoiseStudy.Sheet(Data, ("score", i => Age[i] + Courses[i, 2]), ("age", i => Age[i]));
        var model = new CorrAdjust(null, [], null, new() { Verbose = false });
        model.Fit(Data, sheet, new FitOptions { RemovePCs = [], Covariates = ["age"] });

        TraitCorrelations ofFit = Assert.Single(model.Network(Data, sheet).FeatureTraits);
        TraitCorrelations ofTest = Assert.Single(
            NoiseStudy.Fit(Data, sheet).Network(Data, sheet, options: new() { Adjust = ["age"] }).FeatureTraits
        );

        Assert.All(ofFit.Estimate, (estimate, j) => Assert.Equal(estimate, ofTest.Estimate[j], 1e-9));
        Assert.All(ofFit.SpecificPValue, (p, j) => Assert.Equal(p, ofTest.SpecificPValue[j], 1e-7));
        Assert.All(ofFit.Verdict.Skip(50).Take(25), verdict => Assert.Equal(LinkVerdict.Specific, verdict));
    }

    [Fact]
    public void ASavedModelKeepsItsChoicesAndItsTestsOfPcs()
    {
        var model = new CorrAdjust(null, [], null, new() { Verbose = false });
        FitResult fit = model.Fit(Data, Sheet, new FitOptions { RemovePCs = [0], Adjust = ["age"] });
        model.Save(In("model.corradjust"));
        CorrAdjust loaded = CorrAdjust.Load(In("model.corradjust"));
        loaded.Verbose = false;

        Assert.Equal(Described(fit.Associations!), Described(loaded.FitResult!.Associations!));
        Assert.All(loaded.Network(Data, Sheet).Associations, test => Assert.Equal(Samples - 1, test.SampleCount));
        Assert.Contains(loaded.Network(Data, Sheet, options: new() { Adjust = ["none"] }).Associations, test =>
            test.Variable == "age"
        );
        Refused(() => loaded.Network(Data, Sheet, options: new() { Adjust = ["agee"] }), "agee");

        static object?[] Described(AssociationTable table) =>
            [.. Enumerable.Range(0, table.Count).SelectMany(table.ToTable().Row)];
    }

    [Fact]
    public void ARunSaysWhatIsSpecificAndWhatIsBroadAndDrawsSurvival()
    {
        var options = new CorrAdjustOptions { Verbose = false, MinPairsToScore = 10 };
        var model = new CorrAdjust(null, [new("Sets", Data.FeatureIds.Chunk(25))], Folder, options);

        RunResult run = model.Run(
            Data,
            Sheet,
            new()
            {
                Fit = new() { RemovePCs = [0] },
                Network = new() { Adjust = ["age"] },
            }
        );

        Assert.Matches(
            "^2 modules are specifically linked.*hazard ratio.*more are linked only broadly",
            run.Findings[3]
        );
        Assert.Contains("a shift of the whole transcriptome", File.ReadAllText(In("report.html")));
        Assert.Contains("were adjusted for age", File.ReadAllText(In("methods.md")));
        Assert.Contains("Cox (1972)", File.ReadAllText(In("methods.md")));
        Assert.True(File.Exists(In("survival.png")));
        Assert.Contains("High activity (75)", run.Networks[0].PlotModule(run.Networks[0].Features[25].Module).ToSvg());
    }

    private static bool IsCase(int sample) => sample % 2 == 0;

    private static Matrix<double> Simulate()
    {
        double[] ofBatch = TraitStudy.Normal(1000, 23);
        return Oracle.Noise(Samples, 1000, 24).MapIndexed((i, j, noise) => 8 + noise + Batch(i, j) + Module(i, j));

        // Four fifths of the cases are in one batch, and four fifths of the controls in the other.
        double Batch(int i, int j) =>
            IsCase(i) == (i % 5 > 0) ? 1.5 * (j < 300 ? 1 + 0.3 * ofBatch[j] : ofBatch[j]) : 0;

        static double Module(int i, int j) =>
            j >= 300 ? 0 : 1.3 * (Courses[i, j / 25] + (j < 25 && IsCase(i) ? 1.6 : 0));
    }
}
