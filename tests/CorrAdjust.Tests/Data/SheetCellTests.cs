namespace CorrAdjustNet.Tests;

public class SheetCellTests : Importing
{
    [Theory]
    [InlineData("[Not Available]", double.NaN)]
    [InlineData("--", double.NaN)]
    [InlineData("-", double.NaN)]
    [InlineData("Unknown", double.NaN)]
    [InlineData("not reported", double.NaN)]
    [InlineData("#DIV/0!", double.NaN)]
    [InlineData("inf", double.NaN)]
    [InlineData("-Inf", double.NaN)]
    [InlineData("90+", 90)]
    [InlineData(">89", 89)]
    [InlineData("５３", 53)]
    [InlineData("53 years", 53)]
    public void OneOddCellLeavesATraitNumericAndIsMentioned(string cell, double value)
    {
        Trait age = Import(samples: With(cell)).Design.Traits.Single();
        Assert.Equal([value, .. Ages.Skip(1).Select(double.Parse)], age.Numbers!);
        Assert.Equal(double.IsNaN(value), age.Labels[0] is null);
        AssertSaid($"\"{cell}\"");
    }

    [Theory]
    [InlineData("old")]
    [InlineData("40-45")]
    [InlineData("3a")]
    public void AnyOtherWordIsNamedInAnErrorWhoseRemedyWorks(string cell)
    {
        Refused(() => Import(samples: With(cell)), "line 2", cell, "--categorical");
        Refused(
            () => Import(samples: With(cell), fit: new() { Covariates = ["age"] }),
            "line 2",
            cell,
            "--categorical"
        );
        Assert.Null(Import(samples: With(cell), fit: new() { Categorical = ["age"] }).Design.Traits.Single().Numbers);
    }

    [Fact]
    public void CovariatesFollowTheSameRule()
    {
        var options = new FitOptions { Covariates = ["age"] };
        Assert.Equal(90, Import(samples: With("90+"), fit: options).Design.CovariateValues[0][0]);
        Refused(() => Import(samples: With("unknown"), fit: options), "missing", "unknown");
        Assert.Equal(Ids[1..], Import(samples: With("unknown").DroppingIncomplete(), fit: options).Matrix.SampleIds);
    }

    [Fact]
    public void AKeyInEveryCellIsDropped() =>
        AssertAges(
            Import(samples: Sheet(Columns(Column("sample", Ids), Column("age", Ages.Select(age => $"age: {age}")))))
        );

    [Fact]
    public void NoneAndMinusAreLevels()
    {
        string[] levels = [.. Ids.Select((_, n) => ((string[])["None", "-", "+"])[n % 3])];
        Assert.Equal(
            levels,
            Import(samples: Sheet(Columns(Column("sample", Ids), Column("dose", levels)))).Design.Traits.Single().Labels
        );
    }

    [Fact]
    public void NoColumnIsSkippedInSilence()
    {
        SampleAnnotation sheet = Sheet(
            Columns(
                Column("sample", Ids),
                Column("title", Ids.Select(id => $"liver of {id}")),
                Column("cells", ["1,204", .. Ages[1..]])
            )
        );
        var traits = new TraitModels(Import(samples: sheet).Design);
        Assert.Empty(traits.Models);
        Assert.Contains("\"title\"", Assert.Single(traits.Notes));
        AssertSaid("\"cells\" is not tested");
    }

    private SampleAnnotation With(string cell) =>
        Sheet(Columns(Column("sample", Ids), Column("age", [cell, .. Ages[1..]])));
}
