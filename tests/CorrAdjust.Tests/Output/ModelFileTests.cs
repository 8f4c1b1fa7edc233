using System.Text;

namespace CorrAdjustNet.Tests;

public class ModelFileTests : Sandbox
{
    [Fact]
    public void ALoadedModelGivesIdenticalResultsWithoutItsGmtFiles()
    {
        TwoGroups.Write(In("inputs"));
        var model = new CorrAdjust(
            TwoGroups.Features,
            ReferenceCollection.ReadJson(In("inputs", "collections.json")),
            In("secret-folder"),
            Quiet with
            {
                Title = "T",
            }
        );
        model.Fit(
            TwoGroups.Counts,
            TwoGroups.Samples,
            Quick with
            {
                Method = SearchMethod.Weighted,
                Covariates = ["batch", "age"],
                Splits = 2,
                Permutations = 2,
            }
        );
        Directory.Delete(In("inputs"), recursive: true);
        string path = In("secret-folder", "model.corradjust");
        byte[] saved = File.ReadAllBytes(path);
        CorrAdjust loaded = CorrAdjust.Load(path);
        loaded.Verbose = false;
        Assert.Equal(Describe(model), Describe(loaded));
        loaded.Save(path);
        Assert.Equal(saved, File.ReadAllBytes(path));
        Assert.DoesNotMatch("secret-folder|CorrAdjustNet|System\\.", Encoding.Latin1.GetString(saved));

        static string[] Describe(CorrAdjust model) =>
            [
                model.Title!,
                model.ToString(),
                .. All(model.FitResult!.Trajectory.ToTable()),
                .. All(model.FitResult.WeightSteps!.ToTable()),
                .. All(model.FitResult.Splits!.ToTable()),
                .. All(model.FitResult.Permutations!.ToTable()),
                .. All(model.FitResult.Associations!.ToTable()),
                .. model
                    .Transform(TwoGroups.Counts, TwoGroups.Samples)
                    .Clean.ToMatrix()
                    .Enumerate()
                    .Select(value => $"{value:R}"),
                .. All(
                    model.ComputeFeatureScores(TwoGroups.Counts, TwoGroups.Samples, "tumor").Clean["Targets"].ToTable()
                ),
            ];

        static IEnumerable<string> All(PlainTable table) =>
            Enumerable
                .Range(0, table.RowCount)
                .SelectMany(row => table.Columns.Select((_, column) => table.Cell(row, column)));
    }

    [Fact]
    public void Format1OpensWhole()
    {
        CorrAdjust model = CorrAdjust.Load(Fixture("format-1.corradjust"));
        model.Verbose = false;
        FitResult fit = model.FitResult!;
        Assert.Equal(("Format 1", 2, 3), (model.Title, fit.Splits!.Count, fit.Permutations!.Count));
        Assert.Equal(["lot", "dose"], fit.Options.Covariates);
        Assert.NotEmpty(fit.WeightSteps!);
        Assert.NotEmpty(fit.Associations!);

        // What the release that wrote the file made of new data.
        FeatureMatrix expected = FeatureMatrix.Read(Fixture("format-1.clean.tsv"));
        FeatureMatrix data = FeatureMatrix.Read(Fixture("groups", "test.tsv"));
        SampleAnnotation samples = SampleAnnotation.Read(Fixture("format-1.samples.tsv"));
        Oracle.Close(
            expected.ToMatrix(),
            model.Transform(data, samples).Clean.SelectFeatures(expected.FeatureIds).ToMatrix(),
            1e-9
        );
        FeatureMatrix training = FeatureMatrix.Read(Fixture("groups", "train.tsv"));
        Oracle.Close(
            fit.CleanScores.All,
            fit.Trajectory.Groups.Average(group =>
                model.ComputeFeatureScores(training, samples, group).Clean.Values.Average(table => table.Score)
            ),
            2e-3
        );
    }

    [Fact]
    public void ACutAlteredOrNewerFileIsRefusedByName()
    {
        byte[] whole = File.ReadAllBytes(Fixture("format-1.corradjust"));
        Refused(() => CorrAdjust.Load(Save(whole[..^1], "m")), In("m"), "cut off");
        Refused(() => CorrAdjust.Load(Save(whole[..7], "m")), "cut off");
        Refused(
            () => CorrAdjust.Load(Save([.. whole[..999], (byte)~whole[999], .. whole[1000..]], "m")),
            "altered",
            "checksum"
        );
        Refused(() => CorrAdjust.Load(Save([.. whole[..12], 3, .. whole[13..]], "m")), "format 3", "newer release");
        Refused(() => CorrAdjust.Load(Save([.. whole[..22], 0x7F, .. whole[23..]], "m")), "cut off");
        Refused(() => CorrAdjust.Load(Save("id\ta\n", "m")), "not a CorrAdjust model");
    }

    [Fact]
    public void Format1SavedAgainIsFormat2WithNothingLost()
    {
        CorrAdjust old = CorrAdjust.Load(Fixture("format-1.corradjust"));
        old.Save(In("new"));
        FitResult before = old.FitResult!;
        FitResult after = CorrAdjust.Load(In("new")).FitResult!;
        Assert.Equal(2, File.ReadAllBytes(In("new"))[12]);
        Assert.Equal(Describe(before), Describe(after));

        static string[] Describe(FitResult fit) =>
            [
                $"{fit}",
                $"{fit.Trajectory}",
                $"{fit.WeightSteps}",
                $"{fit.Splits}",
                $"{fit.Permutations}",
                $"{fit.Associations}",
                .. fit.Coverage.Select(row => $"{row}"),
                .. fit.Warnings.Select(row => $"{row}"),
            ];
    }

    [Theory]
    [InlineData("pc-removal", 0)]
    [InlineData("coverage", 0)]
    [InlineData("preprocessing", 13)]
    public void AnUnknownSectionOrVersionIsFromANewerRelease(string section, int offset)
    {
        Fitted(Small).Save(In("model"));
        byte[] content = File.ReadAllBytes(In("model"))[..^32];
        content[content.AsSpan().IndexOf(Encoding.UTF8.GetBytes(section)) + offset] += 9;
        string path = Save([.. content, .. System.Security.Cryptography.SHA256.HashData(content)], "model");

        // Without a section that it must have, a file is damaged, whatever else it holds.
        Refused(
            () => CorrAdjust.Load(path),
            section == "coverage" ? "\"coverage\" is missing" : "from a newer release"
        );
    }
}
