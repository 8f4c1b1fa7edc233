using Microsoft.Data.Analysis;

namespace CorrAdjustNet.Tests;

public class FeatureMatrixTests : Sandbox
{
    private static readonly FeatureMatrix Two = new(
        ["s", "t"],
        ["a", "b"],
        new double[,]
        {
            { 1, 3 },
            { 7, 0 },
        }
    );

    [Fact]
    public void SelectionAndJoiningGoById()
    {
        FeatureMatrix joined = Two.SelectFeatures(["b"])
            .JoinFeatures(Two.SelectSamples(["t", "s"]).SelectFeatures(["a"]));
        Assert.Equal(["b", "a"], joined.FeatureIds);
        Assert.Equal([3, 1, 0, 7], joined.ToMatrix().ToRowMajorArray());
        Refused(() => Two.JoinFeatures(Two), "\"a\" is repeated");
        Refused(() => Two.JoinFeatures(Two.SelectSamples(["s"])), "\"t\"");
        Refused(() => Two.SelectFeatures(["A"]), "differ in case");
    }

    [Fact]
    public void LogarithmsAndTheCountFilter()
    {
        Assert.Equal([1, 2, 3, 0], Two.Log2().ToMatrix().ToRowMajorArray());
        Refused(() => Two.Log2(0), "sample \"t\", feature \"b\"");
        Assert.Equal(["a"], Two.FilterLowCounts(1, 1).FeatureIds);
        Assert.Equal(["a", "b"], Two.FilterLowCounts(3).FeatureIds);
    }

    [Fact]
    public void DataFramesOfAnyNumericTypeConvertAndANullIsMissing()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("id", [7, 8]),
            new ByteDataFrameColumn("a", [1, 2]),
            new DecimalDataFrameColumn("b", [0.1m, 4]),
            new SingleDataFrameColumn("c", [0.5f, 6]),
            new UInt64DataFrameColumn("d", [9, 0])
        );
        FeatureMatrix matrix = frame;
        Assert.Equal(
            [1, 0.1, 0.5, 9, 2, 4, 6, 0],
            FeatureMatrix.FromDataFrame(matrix.ToDataFrame()).ToMatrix().ToRowMajorArray()
        );
        frame[1, 1] = null;
        Refused(() => FeatureMatrix.FromDataFrame(frame), "sample \"8\", feature \"a\"", "missing");
        Refused(
            () =>
                FeatureMatrix.FromDataFrame(
                    new DataFrame(frame.Columns[0], new StringDataFrameColumn("x", ["1", "2"]))
                ),
            "\"x\"",
            "not numbers"
        );
    }

    [Fact]
    public void AModelTakesAndGivesDataFrames()
    {
        var model = new CorrAdjust(TwoGroups.Features.ToDataFrame(), TwoGroups.Collections, null, Quiet);
        DataFrame fit = model.Fit(TwoGroups.Counts.ToDataFrame(), TwoGroups.Samples.ToDataFrame(), Quick).ToDataFrame();
        Assert.Null(fit["PC"][0]);
        Assert.Equal(Fitted(TwoGroups).FitResult!.Trajectory[2].GetScores().All, fit["mean;mean;all"][2]);
        DataFrame scores = model
            .ComputeFeatureScores(TwoGroups.Counts, TwoGroups.Samples, "tumor")
            .Clean["Pathways"]
            .ToDataFrame();
        Assert.IsType<int>(scores["pairs_at_k"][0]);
        Assert.Null(scores["padj"][339]);
    }

    [Fact]
    public void LargeTablesAreAbridgedAndEscapedInNotebooks()
    {
        var html = new StringWriter();
        Assert.True(
            new NotebookDisplay().Format(
                new FeatureMatrix(
                    Small.Counts.SampleIds,
                    Small.Counts.FeatureIds.Select(id => "<b>" + id),
                    Small.Counts.ToMatrix()
                ),
                html
            )
        );
        Assert.Equal(21, html.ToString().Split("<tr>").Length - 1);
        Assert.Contains("&lt;b&gt;F00001", html.ToString());
        Assert.EndsWith("80 rows × 300 columns, abridged", Small.Counts.ToString());
    }
}
