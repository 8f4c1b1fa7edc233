using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace CorrAdjustNet.Tests;

public class MatrixReadingTests : Sandbox
{
    internal const string Clean = "id\tA\tB\tC\nx\t1.5\t2\t-3e2\ny\t4\t5.25\t6\nz\t7\t8\t0.125\n";
    private static readonly double[] Values = [1.5, 2, -300, 4, 5.25, 6, 7, 8, 0.125];

    public static TheoryData<string> SameAsClean =>
        [
            Clean,
            Clean.TrimEnd(),
            Clean.Replace('\t', ','),
            Clean.Replace('\t', ';'),
            Clean.Replace('\t', ';').Replace('.', ','),
            Clean.Replace('.', ','),
            Clean.Replace("\t", "   "),
            Clean.Replace('\t', ' ').Replace('.', ','),
            Clean.Replace("\n", "\r\n"),
            Clean.Replace('\n', '\r'),
            Clean.Replace("\t", " \t "),
            Clean.Replace("\t", "\u00A0, "),
            Clean.Replace("\n", "\t\t\n"),
            Clean.Replace("\n", "\n\n\t\t\t\n"),
            Clean.Replace('-', '\u2212'),
            "\uFEFF" + Clean,
            Clean[2..],
            Clean[3..],
            "#" + Clean,
            "Expression in liver, 2024\n\n# made by hand\n" + Clean + "# end\n",
            "sep=;\nTable S1;;;\n" + Clean.Replace('\t', ';'),
            "Counts of our second study\n" + Clean.Replace('\t', ' '),
            string.Concat(Clean.Split('\n').Select(line => "\t" + line + "\n")),
            "\"A\" \"B\" \"C\"\n\"x\" 1.5 2 -300\n\"y\" 4 5.25 6\n\"z\" 7 8 0.125\n",
            "\"\",\"A\",\"B\",\"C\"\n\"x\",\"1,5\",\"2\",\"-300\"\n\"y\",\"4\",\"5,25\",\"6\"\n\"z\",\"7\",\"8\",\"0,125\"\n",
        ];

    public static TheoryData<string> WithFeaturesInRows =>
        [
            "#1.2\t\t\n3\t3\t\nName\tDescription\tA\tB\tC\nx\tan \"odd\" "
                + "one\t1.5\t2\t-3e2\ny\t\t4\t5.25\t6\nz\tna\t7\t8\t0.125\n",
            "#1.3\n3\t3\t2\t1\nid\tsymbol\tlocus\tA\tB\tC\nplate\tna\tna\tp1\tp1\tp2\nx\tX\t1\t1.5\t2\t-3e2\ny\tY\t2\t4\t5.25\t6\nz\tZ\t3\t7\t8\t0.125\n",
            "# Program:featureCounts v2.0.3; Command:\"a\" "
                + "\"b\"\nGeneid\tChr\tStart\tEnd\tStrand\tLength\tA\tB\tC\nx\t1;1\t1;5\t2;9\t+;+\t9\t1.5\t2\t-3e2\ny\t2\t1\t2\t-\t9\t4\t5.25\t6\nz\t3\t1\t2\t+\t9\t7\t8\t0.125\n",
            "!Series_title\t\"T\"\n\n!Sample_title\t\"a\"\t\"b\"\t\"c\"\n!series_matrix_table_begin\n\"ID_REF\"\t\"A\"\t\"B\"\t\"C\"\n\"x\"\t1.5\t2\t-3e2\n\"y\"\t4\t5.25\t6\n\"z\"\t7\t8\t0.125\n!series_matrix_table_end\n",
        ];

    [Theory]
    [MemberData(nameof(SameAsClean))]
    public void OrdinaryFormsReadAsTheCleanFile(string text) => AssertClean(FeatureMatrix.Read(Save(text, "any.name")));

