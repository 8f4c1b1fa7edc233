using System.Runtime.InteropServices;
using System.Text;

namespace CorrAdjustNet;

/// <summary>The model file's primitives: little-endian numbers, and lists that start with their length.</summary>
internal sealed class ModelWriter(Stream stream) : BinaryWriter(stream, Encoding.UTF8, leaveOpen: true)
{
    public void Text(string text) => Numbers<byte>(Encoding.UTF8.GetBytes(text));

    public void Texts(IEnumerable<string> texts) => List([.. texts], Text);

    public void Numbers<T>(ReadOnlySpan<T> numbers)
        where T : unmanaged
    {
        Write(numbers.Length);
        Write(MemoryMarshal.AsBytes(numbers));
    }

    public void List<T>(IReadOnlyList<T> items, Action<T> write)
    {
        Write(items.Count);
        foreach (T item in items)
            write(item);
    }

    public void Optional<T>(T? item, Action<T> write)
        where T : class
    {
        Write(item is not null);
        if (item is not null)
            write(item);
    }
}

/// <summary>Reads what <see cref="ModelWriter"/> writes. No length is believed beyond the bytes that remain.</summary>
internal sealed class ModelReader(ArraySegment<byte> content, int version)
    : BinaryReader(new MemoryStream(content.Array!, content.Offset, content.Count), Encoding.UTF8)
{
    /// <summary>Of the layout being read.</summary>
    public int Version => version;

    public bool IsAtEnd => BaseStream.Position == content.Count;

    public static void Require(bool holds, string what)
    {
        if (!holds)
            throw new InvalidDataException(what);
    }

    public string Text() => Encoding.UTF8.GetString(Numbers<byte>());

    public string[] Texts() => List(Text);

    public T[] Numbers<T>(long? expected = null)
        where T : unmanaged
    {
        var numbers = new T[Length(System.Runtime.CompilerServices.Unsafe.SizeOf<T>())];
        Require(expected is null || numbers.Length == expected, "an array has the wrong length");
        BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    public double[] Finite(long? expected = null)
    {
        double[] numbers = Numbers<double>(expected);
        Require(Array.TrueForAll(numbers, double.IsFinite), "a number is not finite");
        return numbers;
    }

    public Columns Matrix(int rows, int columns) => new(rows, columns, Finite((long)rows * columns));

    /// <summary>A positive number, for which 0 stands for none.</summary>
    public int? CountOrNull() => ReadInt32() is not 0 and int count ? count : null;

    /// <summary>Passes over bytes that start with their length, and returns them.</summary>
    public ArraySegment<byte> Skip()
    {
        int length = Length(1);
        ArraySegment<byte> skipped = content.Slice((int)BaseStream.Position, length);
        BaseStream.Position += length;
        return skipped;
    }

    public T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, Length(4)).Select(_ => read())];

    public T? Optional<T>(Func<T> read)
        where T : class => ReadBoolean() ? read() : null;

    public int Index(int bound)
    {
        int index = ReadInt32();
        Require(index >= 0 && index < bound, "an index is out of range");
        return index;
    }

    private int Length(int leastBytesEach)
    {
        int length = ReadInt32();
        Require(
            length >= 0 && (long)length * leastBytesEach <= content.Count - BaseStream.Position,
            "a length exceeds the file"
        );
        return length;
    }
}
