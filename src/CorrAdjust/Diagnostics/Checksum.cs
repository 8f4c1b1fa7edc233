using Org.BouncyCastle.Crypto.Digests;

namespace CorrAdjustNet;

/// <summary>SHA-256 in managed code. That of .NET needs OpenSSL, which not every Linux has.</summary>
internal sealed class Checksum
{
    public const int Length = 32;

    private readonly Sha256Digest digest = new();

    public static byte[] Of(ReadOnlySpan<byte> bytes)
    {
        var checksum = new Checksum();
        checksum.Add(bytes);
        return checksum.Finish();
    }

    public static byte[] OfStream(Stream stream)
    {
        var checksum = new Checksum();
        byte[] block = new byte[1 << 16];
        while (stream.Read(block) is > 0 and int read)
            checksum.Add(block.AsSpan(0, read));
        return checksum.Finish();
    }

    public void Add(ReadOnlySpan<byte> bytes) => digest.BlockUpdate(bytes);

    public byte[] Finish()
    {
        byte[] hash = new byte[Length];
        digest.DoFinal(hash);
        return hash;
    }
}
