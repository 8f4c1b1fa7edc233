using System.Net;

namespace CorrAdjustNet.Tests;

public class WarningPageTests : Sandbox
{
    public static TheoryData<string, int> Cases =>
        [
            .. from page in (string[])["run", "network", "compare", "replicate"]
            from count in Enumerable.Range(0, 3)
            select (page, count),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void APageShowsEachWarningOnce(string page, int count)
    {
        CorrAdjustWarning[] warnings =
        [
            .. Enumerable
                .Range(1, count)
                .Select(n => new CorrAdjustWarning(WarningKind.OddSample, $"Look at <sample {n}>.")),
        ];
        PlainTable table = new PlainTable().Text("a", ["b"]);

        HtmlPage.Write(
            In("page.html"),
            page,
            new
            {
                Warnings = warnings,
                Record = new { Settings = table, Checksums = table },
                Coverage = table,
                PoorSamples = table,
                Overall = table,
                Studies = table,
                Recurrence = table,
            }
        );

        string text = WebUtility.HtmlDecode(File.ReadAllText(In("page.html")));
        Assert.All(warnings, warning => Assert.Equal(2, text.Split(warning.Message).Length));
        Assert.Equal(count == 0, text.Contains("There were no warnings", StringComparison.Ordinal));
    }
}
