namespace CorrAdjustNet;

public abstract partial class ResultTable<TRow>
{
    /// <summary>
    /// Writes the table: tab-separated, or as the extension (.csv, .gz) asks. A missing value is an empty cell.
    /// </summary>
    public void Write(string path) => ToFileTable().Write(path);
}
