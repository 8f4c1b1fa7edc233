using System.Text;

namespace CorrAdjustNet.Tests;

/// <summary>Matrices as pipelines write them.</summary>
public class MatrixImportTests : Sandbox
{
    private const string Plain = "gene\ts1\ts2\nA\t1\t2\nB\t3\t4\nC\t5\t6\n";
    private static readonly ReadOptions InRows = new() { Orientation = TableOrientation.FeaturesInRows };

    [Theory]
    [InlineData("Hugo_Symbol\tEntrez_Gene_Id\ts1\ts2\nA\t7157\t1\t2\nB\t\t3\t4\nC\t9\t5\t6\n")]
    [InlineData("gene\ts1\tLength\ts2\tnote\nA\t1\t900\t2\t\nB\t3\t800\t4\t\nC\t5\t700\t6\tlate text\n")]
    [InlineData("#chr\tstart\tend\tphenotype_id\ts1\ts2\n1\t0\t1\tA\t1\t2\n1\t1\t2\tB\t3\t4\nX\t2\t3\tC\t5\t6\n")]
    [InlineData("\"\",\"gene\",\"s1\",\"s2\"\n\"1\",\"A\",1,2\n\"2\",\"B\",3,4\n\"3\",\"C\",5,6\n")]
    [InlineData("gene\ts1\ts2\n1\tA\t1\t2\n2\tB\t3\t4\n3\tC\t5\t6\n")]
    [InlineData("s1\ts2\tgene\n1.0\t2\tA\n3\t4\tB\n5\t6\tC\n")]
    [InlineData("#1.2\n3\t2\nprobe\tDescription\ts1\ts2\nA\tgene\t1\t2\nB\tgene\t3\t4\nC\tgene\t5\t6\n")]
    [InlineData(
        "# Program:featureCounts; Command:\"--extraAttributes\" "
            + "\"level\"\nGeneid\tChr\tStart\tEnd\tStrand\tLength\tlevel\ts1\ts2\n"
            + "A\t1\t1\t2\t+\t9\t2\t1\t2\nB\t1\t1\t2\t+\t9\t1\t3\t4\nC\t1\t1\t2\t+\t9\t2\t5\t6\n"
    )]
    [InlineData("gene\ts1\ts2\nN_unmapped\t99\t99\nA\t1\t2\nB\t3\t4\nC\t5\t6\n__no_feature\t70\t80\nTotal\t9\t12\n")]
    [InlineData("gene\ts1\ts2\tTotal\tGC\nA\t1\t2\t3\t0.4\nB\t3\t4\t7\t0.5\nC\t5\t6\t11\t0.6\n")]
    public void WhatIsNoMeasurementIsSetAsideWithANote(string text)
    {
        FeatureMatrix matrix = FeatureMatrix.Read(Save(text), InRows);
        AssertPlain(matrix);
        Assert.NotEmpty(matrix.Origin.Notes);
    }

    [Fact]
    public void AGeneWhoseSymbolIsAlsoAHeadingStaysAFeature() =>
        Assert.Equal(
            ["GC", "MAX", "IDS"],
            FeatureMatrix.Read(Save("gene\tGC\tMAX\tIDS\ns1\t1\t2\t3\ns2\t4\t5\t6\n")).FeatureIds
        );

    [Fact]
    public void OptionsSettleTheRest()
    {
        AssertPlain(
            FeatureMatrix.Read(
                Save("key\twq\ttag\ts1\ts2\tbad\n7\t9\tA\t1\t2\toops\n8\t9\tB\t3\t4\t1\n9\t9\tC\t5\t6\t2\n"),
                InRows with
                {
                    IdColumn = "tag",
                    IgnoreColumns = ["wq"],
                    ExcludeSamples = ["bad"],
                }
            )
        );
        AssertPlain(
            FeatureMatrix.Read(
                Save("Protein IDs\tScore\tLFQ s1\tLFQ s2\tiBAQ s1\nA\t9\t1\t2\t0\nB\t9\t3\t4\t0\nC\t9\t5\t6\t0\n"),
                new ReadOptions { SamplePrefix = "LFQ " }
            )
        );
        Refused(
            () => FeatureMatrix.Read(Save(Plain), new ReadOptions { IgnoreColumns = ["wq"] }),
            "no column \"wq\"",
            "--ignore-columns"
        );
        Refused(
            () => FeatureMatrix.Read(Save(Plain), new ReadOptions { SamplePrefix = "LFQ" }),
            "no heading starts with \"LFQ\""
        );
    }

