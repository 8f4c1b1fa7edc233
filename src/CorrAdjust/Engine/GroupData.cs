namespace CorrAdjustNet;

/// <summary>One group's rows of a matrix, ready to be correlated.</summary>
/// <param name="Data">All samples × features.</param>
/// <param name="Rows">The group's samples.</param>
/// <param name="Undefined">The features that have no correlations here.</param>
/// <param name="SampleSize">What p-values rest on: the rows, less the degrees of freedom spent.</param>
internal sealed record GroupData(Columns Data, int[] Rows, bool[] Undefined, int SampleSize)
{
    public void Standardize(int feature, Span<double> column) =>
        Vectors.Scale(
            column,
            1 / Math.Sqrt(Data.GatherCentred(feature, Rows, column)) * (Undefined[feature] ? double.NaN : 1)
        );
}
