using System.Buffers.Binary;

namespace CorrAdjustNet;

/// <summary>
/// One part of a model file, and the latest version of its layout. A released layout is read for ever.
/// </summary>
internal sealed record Section(string Name, int Version);

/// <summary>A file with a section, or a version of one, that this release does not know.</summary>
internal sealed class NewerSectionException(string name) : Exception(name);

/// <summary>Writes each section as its name, its version, its length in bytes, and its content.</summary>
internal sealed class SectionWriter(MemoryStream stream)
{
    public void Add(Section section, Action<ModelWriter> write)
    {
        using var file = new ModelWriter(stream);
        file.Text(section.Name);
        file.Write(section.Version);
        file.Write(0);
        int start = (int)stream.Position;
        write(file);
        BinaryPrimitives.WriteInt32LittleEndian(
            stream.GetBuffer().AsSpan(start - sizeof(int)),
            (int)stream.Position - start
        );
    }

    /// <summary>Writes no section for a null.</summary>
    public void AddOptional<T>(Section section, T? item, Action<ModelWriter, T> write)
        where T : class
    {
        if (item is not null)
            Add(section, file => write(file, item));
    }
}

/// <summary>
/// Finds the sections that <see cref="SectionWriter"/> wrote, in any order. Each must be read to its end.
/// </summary>
internal sealed class SectionReader
{
    private readonly Dictionary<string, (int Version, ArraySegment<byte> Content)> unread = [];

    public SectionReader(ArraySegment<byte> content)
    {
        using var file = new ModelReader(content, version: 0);
        while (!file.IsAtEnd)
        {
            string name = file.Text();
            int version = file.ReadInt32();
            ModelReader.Require(version >= 1, "a section has no version");
            ModelReader.Require(unread.TryAdd(name, (version, file.Skip())), "a section is repeated");
        }
    }

    public T Required<T>(Section section, Func<ModelReader, T> read)
        where T : class =>
        Optional(section, read) ?? throw new InvalidDataException($"its section \"{section.Name}\" is missing");

    public T? Optional<T>(Section section, Func<ModelReader, T> read)
        where T : class
    {
        if (!unread.Remove(section.Name, out var found))
            return null;
        if (found.Version > section.Version)
            throw new NewerSectionException(section.Name);
        using var file = new ModelReader(found.Content, found.Version);
        T result = read(file);
        ModelReader.Require(file.IsAtEnd, "bytes are left over");
        return result;
    }

    /// <summary>A model opens whole or not at all, so no section may be passed over.</summary>
    public void RequireAllRead()
    {
        if (unread.Count > 0)
            throw new NewerSectionException(unread.Keys.First());
    }
}
