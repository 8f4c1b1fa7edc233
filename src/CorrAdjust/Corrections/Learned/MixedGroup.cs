namespace CorrAdjustNet;

/// <summary>A shrunk group with its leading directions mixed, as a search scores it.</summary>
internal sealed record MixedGroup(ShrunkGroup Shrunk, Columns Mix) : ICorrelated
{
    public int Depth => Shrunk.Depth;

    public void Standardize(int feature, Span<double> column)
    {
        Shrunk.Standardize(feature, column);
        Span<double> mixed = stackalloc double[Mix.Rows];
        for (int k = 0; k < Mix.Count; k++)
            Vectors.AddScaled(mixed, column[k], Mix[k]);
        mixed.CopyTo(column);
        Vectors.Scale(column, 1 / Math.Sqrt(Vectors.SumOfSquares(column)));
    }
}
