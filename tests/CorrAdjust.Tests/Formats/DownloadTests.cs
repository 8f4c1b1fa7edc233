using System.IO.Compression;
using System.Text;

namespace CorrAdjustNet.Tests;

/// <summary>Data as it is downloaded, or left by a pipeline.</summary>
public class DownloadTests : Sandbox
{
    private const string Head = "gene_id\ta\tb\ng1\t1\t2\n";
    private const string Tail = "g2\t3\t4\n";

    private static readonly ReadOptions InRows = new() { Orientation = TableOrientation.FeaturesInRows };

    [Fact]
    public void GzipIsReadWholeOrRefused()
    {
        Assert.Equal(2, Read([.. Gzip(Head), .. Gzip(Tail)]).FeatureCount);
        Assert.Equal(2, Read([.. Gzip(Head + Tail), .. new byte[100_000]]).FeatureCount);
        Refused(() => Read([.. Gzip(Head), .. Encoding.UTF8.GetBytes(Tail)]), "damaged");
        Refused(() => Read([.. Gzip(Head), 0, .. Gzip(Tail)[1..]]), "damaged");
        Refused(() => Read([.. Gzip(Head), (byte)'x']), "damaged");
        Refused(() => Read(Gzip("X\n\0\0\0\u0003")), "R object");

        FeatureMatrix Read(byte[] bytes) => FeatureMatrix.Read(Save(bytes), InRows);
    }

    [Fact]
    public void SalmonFoldersAreMergedAndTheirTranscriptsAddedUp()
    {
        const string Headings = "Name\tLength\tEffectiveLength\tTPM\tNumReads\n";
        Put("q/liver_1/quant.sf", Headings + "t1\t9\t8\t5\t1.5\nt2\t9\t8\t5\t2\nt3\t9\t8\t5\t7\n");
        Put("q/liver_2/quant.sf", Headings + "t3\t9\t8\t5\t70\nt1\t9\t8\t5\t10\nt2\t9\t8\t5\t20\n");
        Put("q/liver_2/cmd_info.json", "{}");

        FeatureMatrix genes = FeatureMatrix.Read(
            In("q"),
            new() { Transcripts = Save("t1,A\nt2,A\nt3,B\n", "map.csv") }
        );

        Assert.Equal(["liver_1", "liver_2"], genes.SampleIds);
        Assert.Equal(["A", "B"], genes.FeatureIds);
        Assert.Equal([3.5, 30, 7, 70], genes.Values.Values);
    }

    [Fact]
    public void OnlyAmountsOfTranscriptsAreAddedUp()
    {
        IEnumerable<int> all = Enumerable.Range(0, 200);
        var options = InRows with { Transcripts = Save(string.Concat(all.Select(n => $"t{n},g{n / 2}\n")), "map.csv") };
        string logs = string.Concat(
            all.Select(n => FormattableString.Invariant($"t{n}\t{3 + n * 0.0371}\t{4 + n * 0.0293}\n"))
        );
        foreach (string sample in (string[])["a", "b"])
        {
            Put($"rsem/{sample}.genes.results", "gene_id\texpected_count\ng0\t3\ng1\t7\n");
            Put($"rsem/{sample}.isoforms.results", "transcript_id\texpected_count\nt0\t1\nt1\t2\nt2\t7\n");
        }

        Assert.Equal(["g0", "g1"], FeatureMatrix.Read(In("rsem"), options).FeatureIds);
        Refused(() => FeatureMatrix.Read(Save(Head + Tail), options), "already the genes");
        Refused(() => FeatureMatrix.Read(Save("id\ta\tb\n" + logs), options), "logarithms");
    }

