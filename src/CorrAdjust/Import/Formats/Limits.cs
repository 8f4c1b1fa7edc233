namespace CorrAdjustNet;

/// <summary>
/// Bounds far above real use, so that a wrong or hostile file is refused quickly. docs/inputs.md lists
/// them.
/// </summary>
internal static class Limits
{
    public const int IdsPerAxis = 1_000_000;
    public const long Values = 2_000_000_000;
    public const int LineLength = 20_000_000;
    public const int NameLength = 32_000;
    public const long DecompressedBytes = 32L << 30;
    public const int JsonBytes = 16 << 20;
    public const int SetMembers = 200_000_000;

    // A sparse matrix of counts takes a hundredth of its dense size, or less.
    private const int MostGrowthToDense = 5000;

    public static string TooLarge =>
        Invariant(
            $"the table passes the limit of {IdsPerAxis:N0} rows or {Values:N0} values. "
                + $"Keep fewer features or samples."
        );

    public static bool IsTooLarge(long rows, long columns) =>
        rows > IdsPerAxis || columns > IdsPerAxis || rows * columns > Values;

    /// <summary>The values are held as rows and as the matrix, and a binary format decodes them first.</summary>
    public static long BytesToRead(long rows, long columns, bool isBinary)
    {
        const int BytesPerId = 500;
        const long Decoder = 40 << 20;
        long values = rows * columns * sizeof(double);
        return (isBinary ? 3 * values + Decoder : 2 * values) + (rows + columns) * BytesPerId;
    }

    public static void CheckBudget(
        string path,
        long rows,
        long columns,
        bool isBinary,
        ReadOptions options,
        Execution execution
    )
    {
        long needed = BytesToRead(rows, columns, isBinary);
        if (!MemoryBudget.Allows(execution, needed))
        {
            throw Refusal(path, rows, columns, needed, options, execution);
        }
    }

    public static CorrAdjustException Refusal(
        string path,
        long rows,
        long columns,
        long needed,
        ReadOptions options,
        Execution execution
    )
    {
        var size = new StudySize((int)Math.Min(rows, columns), (int)Math.Max(rows, columns));
        string job = Invariant($"Reading {path}, with {rows:N0} × {columns:N0} values,");
        return Refusal(job, size, needed, options, execution);
    }

    /// <summary>Names a budget that is enough for the reading, and for the work that follows on a study of this size.</summary>
    public static CorrAdjustException Refusal(
        string job,
        StudySize size,
        long needed,
        ReadOptions options,
        Execution execution
    ) =>
        MemoryBudget.Refusal(
            execution with
            {
                EnoughMemory = () => options.MemoryOfJob?.Invoke(size) ?? 0,
            },
            job,
            needed
        );

    /// <summary>For a binary format, which announces its size before it has shown any values.</summary>
    public static void CheckMatrix(string path, long rows, long columns, long fileBytes, long decompressedBytes)
    {
        if (IsTooLarge(rows, columns))
            throw new CorrAdjustException($"{path}: {TooLarge}");
        long denseBytes = rows * columns * sizeof(double);
        if (
            IsCompressionBomb(fileBytes, decompressedBytes)
            || denseBytes > Math.Max(256 << 20, MostGrowthToDense * fileBytes)
        )
        {
            throw new CorrAdjustException(
                $"{path} expands beyond the limit for a file of its size. "
                    + $"Check that it is the right file, or save it as text."
            );
        }
    }

    /// <summary>Real tables shrink some 3 to 50 times.</summary>
    public static bool IsCompressionBomb(long compressed, long decompressed) =>
        decompressed > DecompressedBytes || (decompressed > 256 << 20 && decompressed > 200 * compressed);
}
