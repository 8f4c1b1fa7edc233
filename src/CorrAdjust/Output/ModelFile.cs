using System.Buffers.Binary;
using System.Security.Cryptography;

namespace CorrAdjustNet;

/// <summary>
/// The envelope of a model file: a signature, the format version, the content's length, the content, and a SHA-256 of
/// all that.
/// </summary>
internal static class ModelFile
{
    public const int Version = 1;
    public const int HeaderLength = 24;

    private static ReadOnlySpan<byte> Signature => "CORRADJUST\r\n"u8;

    public static void Save(string path, ModelSetup setup, FittedModel model)
    {
        var content = new MemoryStream(
            (int)
                Math.Min(
                    1 << 30,
                    8L * model.Pca.Pca.Loadings.Values.Length
                        + 4L * setup.Collections.Sum(collection => (long)collection.Sets.Members.Length)
                        + 200L * model.Features.Count
                )
        );
        using (var writer = new ModelWriter(content))
        {
            writer.Write(Signature);
            writer.Write(Version);
            writer.Write(0L);
            ModelContent.Write(writer, setup, model);
        }

        BinaryPrimitives.WriteInt64LittleEndian(
            content.GetBuffer().AsSpan(HeaderLength - 8),
            content.Length - HeaderLength
        );
        OutputFile.Write(path, file =>
        {
            content.WriteTo(file);
            file.Write(SHA256.HashData(content.GetBuffer().AsSpan(0, (int)content.Length)));
        });
    }

    public static bool IsModel(string path) =>
        new FileInfo(path) is { Exists: true, Length: > HeaderLength } && InputFile.Guard(path, () =>
        {
            using Stream file = InputFile.OpenSeekable(path);
            return InputFile.Peek(file).AsSpan().StartsWith(Signature);
        });

    public static (ModelSetup Setup, FittedModel Model) Load(string path) => InputFile.Guard(path, () =>
        {
            using Stream file = InputFile.OpenSeekable(path);
            byte[] header = new byte[HeaderLength];
            int read = file.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
            if (read == 0 || !Signature.StartsWith(header.AsSpan(0, Math.Min(read, Signature.Length))))
            {
                throw new CorrAdjustException(
                    $"{path} is not a CorrAdjust model file. Give the model.corradjust that a fit wrote."
                );
            }
            int version = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(Signature.Length));
            if (version > Version)
            {
                throw new CorrAdjustException(
                    $"{path} has model format {version}, from a newer release; "
                        + $"this one reads up to format {Version}. Update CorrAdjust."
                );
            }
            long stated = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(HeaderLength - 8));
            long end = file.Length - SHA256.HashSizeInBytes;
            if (read < HeaderLength || stated > end - HeaderLength)
            {
                throw new CorrAdjustException(
                    $"{path} is cut off: it has only {file.Length:N0} bytes. Copy it again, or fit again."
                );
            }
            if (version < 1 || stated != end - HeaderLength || end > Array.MaxLength)
                throw Altered("its header does not match its size", null);

            byte[] content = GC.AllocateUninitializedArray<byte>((int)end);
            byte[] checksum = new byte[SHA256.HashSizeInBytes];
            file.Position = 0;
            file.ReadExactly(content);
            file.ReadExactly(checksum);
            if (!checksum.AsSpan().SequenceEqual(SHA256.HashData(content)))
                throw Altered("its checksum does not match", null);
            try
            {
                using var reader = new ModelReader(new MemoryStream(content) { Position = HeaderLength }, end);
                var result = ModelContent.Read(reader, new Origin("the model", [Path.GetFullPath(path)]));
                ModelReader.Require(reader.BaseStream.Position == end, "bytes are left over");
                return result;
            }
            catch (Exception error)
                when (error is InvalidDataException or EndOfStreamException or ArgumentException or CorrAdjustException)
            {
                throw Altered(error is InvalidDataException ? error.Message : "its content is not valid", error);
            }

            CorrAdjustException Altered(string why, Exception? cause) =>
                new($"{path} has been altered or damaged: {why}. Copy it again, or fit again.", cause);
        });
}
