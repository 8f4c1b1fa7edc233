using System.Buffers.Binary;

namespace CorrAdjustNet;

/// <summary>
/// What surrounds a saved model or set of modules: a signature, the format version, the content's length, the content, and a
/// SHA-256 of all that.
/// </summary>
/// <param name="Signature">Twelve bytes.</param>
/// <param name="Version">The latest format.</param>
/// <param name="Kind">What the file is called in messages.</param>
/// <param name="Remedy">For a file that is something else.</param>
internal sealed record Envelope(byte[] Signature, int Version, string Kind, string Remedy)
{
    public const int HeaderLength = 24;

    private const int LengthAt = HeaderLength - sizeof(long);

    public static Envelope OfModel { get; } =
        new([.. "CORRADJUST\r\n"u8], ModelFile.Version, "model", $"Give the {ModelFile.UsualName} that a fit wrote.");

    public static Envelope OfModules { get; } =
        new(
            [.. "CORRMODULE\r\n"u8],
            1,
            "modules",
            $"Give the {ModuleSet.UsualName} of a run or of a network, or its folder."
        );

    public bool Holds(string path) =>
        new FileInfo(path) is { Exists: true, Length: > HeaderLength }
        && InputFile.Read(path, InputFile.Peek).AsSpan().StartsWith(Signature);

    public void Save(string path, int likelySize, Action<SectionWriter> write)
    {
        var content = new MemoryStream(likelySize);
        using (var header = new ModelWriter(content))
        {
            header.Write(Signature);
            header.Write(Version);
            header.Write(0L);
        }

        write(new SectionWriter(content));
        Span<byte> written = content.GetBuffer().AsSpan(0, (int)content.Length);
        BinaryPrimitives.WriteInt64LittleEndian(written[LengthAt..], written.Length - HeaderLength);
        byte[] checksum = Checksum.Of(written);
        OutputFile.Write(path, file =>
        {
            content.WriteTo(file);
            file.Write(checksum);
        });
    }

    /// <summary>Hands the format version and the content to a reader, and words whatever that finds wrong.</summary>
    public T Open<T>(string path, Func<int, ArraySegment<byte>, T> read)
    {
        var (version, content) = InputFile.Read(path, file => Unwrap(file, path));
        try
        {
            return read(version, content);
        }
        catch (NewerSectionException newer)
        {
            throw new CorrAdjustException(
                $"{path} has a section {Wording.Quote(newer.Message)} from a newer release. Update CorrAdjust."
            );
        }
        catch (InvalidDataException error)
        {
            throw Altered(path, error.Message, error);
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentException or CorrAdjustException)
        {
            throw Altered(path, "its content is not valid", error);
        }
    }

    /// <summary>Checks the envelope, and returns what is in it.</summary>
    private (int Version, ArraySegment<byte> Content) Unwrap(Stream file, string path)
    {
        byte[] header = new byte[HeaderLength];
        int read = file.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        bool isOurs = read > 0 && Signature.AsSpan().StartsWith(header.AsSpan(0, Math.Min(read, Signature.Length)));
        if (!isOurs)
        {
            throw new CorrAdjustException($"{path} is not a CorrAdjust {Kind} file. {Remedy}");
        }

        int version = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(Signature.Length));
        if (version > Version)
        {
            throw new CorrAdjustException(
                $"{path} has {Kind} format {version}, from a newer release; "
                    + $"this one reads up to format {Version}. Update CorrAdjust."
            );
        }

        long stated = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(LengthAt));
        long end = file.Length - Checksum.Length;
        if (read < HeaderLength || stated > end - HeaderLength)
        {
            throw new CorrAdjustException(
                $"{path} is cut off: it has only {file.Length:N0} bytes. Copy it again, or fit again."
            );
        }
        if (version < 1 || stated != end - HeaderLength || end > Array.MaxLength)
            throw Altered(path, "its header does not match its size");

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)end);
        byte[] checksum = new byte[Checksum.Length];
        file.Position = 0;
        file.ReadExactly(bytes);
        file.ReadExactly(checksum);
        if (!checksum.AsSpan().SequenceEqual(Checksum.Of(bytes)))
            throw Altered(path, "its checksum does not match");
        return (version, new ArraySegment<byte>(bytes, HeaderLength, (int)stated));
    }

    private static CorrAdjustException Altered(string path, string why, Exception? cause = null) =>
        new($"{path} has been altered or damaged: {why}. Copy it again, or fit again.", cause);
}
