using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace CorrAdjustNet;

/// <summary>
/// One line cut into cells, without their quotes or the spaces around them. A space separator means any run of blanks.
/// </summary>
internal sealed class Row(byte separator)
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private byte[] bytes = new byte[256];
    private int[] ends = new int[64];

    // 1 if the bytes still have their separators.
    private int gap;

    public byte Separator => separator;

    public int Count { get; private set; }

    /// <summary>The count without trailing empty cells.</summary>
    public int Used { get; private set; }

    public int NonEmpty => Enumerable.Range(0, Used).Count(cell => !this[cell].IsEmpty);

    /// <summary>Whether a cell opened a quote that the line does not close. The quote is then kept as text.</summary>
    public bool HasOpenQuote { get; private set; }

    public ReadOnlySpan<byte> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell < Count ? bytes.AsSpan(ends[cell], ends[cell + 1] - ends[cell] - gap) : [];
    }

    /// <summary>Text that is not valid UTF-8 is taken as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Windows1252).GetString(text);

    public string Text(int cell) => CellText.Unescape(Decode(this[cell]));

    public string[] Texts(int first, int count) => [.. Enumerable.Range(first, count).Select(Text)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Row Split(ReadOnlySpan<byte> line)
    {
        if (bytes.Length < line.Length + Vector128<byte>.Count)
            bytes = new byte[line.Length + line.Length / 2 + Vector128<byte>.Count];
        HasOpenQuote = false;
        return separator != ' ' && line.Length < 1 << 20 && TrySplitPlain(line) ? this : SplitAny(line);
    }

    /// <summary>
    /// Most lines have no quotes and nothing to trim, so their separators can be found a vector at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySplitPlain(ReadOnlySpan<byte> line)
    {
        line.CopyTo(bytes);
        Vector128.Create((byte)'0').CopyTo(bytes, line.Length);
        bytes[line.Length] = separator;
        if (ends.Length < line.Length + 2)
            ends = new int[line.Length + line.Length / 2 + 2];
        int count = 0;
        for (int at = 0; at <= line.Length; at += Vector128<byte>.Count)
        {
            // As signed bytes, blanks, control characters and all beyond ASCII are at most a space.
            Vector128<sbyte> block = Vector128.Create(bytes, at).AsSByte();
            Vector128<sbyte> separators = Vector128.Equals(block, Vector128.Create((sbyte)separator));
            if (
                (
                    (
                        Vector128.LessThanOrEqual(block, Vector128.Create((sbyte)' '))
                        | Vector128.Equals(block, Vector128.Create((sbyte)'"'))
                    ) & ~separators
                ) != default
            )
            {
                return false;
            }
            for (uint found = separators.ExtractMostSignificantBits(); found != 0; found &= found - 1)
                ends[++count] = at + BitOperations.TrailingZeroCount(found) + 1;
        }

        gap = 1;
        for (Count = Used = count; Used > 0 && this[Used - 1].IsEmpty; )
            Used--;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Row SplitAny(ReadOnlySpan<byte> line)
    {
        byte[] target = bytes;
        byte mark = separator;
        byte alternative = separator == ' ' ? (byte)'\t' : separator;
        int count = 0;
        int used = 0;
        int written = 0;
        if (mark == ' ')
            line = line.Trim(" \t"u8);
        for (int at = 0; at <= line.Length && count <= Limits.IdsPerAxis + 1000; at++)
        {
            int first = written;
            while (at < line.Length && (line[at] == ' ' || (line[at] == '\t' && mark != '\t')))
                at++;
            if (at >= line.Length || line[at] != '"' || !TryUnquote(line, ref at, ref written))
            {
                for (byte c; at < line.Length && (c = line[at]) != mark && c != alternative; at++)
                    target[written++] = c;
                if (written > first && (target[written - 1] is <= (byte)' ' or >= 0x80 || target[first] >= 0x80))
                    written = Trim(first, written);
            }

            if (++count == ends.Length)
                Array.Resize(ref ends, 2 * count);
            ends[count] = written;
            if (written > first)
                used = count;
        }

        Count = count;
        Used = used;
        gap = 0;
        return this;
    }

    /// <summary>Spreadsheets and web pages leave no-break and zero-width spaces around cells.</summary>
    private int Trim(int first, int end)
    {
        ReadOnlySpan<byte> cell = bytes.AsSpan(first, end - first);
        for (int before = -1; before != cell.Length; )
        {
            before = cell.Length;
            cell = Strip(Strip(cell.Trim(" \t\u001A"u8), "\u00A0"u8), "\u200B"u8);
            if (!Utf8.IsValid(cell))
                cell = cell.Trim((byte)0xA0);
        }

        cell.CopyTo(bytes.AsSpan(first));
        return first + cell.Length;

        static ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> text, ReadOnlySpan<byte> space) =>
            text.StartsWith(space) ? text[space.Length..]
            : text.EndsWith(space) ? text[..^space.Length]
            : text;
    }

    /// <summary>
    /// A quote inside is doubled, or follows a backslash as R writes it. False if the cell is not wholly quoted.
    /// </summary>
    private bool TryUnquote(ReadOnlySpan<byte> line, ref int at, ref int written) =>
        TryUnquote(line, ref at, ref written, (byte)'"')
        || (!HasOpenQuote && TryUnquote(line, ref at, ref written, (byte)'\\'));

    private bool TryUnquote(ReadOnlySpan<byte> line, ref int at, ref int written, byte escape)
    {
        int end = written;
        for (int i = at + 1; i < line.Length; i++)
        {
            if (line[i] == escape && i + 1 < line.Length && line[i + 1] == '"')
            {
                i++;
            }
            else if (line[i] == '"')
            {
                for (i++; i < line.Length && line[i] == ' ' && separator != ' '; )
                    i++;
                if (i < line.Length && line[i] != separator && !(separator == ' ' && line[i] == '\t'))
                    return false;
                at = i;
                written = end;
                return true;
            }

            bytes[end++] = line[i];
        }

        HasOpenQuote |= escape == '"';
        return false;
    }
}
