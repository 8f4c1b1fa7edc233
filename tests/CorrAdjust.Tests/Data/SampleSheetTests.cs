namespace CorrAdjustNet.Tests;

public class SampleSheetTests : Sandbox
{
    [Theory]
    [InlineData("1,352,000|812|2,000", null, new[] { 1_352_000, 812, 2000.0 })]
    [InlineData("1.352,5|812|7,25", null, new[] { 1352.5, 812, 7.25 })]
    [InlineData("35%|7.5 %|NA", null, new[] { 35, 7.5, double.NaN })]
    [InlineData("1,352|812", '.', new[] { 1352, 812.0 })]
    [InlineData("1,352|812", ',', new[] { 1.352, 812 })]
    [InlineData("7.5|812", ',', new[] { 7.5, 812 })]
    [InlineData("35%|0.4", null, new[] { double.NaN, 0.4 })]
    public void NumbersFollowTheDatasRules(string cells, char? mark, double[] expected)
    {
        ColumnNumbers numbers = ColumnNumbers.Of(cells.Split('|'), mark);
        Assert.Equal(expected, numbers.Values);
        Assert.Equal(-1, numbers.Ambiguous);
    }

    [Fact]
    public void AmbiguousNumbersAndTwoSpellingsAreRefused()
    {
        Refused(
            () => FitWith("x", i => i == 9 ? "1,352" : $"{800 + i}"),
            "line 11",
            "\"1,352\" may have a decimal mark",
            "--decimal"
        );
        Refused(() => FitWith("x", i => i == 9 ? "lab a"
                    : i % 2 == 0 ? "Lab A"
                    : "Lab B"), "\"Lab A\", \"lab a\" differ only in case");
        Refused(() => FitWith("group", i => i < 10 ? "tumor" : "Tumor"), "differ only in case");
    }

    [Fact]
    public void ALevelOfOneSampleIsNamed() => Assert.Contains(FitWith("x", i => i == 9 ? "Lab AA"
                : i % 2 == 0 ? "Lab A"
                : "Lab B").Warnings, warning => warning.Message.Contains("only one sample has \"Lab AA\""));

    [Fact]
    public void OddSpacesAreSpaces() =>
        Assert.Equal(
            ["Lab X", "Lab X", "Lab X"],
            SampleAnnotation.Read(Save("sample\tgroup\na\tLab X\nb\tLab\u00A0X\nc\tLab  X\n")).Groups
        );

    [Fact]
    public void RowNamesAndRowsPerLaneAreFineWhereTheColumnsInUseAgree()
    {
        Assert.Equal(
            ["a", "b"],
            SampleAnnotation.Read(Save("\"sample\" \"group\"\n\"3\" \"a\" \"x\"\n\"7\" \"b\" \"y\"\n")).Ids
        );
        string sheet = Save("sample,fastq,group\na,1.fq,x\na,2.fq,x\nb,3.fq,y\n");
        var data = new FeatureMatrix(["a", "b"], ["g"], new double[2, 1]);
        Assert.Equal(["x", "y"], SampleAnnotation.GroupsOf(data, SampleAnnotation.Read(sheet)).Names);
        Refused(
            () => SampleAnnotation.GroupsOf(data, SampleAnnotation.Read(sheet, "fastq")),
            "\"a\" is repeated",
            "\"1.fq\", \"2.fq\""
        );
    }

    [Theory]
    [InlineData("bam/S1.bam S10Aligned.out.bam x/S1_b/quant.sf", "S1 S10 S1_b")]
    [InlineData("S1_L1.bam S1_L2.bam", "S1_L1.bam S1_L2.bam")]
    [InlineData("S1/S10.bam", "S1/S10.bam")]
    [InlineData("S1-2", "S1")]
    [InlineData("S123", "S123")]
    public void PathsAreMatchedOnlyWhereThatIsUnambiguous(string names, string expected) =>
        Assert.Equal(
            expected.Split(' '),
            SamplePaths.Resolve(names.Split(' '), new Ids(["S1", "S10", "S1_b"], "the sheet"))
        );

    [Fact]
    public void ChoosingSamplesIsAsIfTheOthersWereNotThere()
    {
        IReadOnlyList<string> ids = Small.Samples.Ids;
        var samples = new SampleAnnotation(
            ids.Skip(1),
            null,
            new Dictionary<string, IReadOnlyList<string>>
            {
                ["site"] = [.. ids.Skip(1).Select((_, i) => i < 9 ? "far" : "near")],
                ["dose"] = [.. ids.Skip(1).Select((_, i) => i is 9 or 10 ? "NA" : $"{i % 17}.5")],
            }
        );
        FitOptions options = Quick with { Covariates = ["dose"] };
        SampleAnnotation chosen = samples.Keeping("site", ["near"]).DroppingIncomplete();
        CorrAdjust model = Model(Small);
        FitResult expected = Model(Small).Fit(Small.Counts.SelectSamples(ids.Skip(12)), samples, options);
        Assert.Equal(expected.CleanScores.All, model.Fit(Small.Counts, chosen, options).CleanScores.All);
        Assert.Equal(ids.Skip(12), model.Transform(Small.Counts, chosen).Clean.SampleIds);
        Refused(() => model.Fit(Small.Counts, chosen.Keeping("site", ["Near"])), "no sample has \"Near\"");
    }

    [Fact]
    public void AColumnOfLengthsAmongTheSamplesIsNamedInAWarning()
    {
        FeatureMatrix odd = Changed(Small.Counts, (i, j, value) => i == 5 ? 200 + j * 7919 % 5000 : value);
        Assert.Contains(
            Small.Samples.Ids[5],
            Model(Small).Fit(odd, null, Quick).Warnings.Single(warning => warning.Kind == WarningKind.OddSample).Message
        );
        Assert.DoesNotContain(Fitted(Small).Warnings, warning => warning.Kind == WarningKind.OddSample);
    }

    private FitResult FitWith(string column, Func<int, string> cell)
    {
        string sheet = $"sample\t{column}\n" + string.Concat(Small.Samples.Ids.Select((id, i) => $"{id}\t{cell(i)}\n"));
        return Model(Small)
            .Fit(
                Small.Counts,
                SampleAnnotation.Read(Save(sheet)),
                Quick with
                {
                    Covariates = column == "group" ? [] : [column],
                }
            );
    }
}