    [Theory]
    [MemberData(nameof(WithFeaturesInRows))]
    public void FormatsThatFixTheOrientationAreTurned(string text) =>
        AssertClean(FeatureMatrix.Read(Save(text)).Transpose());

    [Fact]
    public void TheOrientationCanBeGiven() =>
        AssertClean(
            FeatureMatrix
                .Read(Save(Clean), new ReadOptions { Orientation = TableOrientation.FeaturesInRows })
                .Transpose()
        );

    [Fact]
    public void EncodingsAndGzipAreKnownByContent()
    {
        string text = Clean.Replace("x", "é–x");
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        foreach (
            byte[] bytes in encodings.Select(encoding =>
                (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(text)]
            )
        )
        {
            AssertClean(FeatureMatrix.Read(Save(bytes)), "é–x");
            AssertClean(FeatureMatrix.Read(Save([.. Gzip(bytes[..20]), .. Gzip(bytes[20..])])), "é–x");
        }
    }

    [Theory]
    [InlineData(1252, "line 2")]
    [InlineData(1200, "line 1")]
    public void OtherEncodingsMustBeNamed(int codePage, string place)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string path = Save(encoding.GetBytes(Clean.Replace("x", "é–x")));
        Refused(() => FeatureMatrix.Read(path), place, "not UTF-8", encoding.WebName);
        AssertClean(FeatureMatrix.Read(path, new ReadOptions { Encoding = encoding }), "é–x");
    }

    [Fact]
    public void AWorkbookReadsAsItsOneTable()
    {
        AssertClean(FeatureMatrix.Read(Save(Xlsx(("Notes", "About this"), ("Data", "Title\n\n" + Clean)))));
        string two = Save(Xlsx(("Old", Clean.Replace('4', '9')), ("New", Clean)));
        Refused(() => FeatureMatrix.Read(two), "several sheets", "\"Old\", \"New\"", "--sheet");
        AssertClean(FeatureMatrix.Read(two, new ReadOptions { Sheet = "New" }));
        Refused(
            () => FeatureMatrix.Read(Save(Xlsx(("Data", Clean.Replace("5.25", "oops"))))),
            "line 3, column \"B\"",
            "oops"
        );
    }

    [Fact]
    public void TheSystemLocaleDoesNotMatter()
    {
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = new NumberFormatInfo
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "\u2212",
            },
        };
        FeatureMatrix.Read(Save(Clean)).Write(In("copy.tsv"));
        Assert.Equal(Clean.Replace("id", "sample").Replace("-3e2", "-300"), File.ReadAllText(In("copy.tsv")));
    }

    [Fact]
    public void CountsOfEveryLengthReadAsTheRuntimeReadsThem()
    {
        string[] cells =
        [
            .. Enumerable
                .Range(1, 20)
                .SelectMany(length => new[] { new string('9', length), "04294967296123456789"[..length] }),
        ];
        var matrix = FeatureMatrix.Read(Save("id\tA\n" + string.Concat(cells.Select((cell, n) => $"r{n}\t{cell}\n"))));
        Assert.Equal(
            cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            matrix.ToMatrix().Column(0)
        );
    }

    [Fact]
    public void IdsAreText()
    {
        FeatureMatrix matrix = FeatureMatrix.Read(Save("sample,007,NA,nan,1e5,7157\n001,1,2,3,4,5\nNA,1,2,3,4,5\n"));
        Assert.Equal(["007", "NA", "nan", "1e5", "7157", "001", "NA"], matrix.FeatureIds.Concat(matrix.SampleIds));
    }

    [Fact]
    public void NumbersAreReadAsTheRuntimeReadsThem()
    {
        var random = new Random(1);
        string[] cells =
        [
            "0.5",
            .. Enumerable
                .Range(0, 5000)
                .Select(n =>
                    ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 12))).ToString(
                        $"{"FG"[n % 2]}{random.Next(1, 18)}",
                        CultureInfo.InvariantCulture
                    )
                ),
        ];
        FeatureMatrix matrix = FeatureMatrix.Read(
            Save("id\tA\n" + string.Concat(cells.Select((cell, n) => $"r{n}\t{cell}\n")))
        );
        Assert.Equal(
            cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            matrix.ToMatrix().Column(0)
        );
    }

    [Theory]
    [InlineData("5.25", "NA", "line 3, column \"B\": the first of 1 missing value")]
    [InlineData("5.25", "", "line 3, column \"B\": the first of 1 missing value")]
    [InlineData("5.25", "-Inf", "is infinite")]
    [InlineData("5.25", "1e999", "is infinite")]
    [InlineData("5.25", "5 kg", "\"5 kg\" is not a number")]
    [InlineData("5.25", "12,5", "\"12,5\" is not a number; the rest of the file uses decimal points")]
    [InlineData("5.25", "1,234.5", "thousands separators")]
    [InlineData("z", "x", "line 4: the id \"x\" is repeated; it is also at line 2")]
    [InlineData("C", "A", "column 4: the id \"A\" is repeated; it is also at column 2")]
    [InlineData("\ny", "\n", "line 3: the id is empty")]
    [InlineData("\tB", "\t", "column 3: the id is empty")]
    [InlineData("\t6", "", "line 3: the row that starts with \"y\" has 3 cells")]
    [InlineData("\t6", "\t6\t9", "has 5 cells, but the header (line 1) calls for 4")]
    [InlineData("\t0.125\n", "", "may be cut off")]
    [InlineData("\tC", "", "Add the missing heading")]
    [InlineData("\tB\tC", "", "calls for 2")]
    [InlineData("id\tA\tB\tC\n", "", "Add a header row")]
    [InlineData("\ny", "\n\"y", "line 3: a quote opens here and is never closed")]
    [InlineData("\ny", "\n\0y", "binary")]
    [InlineData("id\tA\tB\tC\n", "#1.2\n4\t2\nName\tDescription\tB\tC\n", "announces 4 features")]
    [InlineData("id", "!series_matrix_table_begin\nID_REF", "cut off")]
    [InlineData(Clean, "", "is empty")]
    [InlineData(Clean, "id\tA\n", "no rows")]
    [InlineData(
        Clean,
        "id;A;B\nx;812;1,204\ny;33;2,500\n",
        "line 2: \"1,204\" may have a decimal mark or a thousands separator"
    )]
    [InlineData(Clean, "id\tA\tB\nx\t2,710\t1204\ny\t3300\t25\n", "line 2: \"2,710\" may have a decimal mark")]
    public void BrokenFilesAreRefusedByPlaceAndCause(string part, string replacement, string message) =>
        Refused(() => FeatureMatrix.Read(Save(Clean.Replace(part, replacement))), "table.tsv", message);

    [Fact]
    public void AnAmbiguousMarkCanBeNamed() =>
        Assert.Equal(
            1.204,
            FeatureMatrix.Read(Save("id;A;B\nx;812;1,204\n"), new ReadOptions { DecimalMark = ',' })["x", "B"]
        );

    [Fact]
    public void EveryCutOfAGzipFileIsRefused()
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes(Clean));
        for (int length = 2; length < whole.Length; length++)
            Refused(() => FeatureMatrix.Read(Save(whole[..length])), "cut off");
    }

    [Fact]
    public void LimitsGiveARefusal()
    {
        Refused(() => FeatureMatrix.Read(Save(new string('x', 140 << 20))), "line 1", "limit");
        Refused(
            () =>
                FeatureMatrix.Read(
                    Save("id" + string.Concat(Enumerable.Range(0, 1_000_100).Select(n => $"\tg{n}")) + "\n")
                ),
            "limit of 1,000,000 columns"
        );
        Refused(
            () =>
                FeatureMatrix.Read(
                    Save("id\tA\n" + string.Concat(Enumerable.Range(0, 1_000_001).Select(n => $"g{n}\t1\n")))
                ),
            "limit of 1,000,000 rows"
        );
        byte[] member = Gzip(
            Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat($"gene\t1{new string(' ', 1 << 12)}\n", 256)))
        );
        Refused(
            () => FeatureMatrix.Read(Save([.. Enumerable.Repeat(member, 400).SelectMany(bytes => bytes)])),
            "expands beyond the limit"
        );
        Refused(() => FeatureMatrix.Read(In("absent.tsv")), "absent.tsv: no such file");
        Refused(() => FeatureMatrix.Read(Folder), "is a folder");
    }

    [Theory]
    [InlineData("out.tsv")]
    [InlineData("out.csv.gz")]
    public void AwkwardNamesRoundTrip(string name)
    {
        string[] ids =
        [
            "a\tb",
            "say \"hi\"",
            "two\nlines",
            "=SUM(A1)",
            "'=quoted",
            "@cmd",
            "-1",
            "two  spaces",
            "<b>&",
            "a,b;c",
            "#1",
            "HLA-A",
            "基因",
        ];
        var matrix = new FeatureMatrix(ids, ids.Select(id => id + "f"), Oracle.Noise(ids.Length, ids.Length, 1));
        matrix.Write(In(name));
        FeatureMatrix copy = FeatureMatrix.Read(In(name));
        Assert.Equal(matrix.SampleIds.Concat(matrix.FeatureIds), copy.SampleIds.Concat(copy.FeatureIds));
        Assert.Equal(matrix.ToMatrix(), copy.ToMatrix());
    }

    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("+1+cmd", "'+1+cmd")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("@x", "'@x")]
    [InlineData("-1", "-1")]
    [InlineData("hsa-miR-21", "hsa-miR-21")]
    [InlineData("007", "007")]
    public void FormulasAreEscapedAndOrdinaryIdsUnchanged(string name, string written) =>
        Assert.Equal(written, CellText.Escape(name, '\t'));

    internal static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    internal static byte[] Xlsx(params (string Name, string Table)[] sheets) => Xlsx(strict: false, sheets);

    internal static byte[] Xlsx(bool strict, params (string Name, string Table)[] sheets)
    {
        string main = strict
            ? "xmlns=\"http://purl.oclc.org/ooxml/spreadsheetml/main\""
            : "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        string links = strict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml",
                $"<workbook {main} "
                    + $"xmlns:r=\"{links}\"><sheets>{Each(sheets, (sheet, n) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{n}\" r:id=\"r{n}\"/>")}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships "
                    + $"xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{Each(sheets, (_, n) => $"<Relationship Id=\"r{n}\" Type=\"{links}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>")}</Relationships>"
            );
            foreach (var (n, (_, table)) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{n + 1}.xml",
                    $"<worksheet "
                        + $"{main}><sheetData>{Each(table.Split('\n'), (line, row) => $"<row r=\"{row}\">{Each(line.Split('\t'), (cell, column) => Cell(cell, $"{(char)('@' + column)}{row}"))}</row>")}</sheetData></worksheet>"
                );
            }

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }
        }

        return file.ToArray();

        static string Each<T>(T[] items, Func<T, int, string> show) =>
            string.Concat(items.Select((item, n) => show(item, n + 1)));

        static string Cell(string text, string place) =>
            text == "#REF!" ? $"<c r=\"{place}\" t=\"e\"><v>{text}</v></c>"
            : double.TryParse(text, CultureInfo.InvariantCulture, out _) ? $"<c r=\"{place}\"><v>{text}</v></c>"
            : $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{text}</t></is></c>";
    }

    private static void AssertClean(FeatureMatrix matrix, string firstId = "x")
    {
        Assert.Equal([firstId, "y", "z", "A", "B", "C"], matrix.SampleIds.Concat(matrix.FeatureIds));
        Assert.Equal(Values, matrix.ToMatrix().ToRowMajorArray());
    }
}
