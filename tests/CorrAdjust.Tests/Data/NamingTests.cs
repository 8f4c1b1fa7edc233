namespace CorrAdjustNet.Tests;

/// <summary>The names that are there are used, and gene sets come in any layout.</summary>
public class NamingTests : Sandbox
{
    private const string Versioned = "gene\ts1\ts2\nENSG01.4\t1\t2\nENSG02.1\t3\t4\nENSG03.9\t5\t6\n";
    private static readonly Ids SetNames = new(["TP53", "MYC", "KRAS"], "the sets");

    [Theory]
    [InlineData("gene\ts1\nTP53|7157\t1\nMYC|4609\t2\n", "TP53,MYC")]
    [InlineData("gene\ts1\nTP53 (7157)\t1\nMYC (4609)\t2\n", "TP53,MYC")]
    [InlineData("gene\ts1\nENSG01.4_TP53\t1\nENSG02.1_MYC\t2\n", "TP53,MYC")]
    [InlineData("gene_id\ts1\tgene_name\nENSG01\t1\tTP53\nENSG02\t2\tNA\n", "TP53,ENSG02")]
    [InlineData("Protein IDs\tGene names\ts1\nP1\tX;TP53\t1\nP2\tMYC\t2\n", "X /// TP53,MYC")]
    [InlineData("gene\tsymbol\ts1\nTP53\tMYC\t1\nother\tKRAS\t2\n", "TP53,other")]
    [InlineData("gene\ts1\nTP53\t1\nTP53\t2\n", "TP53,TP53")]
    public void TheNamesThatMatchTheSetsAreChosen(string data, string names) =>
        Assert.Equal(names.Split(','), Annotate(data, null).Names);

    [Theory]
    [InlineData(
        "Gene stable ID\tTranscript stable ID\tGene name\nENSG02\tT1\tMYC\nENSG01\tT2\tTP53\nENSG01\tT3\tTP53\n"
    )]
    [InlineData(
        "\"ENTREZID\" \"ENSEMBL\" \"SYMBOL\"\n\"1\" \"7157\" \"ENSG01\" \"TP53\"\n\"2\" \"4609\" \"ENSG02\" "
            + "\"MYC\"\n\"3\" \"5\" NA NA\n"
    )]
    [InlineData(
        "##gtf\n1\tx\tgene\t1\t9\t.\t+\t.\tgene_id \"ENSG01.7\"; "
            + "gene_name \"TP53\";\n1\tx\texon\t1\t9\t.\t+\t.\tgene_id \"ENSG01.7\";\n"
            + "1\tx\tgene\t1\t9\t.\t+\t.\tgene_id \"ENSG02.1\"; havana_gene \"H\"; gene \"MYC\";\n"
    )]
    public void AnnotationsJoinDespiteVersionsRepeatsAndOmissions(string annotation)
    {
        var reporter = Reporter.Silent;
        Assert.Equal(["TP53", "MYC", "ENSG03.9"], Annotate(Versioned, annotation, reporter).Names);
        Assert.Contains("lacks 1 of the 3 features", reporter.Warnings.Single().Message);
    }

    [Fact]
    public void SymbolsThatEndLikeVersionsAreNotJoined() =>
        Refused(() => Annotate("gene\ts1\nAL627309.1\t1\n", "feature_id\tfeature_name\nAL627309.5\tTP53\n"), "lacks 1");

    [Fact]
    public void AFeatureWithSeveralNamesIsInTheSetsOfEachAndInOneFoldWithTheirBearers()
    {
        var features = new FeatureAnnotation(["a", "b", "c", "d", "e", "f"], ["A /// B", "B", "C", "D", "A", "F"]);
        var collection = new ReferenceCollection(
            "Sets",
            [
                ["A", "C"],
                ["B", "D"],
                ["F"],
            ]
        )
        {
            HighCorrFrac = 0.5,
        };
        var index = new PairIndex(
            new PairPlan(features, [collection]),
            Quiet with
            {
                MinPairsToScore = 1,
            },
            new Execution()
        );
        PairMasks masks = index.Collections[0].Masks;
        Assert.Equal([1, 1, 0], [masks.Flag(0, 2), masks.Flag(0, 3), masks.Flag(2, 3)]);
        Assert.Equal([0, 1, 4], FeatureSplitter.Namesakes(features.Names)[0]);
    }

    [Fact]
    public void NewDataMayHaveOtherVersions()
    {
        FeatureMatrix data = FeatureMatrix.Read(Save(Versioned));
        string[] known = ["ENSG01.5", "ENSG02", "ENSG03.9"];
        var schema = new DataSchema(
            new FeatureAnnotation(known),
            [],
            [SampleDesign.DefaultGroup],
            null,
            [],
            Exclusions.None
        );
        Assert.Equal(known, NewDataImport.Of(schema, data, null, Reporter.Silent).Matrix.FeatureIds);
    }

    [Theory]
    [InlineData("term\tgene\nS\tA\nT\tB\nS\tB\nT\tC\nT\tA\n", "A B|B C A")]
    [InlineData("gs_cat,gs_name,entrez_gene,gene_symbol\nC2,S,1,A\nC2,S,2,B\nC2,T,3,C\n", "A B|C")]
    [InlineData("GO:1\tA\nGO:1\tB\nGO:2\tC\n", "A B|C")]
    [InlineData("S\tT\tU\nna\tna\tna\nA\tB\tC\nB\tC\tA\n\tD\t\n", "A B|B C D|C A")]
    [InlineData("A\tB\nA\tC\nB\tD\n", "A B|A C|B D")]
    [InlineData("miRNA,Target Gene,score\nmiR-1,A,0.9\nmiR-1,B,0.8\n", "miR-1 A|miR-1 B")]
    [InlineData("A\tna\tB\tC\nB\tna\tA\tC\nC\tna\tA\tB\n", "B C|A C|A B")]
    public void GeneSetsAreKnownByContent(string text, string expected)
    {
        NameSets sets = new ReferenceCollection("C", Save(text)).Sets;
        IEnumerable<string> members = Enumerable
            .Range(0, sets.Count)
            .Select(set => string.Join(' ', sets[set].ToArray().Select(name => sets.Names[name])));
        Assert.Equal(expected, string.Join('|', members));
    }

    private FeatureAnnotation Annotate(string data, string? annotation, Reporter? reporter = null) =>
        FeatureNaming.Annotate(
            FeatureMatrix.Read(Save(data), new ReadOptions { Orientation = TableOrientation.FeaturesInRows }),
            annotation is null ? null : FeatureAnnotation.Read(Save(annotation, "features.tsv")),
            SetNames,
            SetOrigin.AliasesOf([]),
            reporter ?? Reporter.Silent
        );
}