    [Fact]
    public void ASampleWhoseRunFailedIsNamed()
    {
        Put("q/a/quant.sf", "Name\tNumReads\nt1\t1\nt2\t2\n");
        Put("q/b/quant.sf", "Name\tNumReads\nt1\t3\nt2\t4\n");
        Put("q/c/cmd_info.json", "{}");

        Assert.Contains(FeatureMatrix.Read(In("q")).DescribeReading(), note =>
            note.Contains("\"c\", which have no quant.sf", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void TheGdcsCountersNeedNoTpm()
    {
        const string Start = "gene_id\tunstranded\ttpm_unstranded\nN_unmapped\t9\t\n";
        string[] files =
        [
            Put("a.tsv", Start + "g1\t5\t1.5\ng2\t8\t2.5\n"),
            Put("b.tsv", Start + "g1\t5\t3.5\ng2\t8\t4.5\n"),
        ];

        Assert.Equal(
            [1.5, 3.5, 2.5, 4.5],
            FeatureMatrix.ReadFiles(files, new() { CountColumn = "tpm_unstranded" }).Values.Values
        );
    }

    [Fact]
    public void GeosAccessionBeforeASamplesNameIsPassedOver() =>
        Assert.Equal(
            ["R1", "R10"],
            SamplePaths.Resolve(["GSM70_R1", "GSM71_R10"], new Ids(["R10", "R1"], "the sheet"))
        );

    [Fact]
    public void StarsStrandIsAskedForAndAShortFileIsNamed()
    {
        const string Counters = "N_unmapped\t9\t9\t9\n";
        string[] files =
        [
            Put("x_ReadsPerGene.out.tab", Counters + "g1\t5\t1\t4\ng2\t8\t2\t6\n"),
            Put("y_ReadsPerGene.out.tab", Counters + "g1\t3\t0\t3\ng2\t2\t1\t1\n"),
        ];
        var second = new ReadOptions { CountColumn = "stranded_second" };

        Refused(() => FeatureMatrix.ReadFiles(files), "--count-column", "stranded_second");
        Refused(
            () =>
                FeatureMatrix.ReadFiles(
                    [files[1], Put("w.tab", Counters + "g1\t9\t0\t9\ng2\t9\t1\t8\n")],
                    new() { CountColumn = "stranded_first" }
                ),
            "wrong strand"
        );
        Refused(
            () => FeatureMatrix.ReadFiles([Put("a.tsv", "gene\tcount\ng1\t1\n"), Put("b.tsv", "gene\tTPM\ng1\t1\n")]),
            "b.tsv",
            "one kind of value"
        );
        FeatureMatrix counts = FeatureMatrix.ReadFiles(files, second);
        Assert.Equal(["x", "y"], counts.SampleIds);
        Assert.Equal([4, 3, 6, 1], counts.Values.Values);
        Refused(
            () =>
                FeatureMatrix.ReadFiles([.. files, Put("z_ReadsPerGene.out.tab", Counters + "g1\t1\t1\t1\n")], second),
            "z_Reads",
            "lacks 1"
        );
    }

    [Theory]
    [InlineData("run/outs/filtered_feature_bc_matrix/", "run")]
    [InlineData("geo/GSM1_", "geo")]
    [InlineData("geo/GSM1_", "geo/GSM1_matrix.mtx")]
    [InlineData("geo/GSM1_", "geo/GSM1")]
    [InlineData("", "")]
    public void TenXDataIsFoundInEachForm(string prefix, string given)
    {
        Put(prefix + "matrix.mtx", "%%MatrixMarket\n2 3 4\n1 1 1\n2 1 2\n2 2 3\n1 3 40\n");
        Put(prefix + "features.tsv", "g1\tTP53\tGene Expression\nab1\tCD4\tAntibody Capture\n");
        Put(prefix + "barcodes.tsv", "A-1\nC-1\nG-1\n");
        var cells = SampleAnnotation.Read(Save("barcode\tdonor\nA-1\tp\nC-1\tp\nG-1\tq\n"));
        string path = given.Length > 0 ? In(given) : Fixture("binary", "cellranger.h5");

        FeatureMatrix sums = FeatureMatrix.Read(path, new() { SumBy = ["donor"], Cells = cells });

        Assert.Equal([1, 40, 5, 0], sums.Values.Values);
        Assert.Equal(["mRNA", "Antibody Capture"], MatrixOrigin.Of(sums).Describe(sums.Features)[^1].Texts);
    }

    [Fact]
    public void AFewHashtagsAreLeftOut()
    {
        FeatureMatrix counts = Changed(NoiseStudy.Matrix(NoiseStudy.Values(40, features: 100)), (_, _, value) =>
            Math.Round(Math.Pow(2, value + 3))
        );
        var features = new FeatureAnnotation(
            counts.FeatureIds,
            null,
            counts.FeatureIds.Select((_, j) => j < 97 ? "mRNA" : "Multiplexing Capture")
        );
        var model = new CorrAdjust(features, [], null, new() { Verbose = false });

        FitResult fit = model.Fit(counts, options: new() { RemovePCs = [] });

        Assert.Equal(97, model.Transform(counts).Clean.FeatureCount);
        Assert.Contains(fit.Warnings, warning =>
            warning.Message.Contains("Multiplexing Capture", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AnAbbreviationBetweenTwoTraitsIsATrait()
    {
        FeatureMatrix values = NoiseStudy.Matrix(NoiseStudy.Values(20, features: 100));
        FeatureMatrix data = values.Renamed(
            new Ids(["Age", "BMI", "Steatosis", "OLDGENE", .. values.FeatureIds.Skip(4)], "ids")
        );

        Assert.Equal([0, 1, 2], FalseFeatures.Find(data, [], isKnown: id => id[0] == 'g'));
        Assert.Equal([0, 2], FalseFeatures.Find(data, [], isKnown: _ => false));
    }

    [Fact]
    public void TheDatasOwnLabelsChooseRowsAndJoinTheSheet()
    {
        var inColumns = new ReadOptions { Orientation = TableOrientation.SamplesInRows };
        FeatureMatrix data = FeatureMatrix.Read(
            Save("Run\tModel\tIsDefault\tg1\nr1\tm1\tYes\t1.5\nr2\tm2\tYes\t2.5\nr3\tm1\tNo\t3.5\nr4\tm3\tYes\t4.5\n"),
            inColumns
        );
        var sheet = SampleAnnotation.Read(Save("Model\tage\nm3\t50\nm2\t60\nm1\t70\n", "sheet.tsv"));

        FeatureMatrix chosen = OwnLabels.Apply(data, sheet.Keeping("IsDefault", ["Yes"]), Reporter.Silent).Data;

        Assert.Equal(["m1", "m2", "m3"], chosen.SampleIds);
        Assert.Equal([1.5, 2.5, 4.5], chosen.Values.Values);
        Refused(() => OwnLabels.Apply(data, sheet, Reporter.Silent), "--keep-samples", "IsDefault");
    }

    [Fact]
    public void ADecomposedAccentMakesNoSecondLabel() =>
        Assert.Single(
            SampleAnnotation.Read(Save("sample\tgroup\na\tcontr\u00F4le\nb\tcontro\u0302le\n")).Groups.Distinct()
        );

    [Fact]
    public void TheChecksumIsSha256() =>
        Assert.Equal(System.Security.Cryptography.SHA256.HashData("abc"u8), Checksum.Of("abc"u8));

    private static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private string Put(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(In(name))!);
        return Save(text, name);
    }
}
