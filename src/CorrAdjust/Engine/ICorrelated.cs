namespace CorrAdjustNet;

/// <summary>Features as vectors of unit length, whose products are their correlations.</summary>
internal interface ICorrelated
{
    /// <summary>The length of each vector.</summary>
    int Depth { get; }

    /// <summary>Writes a feature's vector; NaN if its correlations are undefined. Any thread may call it.</summary>
    void Standardize(int feature, Span<double> column);
}
