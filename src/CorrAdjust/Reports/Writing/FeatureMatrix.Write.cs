namespace CorrAdjustNet;

public sealed partial class FeatureMatrix
{
    /// <summary>
    /// Writes samples in rows, at full precision: tab-separated, or as the extension (.csv, .gz, .bin) asks.
    /// </summary>
    public void Write(string path, CancellationToken cancellationToken = default) =>
        MatrixFile.Write(this, path, new Execution { Cancellation = cancellationToken });
}
