namespace CorrAdjustNet.Tests;

public class SheetIdTests : Importing
{
    [Fact]
    public void TheIdsAreWhereTheDataMatches()
    {
        AssertAges(Import(samples: Sheet(Columns(Column("sample", Classes), Column("age", Ages), Column("run", Ids)))));
        AssertSaid("\"run\"");
    }

    [Fact]
    public void ATransposedSheetIsTurned()
    {
        Dataset dataset = Import(
            samples: Sheet(Rows(Column("ID", Ids), Column("age", Ages), Column("arm", Classes)), "arm")
        );
        AssertAges(dataset);
        Assert.Equal(["case", "control"], dataset.Design.Groups.Names);
    }

    [Fact]
    public void ABarcodeIsMatchedByItsStart()
    {
        string data = Columns([Column("gene", Genes), .. Ids.Select((id, n) => Column($"{id}-01A", Values[n]))]);
        AssertAges(Import(data, Sheet(Columns(Column("patient", Ids), Column("age", Ages)))));
    }

    [Fact]
    public void ASampleThatLacksARowDoesNotBorrowOneByItsStart()
    {
        string data = Columns([
            .. GenesBySamples(),
            Column("S1_2", Values[0].Select(value => value + 0.1 * Math.Sin(value * 99))),
        ]);
        Refused(() => Import(data, Sheet(Columns(Column("sample", Ids), Column("age", Ages)))), "lacks 1", "S1_2");
    }

    [Fact]
    public void TwoColumnsOfIdsThatDisagreeNeedAChoice()
    {
        SampleAnnotation sheet = Sheet(
            Columns(Column("partner", Enumerable.Reverse(Ids)), Column("own", Ids), Column("age", Ages))
        );
        Refused(() => Import(samples: sheet), "partner", "own", "--sample-id-column");
        AssertAges(Import(samples: sheet.WithIdColumn("own")));
    }

    [Fact]
    public void AMissingHeaderIsNamed() =>
        Refused(() => Import(samples: Sheet(Columns(Classes, Ids))), "no header", "S1");

    [Theory]
    [InlineData("#SampleID\tarm\n#q2:types\tcategorical\n")]
    [InlineData("# made by hand\n#run\tarm\n")]
    public void AHeaderMayStartWithAHash(string header) =>
        Assert.Equal(Classes, Import(samples: Sheet(header + Columns(Ids, Classes))).Design.Traits.Single().Labels);

    [Fact]
    public void ARepeatedHeadingMattersOnlyIfItIsUsed()
    {
        SampleAnnotation sheet = Sheet(
            Columns(Column("sample", Ids), Column("note", Classes), Column("age", Ages), Column("note", Ages))
        );
        AssertAges(Import(samples: sheet));
        Refused(() => Import(samples: sheet, fit: new() { Covariates = ["note"] }), "\"note\" is repeated");
    }

    [Fact]
    public void AValueWithACommaCanBeKept()
    {
        SampleAnnotation sheet = Sheet(
            Columns(Column("sample", Ids), Column("site", Ids.Select((_, n) => n < 5 ? "liver, left" : "liver")))
        );
        Assert.Equal(Ids[..5], Import(samples: sheet.Keeping("site", ["liver", "left"])).Matrix.SampleIds);
    }

    [Fact]
    public void AGeoSeriesDescribesItsOwnSamples()
    {
        // The first sample lacks a sex, so its age stands a line higher.
        string series =
            Rows(
                Column("!Sample_geo_accession", Ids),
                Column("!Sample_characteristics_ch1", [$"age: {Ages[0]}", .. Ids[1..].Select(_ => "sex: F")]),
                Column("!Sample_characteristics_ch1", ["", .. Ages[1..].Select(age => $"age: {age}")])
            )
            + "!series_matrix_table_begin\n"
            + Columns(GenesBySamples())
            + "!series_matrix_table_end\n";
        AssertAges(Import(series));
        AssertAges(Import(series, Sheet(series)));
    }

    [Fact]
    public void TheRowsOfAGctDescribeItsSamples()
    {
        string[] lines = Columns(GenesBySamples()).Split('\n', 2);
        AssertAges(Import($"#1.3\n200\t12\t0\t1\n{lines[0]}\n{Rows(Column("age", Ages))}{lines[1]}"));
    }

    [Fact]
    public void AnotherSheetOfTheWorkbookCanBeNamed()
    {
        string book = Save(
            MatrixReadingTests.Xlsx(
                ("Data", Columns(GenesBySamples())),
                ("Samples", Columns(Column("sample", Ids), Column("age", Ages)))
            ),
            "book.xlsx"
        );
        Refused(() => SampleAnnotation.Read(book), "several sheets", "--samples-sheet");
        AssertAges(Import(samples: SampleAnnotation.Read(book, samplesSheet: "Samples")));
    }

    [Fact]
    public void GroupsNeedLabels() =>
        Refused(() => Import(samples: SampleAnnotation.FromData("tissue")), "--group-column needs --samples");
}
