namespace CorrAdjustNet;

/// <summary>Gets a value that is not 0.</summary>
internal delegate void EntryVisitor(int cell, int feature, double value);

/// <summary>A matrix that is too large to hold, and whose values can be visited once.</summary>
/// <param name="Cells">With their labels, if the file has any.</param>
/// <param name="Features">With their descriptions.</param>
/// <param name="Visit">Goes through the values, in any order.</param>
internal sealed record CellMatrix(TableSide Cells, TableSide Features, Action<EntryVisitor> Visit)
{
    private const int FewestCells = 500;
    private const double MostShareDetected = 0.3;

    public static bool IsMostlyZeros(long entries, long cells, long features) =>
        entries < MostShareDetected * cells * features;

    public static CorrAdjustException NeedsSums(string path) =>
        new(
            $"{path} holds single cells, and correcting those does harm. Add them up by donor or sample ({Option("SumBy")})."
        );

    /// <summary>A bulk study has neither so many samples nor so many zeros.</summary>
    public static void RefuseSingleCells(string path, long entries, long cells, long features)
    {
        if (cells >= FewestCells && features >= FewestCells && IsMostlyZeros(entries, cells, features))
        {
            double percentZero = 100.0 - 100.0 * entries / cells / features;
            throw new CorrAdjustException(
                $"{path} looks like single cells: {percentZero:0}% of its {cells:N0} × {features:N0} values are 0. "
                    + $"Correcting single cells does harm. Add them up by donor or sample ({Option("SumBy")}). "
                    + $"If these are whole samples, as of a microbiome, say so ({Option("Bulk")})."
            );
        }
    }

    public static CellMatrix Of(NumericTable table, bool cellsInRows) =>
        new(cellsInRows ? table.Rows : table.Columns, cellsInRows ? table.Columns : table.Rows, visit =>
        {
            foreach (var (row, values) in table.Values.Index())
            {
                for (int column = 0; column < values.Length; column++)
                {
                    if (values[column] != 0)
                        visit(cellsInRows ? row : column, cellsInRows ? column : row, values[column]);
                }
            }
        });
}
