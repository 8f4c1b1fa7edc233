using System.Globalization;

namespace CorrAdjustNet;

/// <summary>The dimensions on the second line of a GCT file.</summary>
/// <param name="Features">Rows of measurements.</param>
/// <param name="Samples">Columns of measurements.</param>
/// <param name="MetadataColumns">After the ids.</param>
/// <param name="MetadataRows">After the header.</param>
internal sealed record GctHeader(int Features, int Samples, int MetadataColumns, int MetadataRows)
{
    /// <summary>Null if the file is no GCT.</summary>
    public static GctHeader? Of(List<Row> head, string path)
    {
        if (head is not [{ Cells: ["#1.2" or "#1.3"] version }, var second, _, ..])
            return null;
        int[] sizes =
        [
            .. second
                .Cells.SelectMany(cell => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Select(ParseSize),
        ];
        bool isOld = version[0] == "#1.2";
        if (sizes.Contains(-1) || (sizes.Length != 2 && (isOld || sizes.Length != 4)))
        {
            throw new CorrAdjustException(
                $"{path}, line {second.Line}: a GCT {version[0][1..]} file gives its {(isOld ? 2 : 4)} dimensions here, "
                    + $"each at most {Limits.IdsPerAxis:N0}. Correct the line."
            );
        }
        return sizes.Length == 4
            ? new(sizes[0], sizes[1], sizes[2], sizes[3])
            : new(sizes[0], sizes[1], isOld ? 1 : 0, 0);
    }

    public void Check(string path, int features, int samples)
    {
        if (features == Features && samples == Samples)
            return;
        throw new CorrAdjustException(
            $"{path}: the GCT header announces {Features:N0} features and {Samples:N0} samples, "
                + $"but the file has {features:N0} and {samples:N0}. "
                + $"If it is cut off, copy it again; if it was edited, correct line 2."
        );
    }

    private static int ParseSize(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int size) && size <= Limits.IdsPerAxis
            ? size
            : -1;
}