    [Theory]
    [InlineData("gene\ts1\ts2\nA\toops\t2\nB\t3\t4\nC\t5\t6\n", "line 2, column \"s1\": \"oops\" is not a number")]
    [InlineData("gene\ts1\ts2\nA\t1,000,000\t2\nB\t3,000,000\t4\n", "thousands separators")]
    [InlineData("gene\ts1\ts2\nA\tlow\thigh\nB\tlow\tlow\n", "\"low\" is not a number")]
    [InlineData("A\t7\t7\t9\nB\t3\t4\t5\n", "Add a header row")]
    [InlineData("N_unmapped\t71\t72\t9\nB\t3\t4\t5\n", "Add a header row")]
    [InlineData("gene\ts1\ts1\nA\t1\t2\nB\t3\t4\nC\t5\t6\n", "\"s1\" is repeated")]
    public void ADamagedSampleIsStillAnError(string text, string message) =>
        Refused(() => FeatureMatrix.Read(Save(text)), message);

    [Theory]
    [InlineData(DuplicateFeatures.Separate, "A A#2 unnamed#1 unnamed#2", new double[] { 1, 3, 5, 7 })]
    [InlineData(DuplicateFeatures.Sum, "A unnamed#1 unnamed#2", new double[] { 4, 5, 7 })]
    [InlineData(DuplicateFeatures.Highest, "A unnamed#1 unnamed#2", new double[] { 3, 5, 7 })]
    public void RepeatedFeaturesStaySeparateOrAreMerged(DuplicateFeatures how, string ids, double[] firstSample)
    {
        FeatureMatrix matrix = FeatureMatrix.Read(
            Save("gene\ts1\ts2\nA\t1\t2\nA\t3\t4\n\t5\t6\n\t7\t8\n"),
            InRows with
            {
                Duplicates = how,
            }
        );
        Assert.Equal(ids.Split(' '), matrix.FeatureIds);
        Assert.Equal(firstSample, matrix.ToMatrix().Row(0));
    }

    [Fact]
    public void ARepeatThatProvesToBeASampleIsRefusedByTheModel()
    {
        FeatureMatrix matrix = FeatureMatrix.Read(Save("\tA\tB\ns1\t1\t2\ns2\t3\t4\ns1\t5\t6\n"));
        Refused(
            () => Orientation.Settle(matrix, new Ids(["A", "B"], "the sets"), "the sets", Reporter.Silent),
            "line 4",
            "\"s1\" is repeated"
        );
    }

    [Fact]
    public void AnOptionForOneSideNeverSilentlyActsOnTheOther()
    {
        string numbered = Save("id\t7\t8\n7\t1\t2\n9\t3\t4\n");
        Refused(() => FeatureMatrix.Read(numbered, new ReadOptions { ExcludeSamples = ["7"] }), "--orientation");
        FeatureMatrix without = FeatureMatrix.Read(numbered, InRows with { ExcludeSamples = ["7"] });
        Assert.Equal(["8", "7", "9"], without.SampleIds.Concat(without.FeatureIds));

        FeatureMatrix summed = FeatureMatrix.Read(
            Save("\tA\tB\ns1\t1\t2\ns2\t3\t4\ns1\t5\t6\n"),
            new ReadOptions { Duplicates = DuplicateFeatures.Sum }
        );
        Refused(
            () => Orientation.Settle(summed, new Ids(["A", "B"], "the sets"), "the sets", Reporter.Silent),
            "wrong way round"
        );
    }

