namespace CorrAdjustNet;

/// <summary>
/// Bounds far above real use, so that a wrong or hostile file is refused quickly. docs/inputs-and-outputs.md lists
/// them.
/// </summary>
internal static class Limits
{
    public const int IdsPerAxis = 1_000_000;
    public const long Values = 2_000_000_000;
    public const int LineBytes = 64 << 20;
    public const int NameBytes = 32 << 10;
    public const long DecompressedBytes = 32L << 30;
    public const int JsonBytes = 16 << 20;
    public const int SetMembers = 200_000_000;

    /// <summary>Real tables shrink some 3 to 50 times.</summary>
    public static bool IsCompressionBomb(long compressed, long decompressed) =>
        decompressed > DecompressedBytes || (decompressed > 256 << 20 && decompressed > 200 * compressed);
}
