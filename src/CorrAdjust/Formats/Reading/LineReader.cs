using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Reads lines as bytes, whichever way they end, and can look at the first ones twice.</summary>
internal sealed class LineReader(Stream stream, string path)
{
    private byte[] buffer = new byte[1 << 18];
    private int start;
    private int end;
    private int next;
    private int filled;
    private int marked = -1;
    private int markedNumber;
    private bool exhausted;

    public string Path => path;

    /// <summary>Of the current line, from 1.</summary>
    public int Number { get; private set; }

    public ReadOnlySpan<byte> Line => buffer.AsSpan(start, end - start);

    public int BytesSinceMark => next - marked;

    public void Mark()
    {
        marked = next;
        markedNumber = Number;
    }

    public void Rewind()
    {
        next = marked;
        Number = markedNumber;
        marked = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (true)
        {
            int length = buffer.AsSpan(next, filled - next).IndexOfAny((byte)'\n', (byte)'\r');
            if (!exhausted && (length < 0 || next + length == filled - 1))
            {
                Fill();
                continue;
            }

            if (next == filled)
                return false;
            start = next;
            end = length < 0 ? filled : next + length;
            bool endsInCrLf = buffer.AsSpan(end, filled - end).StartsWith("\r\n"u8);
            next = Math.Min(filled, end + (endsInCrLf ? 2 : 1));
            Number++;
            while (Line.StartsWith("\uFEFF"u8))
                start += 3;
            if (Line.Contains((byte)0))
            {
                throw Error(
                    $"the line holds a NUL byte, so the file is damaged or is not text. Save it again as text."
                );
            }
            return true;
        }
    }

    public CorrAdjustException Error(Message problem) => new($"{path}, line {Number}: {Invariant(problem)}");

    private void Fill()
    {
        if (filled - next > Limits.LineBytes)
        {
            throw new CorrAdjustException(
                $"{path}, line {Number + 1}: the line is longer than the limit of "
                    + $"{Wording.Bytes(Limits.LineBytes)}. Check that this is a table with line ends."
            );
        }
        int keep = marked >= 0 ? marked : next;
        byte[] target = filled - keep > buffer.Length / 2 ? new byte[2 * buffer.Length] : buffer;
        buffer.AsSpan(keep, filled - keep).CopyTo(target);
        buffer = target;
        filled = filled - keep;
        next = next - keep;
        marked = marked >= 0 ? 0 : -1;
        int room = buffer.Length - filled;
        int read = stream.ReadAtLeast(buffer.AsSpan(filled), room, throwOnEndOfStream: false);
        filled += read;
        exhausted = read < room;
    }
}
