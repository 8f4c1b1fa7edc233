namespace CorrAdjustNet.Tests;

public class MeasurementTests : Importing
{
    [Theory]
    [InlineData("Hits")]
    [InlineData("Confidence")]
    [InlineData("S_avg")]
    [InlineData("Highest")]
    public void AColumnThatIsNoSampleIsLeftOutAndNamed(string heading)
    {
        IEnumerable<double> cells = Enumerable
            .Range(0, Genes.Length)
            .Select(j =>
                heading switch
                {
                    "Hits" => 1 + j * 7 % 23,
                    "Confidence" => 1 - j * 7 % 23 / 1000.0,
                    "S_avg" => Values[..2].Average(sample => sample[j]),
                    _ => Values.Max(sample => sample[j]),
                }
            );
        AssertWhole(Import(Columns(GenesBySamples(Column(heading, cells)))));
        AssertSaid($"left out \"{heading}\"");
    }

    [Theory]
    [InlineData("S13", true)]
    [InlineData("S7_redo", true)]
    [InlineData("pool", false)]
    public void ARealSampleStaysEvenIfItIsPoorOrOddlyNamed(string id, bool isPoor)
    {
        var random = new Random(2);
        IEnumerable<double> cells = Values[0]
            .Select(value => isPoor ? 12 * random.NextDouble() : value + random.NextDouble() - 0.5);
        Assert.Contains(id, Import(Columns(GenesBySamples(Column(id, cells)))).Matrix.SampleIds);
    }

    [Fact]
    public void TheSheetHasTheLastWord()
    {
        string data = Columns(GenesBySamples(Column("blank", Genes.Select((_, j) => (double)(j % 5)))));
        Assert.DoesNotContain("blank", Import(data).Matrix.SampleIds);
        Assert.Contains("blank", Import(data, new SampleAnnotation([.. Ids, "blank"])).Matrix.SampleIds);
    }

    [Fact]
    public void TraitsAmongTheGenesBecomeLabels()
    {
        string[][] genes = [.. Genes.Select((gene, j) => Column(gene, Values.Select(sample => sample[j])))];
        string[] coded = Column("CLASS", Classes.Select(name => name == "case" ? 1.0 : 2));
        Dataset dataset = Import(
            Columns([Column("sample", Ids), coded, .. genes[..90], Column("age", Ages), .. genes[90..]]),
            SampleAnnotation.FromData("CLASS")
        );
        AssertWhole(dataset);
        AssertAges(dataset);
        Assert.Equal(["1", "2"], dataset.Design.Groups.Names);
    }

    [Fact]
    public void ARowOfLabelsGivesTheGroups()
    {
        string[] lines = Columns(GenesBySamples()).Split('\n', 2);
        Dataset dataset = Import(
            $"{lines[0]}\n{Rows(Column("Label", Classes))}{lines[1]}",
            SampleAnnotation.FromData("Label")
        );
        AssertWhole(dataset);
        Assert.Equal(["case", "control"], dataset.Design.Groups.Names);
    }

    [Fact]
    public void MarkedDecoysAreLeftOut()
    {
        string marked = Columns(GenesBySamples(Column("Reverse", Genes.Select(gene => gene == "G2" ? "+" : ""))));
        Assert.Equal(Genes.Except(["G2", "G3"]), Import(marked.Replace("G3\t", "CON__P1\t")).Matrix.FeatureIds);
    }

    [Fact]
    public void APrefixMustNotGatherSeveralBlocks()
    {
        string data = Columns([
            Column("gene", Genes),
            .. Ids.SelectMany(
                (id, n) => new[] { Column($"Reporter {id}", Values[0]), Column($"Reporter corrected {id}", Values[n]) }
            ),
        ]);
        Refused(() => Import(data, read: new() { SamplePrefix = "Reporter " }), "\"Reporter corrected \"");
        AssertWhole(Import(data, read: new() { SamplePrefix = "Reporter corrected " }));
    }

    [Fact]
    public void ALongTableIsNamed() =>
        Refused(
            () =>
                Import(
                    "sample\tgene\tvalue\n"
                        + Rows(Ids.SelectMany(id => Genes.Select(gene => new[] { id, gene, "1.5" })))
                ),
            "long table",
            "Pivot"
        );

    [Fact]
    public void FilteredIsMissing() =>
        Assert.Equal(
            double.NaN,
            Import(Columns(GenesBySamples(Column("S13", ["Filtered", .. Genes[1..].Select(_ => "2.5")])))).Matrix[
                "S13",
                "G1"
            ]
        );

    [Fact]
    public void ATableOfSetsIsMatchedByAnyOfItsIds()
    {
        string sets = Columns(
            Column("gs_name", Genes.Select(_ => "SET")),
            Column("gene_symbol", Genes.Select(gene => $"SYM{gene}")),
            Column("ensembl_gene", Genes)
        );
        Assert.Equal(Genes.Select(gene => $"SYM{gene}"), Import(sets: sets).Features.Names);
    }

    [Fact]
    public void AListOfTermsForEachGeneIsReadOrNamed()
    {
        var sets = new ReferenceCollection(
            "go",
            Save("A\tGO:0000001,GO:0000002\nB\tGO:0000002\nC\tGO:0000001; GO:0000002\n")
        ).Sets;
        Assert.True(sets.HasSameMembers(new ReferenceCollection("go", Save("one\t\tA\tC\ntwo\t\tA\tB\tC\n")).Sets));
        Refused(
            () =>
                new ReferenceCollection(
                    "go",
                    Save("A\tGO:0000001\tGO:0000002\nB\tGO:0000002\tGO:0000003\tGO:0000004\n")
                ),
            "list of terms"
        );
    }

    [Fact]
    public void Gff3IsNamedAndAGtfLineWithoutAGeneIsSkipped()
    {
        const string Place = "1\tx\tgene\t1\t9\t.\t+\t.\t";
        Refused(() => FeatureAnnotation.Read(Save($"##gff-version 3\n{Place}ID=gene:g1;Name=A\n")), "GFF3");
        Assert.Equal(["g1"], FeatureAnnotation.Read(Save($"{Place}gene_id \"\";\n{Place}gene_id \"g1\";\n")).Ids);
    }

    [Fact]
    public void RawHasItsOwnGenesAndBiotypesAreNoAssays()
    {
        var matrix = FeatureMatrix.Read(Fixture("binary", "raw.h5ad"), new ReadOptions { Layer = "raw" });
        Assert.Equal(121, matrix["z", "D"]);
        Assert.Contains("\"phase\"", matrix.Origin.Notes[0]);
        Assert.Equal(
            ["mRNA"],
            FeatureNaming
                .Annotate(matrix, null, new Ids(["A"], ""), SetOrigin.AliasesOf([]), Reporter.Silent)
                .Types.Distinct()
        );
    }

    [Fact]
    public void ACompressionThatCannotBeReadIsNamed() =>
        Refused(() => FeatureMatrix.Read(Fixture("binary", "lzf.h5ad")), "compressed with lzf");

    [Fact]
    public void RowNumbersDatesAndListsInParquetDoNoHarm()
    {
        var matrix = FeatureMatrix.Read(Fixture("binary", "filtered.parquet"));
        Assert.Equal(["x", "y", "z"], matrix.SampleIds);
        Assert.Equal(["A", "B", "C", "D"], matrix.FeatureIds);
    }
}
