namespace CorrAdjustNet;

/// <summary>The values of cells are streamed, but their annotation and their sums are held, and count against the budget.</summary>
internal sealed class CellBudget(string path, ReadOptions options, Execution execution)
{
    // The id, and the lookups that match it to the annotation.
    private const int BytesPerCell = 500;
    private const int BytesPerLabel = 80;
    private const int UsualMostSums = 500;

    /// <summary>Before the labels are read. Only they tell how many sums there are, so a refusal allows for a large study.</summary>
    public void CheckLabels(long cells, int columns, int features)
    {
        if (!MemoryBudget.Allows(execution, Bytes(cells, columns, features, sums: 0)))
            throw Refusal(cells, columns, features, Math.Min(cells, UsualMostSums));
    }

    public void CheckSums(CellMatrix matrix, int sums)
    {
        var (cells, columns, features) = (matrix.Cells.Count, matrix.Cells.Descriptions.Length, matrix.Features.Count);
        if (!MemoryBudget.Allows(execution, Bytes(cells, columns, features, sums)))
            throw Refusal(cells, columns, features, sums);
    }

    private static long Bytes(long cells, int columns, int features, long sums) =>
        cells * (BytesPerCell + columns * BytesPerLabel) + Limits.BytesToRead(sums, features, isBinary: true);

    private CorrAdjustException Refusal(long cells, int columns, int features, long sums) =>
        Limits.Refusal(
            Invariant($"Adding up the {cells:N0} cells or lanes of {path}"),
            new StudySize((int)sums, features),
            Bytes(cells, columns, features, sums),
            options,
            execution
        );
}