    [Fact]
    public void GzipMayBePaddedButBgzipMustHaveItsEnd()
    {
        byte[] gzip = MatrixReadingTests.Gzip(Encoding.UTF8.GetBytes(Plain));
        Assert.All([1, 3, 512, 100_000], zeros =>
            AssertPlain(FeatureMatrix.Read(Save([.. gzip, .. new byte[zeros]]), InRows))
        );
        Refused(() => FeatureMatrix.Read(Save([.. gzip[..^12], .. new byte[512]])), "cut off");

        byte[] header = Convert.FromHexString("1F8B08040000000000FF060042430200");
        byte[] block = [.. header, (byte)(gzip.Length + 7), 0, .. gzip[10..]];
        AssertPlain(FeatureMatrix.Read(Save([.. block, .. header, 0x1B, 0, 3, .. new byte[9]]), InRows));
        Refused(() => FeatureMatrix.Read(Save(block)), "bgzip", "cut off");
    }

    [Fact]
    public void AWorkbooksErrorCellsAreNotEmptyAndItsNumbersAreNotAmbiguous()
    {
        Refused(
            () =>
                FeatureMatrix.Read(
                    Save(MatrixReadingTests.Xlsx(("Data", Plain.Replace("B\t3\t4", "#REF!\t#REF!\t#REF!"))))
                ),
            "line 3",
            "#REF!"
        );
        Assert.Equal(
            1.204,
            FeatureMatrix.Read(Save(MatrixReadingTests.Xlsx(("Data", "id\ta\tb\nx\t812\t1.204\n"))))["x", "b"]
        );
        AssertPlain(FeatureMatrix.Read(Save(MatrixReadingTests.Xlsx(strict: true, ("Data", Plain))), InRows));
    }

    [Fact]
    public void IdsThatADataFrameHasRoundedAreRefused() =>
        Refused(
            () =>
                FeatureMatrix.FromDataFrame(
                    Microsoft.Data.Analysis.DataFrame.LoadCsvFromString("id,a\n7157,1\n100287102,2\n")
                ),
            "rounded",
            "as text"
        );

    [Theory]
    [InlineData("study.h5ad", null)]
    [InlineData("study.h5ad", "csr")]
    [InlineData("study.h5ad", "csc")]
    [InlineData("indexed.parquet", null)]
    [InlineData("genes.parquet", null)]
    public void BinaryFilesGiveTheTextFilesMatrix(string name, string? layer)
    {
        FeatureMatrix expected = FeatureMatrix.Read(
            Save("id\tA\tB\tC\nx\t1.5\t2\t-300\ny\t4\t5.25\t0\nz\t0\t8\t0.125\n")
        );
        FeatureMatrix read = FeatureMatrix.Read(Fixture("binary", name), new ReadOptions { Layer = layer });
        FeatureMatrix matrix = Orientation.Settle(read, expected.Features, "the features", Reporter.Silent);
        Assert.Equal(expected.SampleIds.Concat(expected.FeatureIds), matrix.SampleIds.Concat(matrix.FeatureIds));
        Assert.Equal(expected.ToMatrix(), matrix.ToMatrix());
    }

    [Fact]
    public void ObsAndVarAreTheAnnotations()
    {
        FeatureMatrix matrix = FeatureMatrix.Read(
            Fixture("binary", "study.h5ad"),
            new ReadOptions { Layer = "counts" }
        );
        SampleAnnotation samples = Measurements.Of(matrix, null, _ => true, Reporter.Silent).Samples!;
        Assert.Equal(5, matrix["y", "C"]);
        Assert.Equal(
            ["a", "b", "", "31", "", "58", "True", "False", "True"],
            [.. samples.Groups, .. samples.ExtraColumns["age"], .. samples.ExtraColumns["ok"]]
        );
        Assert.Equal(
            ["TP53", "MYC", "é"],
            FeatureNaming
                .Annotate(matrix, null, new Ids(["MYC"], "the sets"), SetOrigin.AliasesOf([]), Reporter.Silent)
                .Names
        );
        Refused(
            () => FeatureMatrix.Read(Fixture("binary", "study.h5ad"), new ReadOptions { Layer = "raw" }),
            "no layer \"raw\"",
            "\"counts\""
        );
    }

    private static void AssertPlain(FeatureMatrix matrix)
    {
        Assert.Equal(["s1", "s2", "A", "B", "C"], matrix.SampleIds.Concat(matrix.FeatureIds));
        Assert.Equal([1, 2, 3, 4, 5, 6], matrix.ToMatrix().ToColumnMajorArray());
    }
}
