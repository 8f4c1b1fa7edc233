using System.Buffers.Binary;
using System.Xml.Linq;
using SkiaSharp;

namespace CorrAdjustNet.Tests;

public class FigureTests : Sandbox
{
    private static readonly CorrAdjust Shared = Fitted(TwoGroups);
    private static readonly FeatureScores Scores = Shared.ComputeFeatureScores(
        TwoGroups.Counts,
        TwoGroups.Samples,
        "tumor"
    );

    [Fact]
    public void FitWritesItsFiguresAtPrintResolution()
    {
        Model(TwoGroups, Folder).Fit(TwoGroups.Counts, TwoGroups.Samples, Quick with { Plots = true });
        Assert.Equal(
            ["PCA_var.png", "associations.png", "fit.mean.png", "fit.normal.png", "fit.tumor.png"],
            Directory.GetFiles(Folder, "*.png").Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        byte[] png = File.ReadAllBytes(In("fit.mean.png"));
        using SKBitmap image = SKBitmap.Decode(png);
        Assert.Equal((1920, 1440), (image.Width, image.Height));
        Assert.Equal(11_811, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)));
    }

    [Fact]
    public void AllTextIsInTheEmbeddedFontAndTheHostsDefaultIsLeftAlone()
    {
        string before = ScottPlot.Fonts.Default;
        var options = new FigureOptions { Title = "Mine", Legend = LegendPlace.UpperLeft };
        Figure[] figures =
        [
            Shared.MakeVolcanoPlot(Scores),
            Shared.MakeCorrDistrPlot(Scores),
            PcaVariancePlotter.Plot(Shared.PcaModel, options),
            GreedyOptimizationPlotter.Plot(Shared.FitResult!.Trajectory, "tumor", options),
        ];
        Assert.Equal([4, 4, 2, 1], figures.Select(figure => figure.Panels.Count));
        Assert.All(figures.SelectMany(Texts), text =>
            Assert.True(
                text.Attribute("font-family")!.Value.StartsWith("Liberation Sans, Arial", StringComparison.Ordinal)
                    && !text.Attribute("x")!.Value.TrimEnd().EndsWith(',')
            )
        );
        Assert.Contains("Mine", Texts(figures[3]).Select(text => text.Value.Trim()));
        Assert.Equal(before, ScottPlot.Fonts.Default);
    }

    [Fact]
    public void LabelsFollowTheOptionsAndDoNotCollide()
    {
        Figure figure = Shared.MakeVolcanoPlot(
            Scores,
            In("v.svg"),
            new VolcanoOptions { AnnotateFeatures = 25, LabelFormatter = row => "@" + row.FeatureId }
        );
        var labels = Texts(figure)
            .Where(text => text.Value.Trim().StartsWith('@'))
            .Select(text =>
                (Panel: text.Attribute("transform")?.Value, X: Numbers(text, "x"), Y: Numbers(text, "y")[0])
            )
            .ToArray();
        Assert.Equal(
            Scores.Raw.Values.Concat(Scores.Clean.Values).Sum(table => Math.Min(25, table.SignificantFeatures)),
            labels.Length
        );
        Assert.All(labels, a =>
            Assert.Single(labels, b =>
                a.Panel == b.Panel && Math.Abs(a.Y - b.Y) < 10 && a.X[0] <= b.X[^1] + 5 && b.X[0] <= a.X[^1] + 5
            )
        );

        figure.Panels[0].Title("Changed");
        figure.Save(In("v.svg"));
        Assert.Contains("Changed", File.ReadAllText(In("v.svg")));
        Assert.Throws<ArgumentException>(() => figure.Save(In("v.pdf")));

        static double[] Numbers(XElement text, string name) =>
            [
                .. text.Attribute(name)!
                    .Value.Split(',')
                    .Select(number => double.Parse(number, System.Globalization.CultureInfo.InvariantCulture)),
            ];
    }

    [Fact]
    public void TheHistogramsHoldEveryEligiblePair()
    {
        CorrPair[] known =
        [
            .. Shared
                .EnumerateCorrs(TwoGroups.Counts, TwoGroups.Samples, "tumor")
                .Where(pair => pair.GetFlag("Targets") == 1 && pair.GetTrainVal("Targets") == 0),
        ];
        long[] expected = new long[CorrHistogram.Bins];
        foreach (CorrPair pair in known)
            expected[(int)((pair.CorrClean + 1) * 1000)]++;
        Assert.Equal(expected, Scores.Clean["Targets"].Histogram.Counts(PairSubset.Training, reference: true));
    }

    private static IEnumerable<XElement> Texts(Figure figure) =>
        XDocument.Parse(figure.ToSvg()).Descendants().Where(element => element.Name.LocalName == "text");
}
