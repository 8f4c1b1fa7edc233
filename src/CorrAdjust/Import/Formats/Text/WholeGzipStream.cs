using ICSharpCode.SharpZipLib.GZip;

namespace CorrAdjustNet;

/// <summary>
/// SharpZipLib takes a bad header after the first member for the end of the file, and the rest is lost. This refuses any bytes
/// that it leaves unread, but for padding with zeros.
/// </summary>
internal sealed class WholeGzipStream(Stream file) : GZipInputStream(file, 1 << 16)
{
    private readonly Stream source = file;
    private bool hasEnded;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = hasEnded ? 0 : base.Read(buffer, offset, count);
        if (read == 0 && count > 0 && !hasEnded)
        {
            hasEnded = true;
            RequireOnlyPadding();
        }

        return read;
    }

    private void RequireOnlyPadding()
    {
        // At a true end, the last attempt to fill the buffer got nothing. Otherwise the byte before is what it gave up on.
        if (inputBuffer.RawLength == 0)
            return;
        source.Position -= inputBuffer.Available + 1;
        byte[] rest = new byte[1 << 16];
        while (source.Read(rest) is > 0 and int read)
        {
            if (rest.AsSpan(0, read).ContainsAnyExcept((byte)0))
                throw new GZipException("Bytes follow the last member.");
        }
    }
}
