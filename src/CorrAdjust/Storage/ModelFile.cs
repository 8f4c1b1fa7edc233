using System.Buffers.Binary;
using System.Security.Cryptography;

namespace CorrAdjustNet;

/// <summary>What a model file holds. Fit is null unless it describes the model's correction.</summary>
internal sealed record SavedModel(ModelSetup Setup, FittedModel Model, FitResult? Fit);

/// <summary>
/// The envelope of a model file: a signature, the format version, the content's length, the content, and a SHA-256 of
/// all that.
/// </summary>
internal static class ModelFile
{
    public const string UsualName = "model.corradjust";
    public const int Version = 2;
    public const int HeaderLength = 24;
    private const int LengthAt = HeaderLength - sizeof(long);

    private static ReadOnlySpan<byte> Signature => "CORRADJUST\r\n"u8;

    public static void Save(string path, SavedModel saved)
    {
        var content = new MemoryStream(LikelySize(saved));
        using (var header = new ModelWriter(content))
        {
            header.Write(Signature);
            header.Write(Version);
            header.Write(0L);
        }

        var sections = new SectionWriter(content);
        ModelSections.Write(sections, saved.Setup, saved.Model);
        if (saved.Fit is not null)
            FitSections.Write(sections, saved.Fit);

        Span<byte> written = content.GetBuffer().AsSpan(0, (int)content.Length);
        BinaryPrimitives.WriteInt64LittleEndian(written[LengthAt..], written.Length - HeaderLength);
        byte[] checksum = SHA256.HashData(written);
        OutputFile.Write(path, file =>
        {
            content.WriteTo(file);
            file.Write(checksum);
        });
    }

    /// <summary>
    /// The inputs that saving a model must not replace. A model that was loaded may be replaced by its successor.
    /// </summary>
    public static string[] Protected(IEnumerable<string> inputs) => [.. inputs.Where(path => !IsModel(path))];

    public static SavedModel Load(string path)
    {
        var (version, content) = InputFile.Read(path, file => Unwrap(file, path));
        var origin = new Origin("the model", [Path.GetFullPath(path)]);
        try
        {
            SavedModel saved = version == 1 ? ModelFormat1.Read(content, origin) : ReadSections(content, origin);
            saved.Setup.Options.CheckTogether();
            return saved;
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

    private static bool IsModel(string path)
    {
        return new FileInfo(path) is { Exists: true, Length: > HeaderLength }
            && InputFile.Read(path, InputFile.Peek).AsSpan().StartsWith(Signature);
    }

    private static int LikelySize(SavedModel saved)
    {
        long loadings = 8L * saved.Model.Pca.Pca.Loadings.Values.Length;
        long sets = 4L * saved.Setup.Collections.Sum(collection => (long)collection.Sets.Members.Length);
        return (int)Math.Min(1 << 30, loadings + sets + 200L * saved.Model.Features.Count);
    }

    private static SavedModel ReadSections(ArraySegment<byte> content, Origin origin)
    {
        var sections = new SectionReader(content);
        var (setup, model) = ModelSections.Read(sections, origin);

        // A fit without a correction that we know has one from a newer release.
        FitResult? fit = model.Correction is null ? null : FitSections.Read(sections, setup, model);
        sections.RequireAllRead();
        return new SavedModel(setup, model, fit);
    }

    /// <summary>Checks the envelope, and returns what is in it.</summary>
    private static (int Version, ArraySegment<byte> Content) Unwrap(Stream file, string path)
    {
        byte[] header = new byte[HeaderLength];
        int read = file.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        bool isOurs = read > 0 && Signature.StartsWith(header.AsSpan(0, Math.Min(read, Signature.Length)));
        if (!isOurs)
        {
            throw new CorrAdjustException(
                $"{path} is not a CorrAdjust model file. Give the {UsualName} that a fit wrote."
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

        long stated = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(LengthAt));
        long end = file.Length - SHA256.HashSizeInBytes;
        if (read < HeaderLength || stated > end - HeaderLength)
        {
            throw new CorrAdjustException(
                $"{path} is cut off: it has only {file.Length:N0} bytes. Copy it again, or fit again."
            );
        }
        if (version < 1 || stated != end - HeaderLength || end > Array.MaxLength)
            throw Altered(path, "its header does not match its size");

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)end);
        byte[] checksum = new byte[SHA256.HashSizeInBytes];
        file.Position = 0;
        file.ReadExactly(bytes);
        file.ReadExactly(checksum);
        if (!checksum.AsSpan().SequenceEqual(SHA256.HashData(bytes)))
            throw Altered(path, "its checksum does not match");
        return (version, new ArraySegment<byte>(bytes, HeaderLength, (int)stated));
    }

    private static CorrAdjustException Altered(string path, string why, Exception? cause = null) =>
        new($"{path} has been altered or damaged: {why}. Copy it again, or fit again.", cause);
}
