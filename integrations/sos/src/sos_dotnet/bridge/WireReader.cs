using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Data.Analysis;

/// <summary>Reads the format that wire.py describes.</summary>
internal sealed class SosWireReader(Stream stream, bool isFSharp) : BinaryReader(stream)
{
    public object? Value() =>
        (char)ReadByte() switch
        {
            'N' => null,
            'B' => ReadBoolean(),
            'I' => Narrowest(new BigInteger(Blob())),
            'F' => ReadDouble(),
            'S' => Text(),
            'L' => List(),
            'D' => Dictionary(),
            'A' => Noted(Blob(), Array()),
            'C' => Noted(Blob(), Column()),
            'T' => Noted(Blob(), Table()),
            _ => throw new InvalidDataException("Its file is damaged"),
        };

    /// <summary>The memory of an array of numbers, of any rank.</summary>
    public static Span<byte> BytesOf(Array cells)
    {
        int size = RuntimeHelpers.SizeOf(cells.GetType().GetElementType()!.TypeHandle);
        return MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(cells), checked(cells.Length * size));
    }

    private static object Narrowest(BigInteger number)
    {
        object whole = number;
        if (number >= long.MinValue && number <= long.MaxValue)
            whole = (long)number;
        return whole is long and >= int.MinValue and <= int.MaxValue ? (int)number : whole;
    }

    private static object Noted(byte[] note, object value)
    {
        SosTypes.Notes.AddOrUpdate(value, note);
        return value;
    }

    private static object? As(Type type, object? item) =>
        type == typeof(long) && item is int small ? (long)small : item;

    private static T?[] WithGaps<T>(T[] cells, bool[] missing)
        where T : struct
    {
        var values = new T?[cells.Length];
        for (int row = 0; row < cells.Length; row++)
            values[row] = missing[row] ? null : cells[row];
        return values;
    }

    private object List()
    {
        object?[] items = Values(ReadInt32());
        Type type = SosTypes.Common(items);
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(type))!;
        foreach (object? item in items)
            list.Add(As(type, item));
        if (!isFSharp)
            return list;
        Type lists = Type.GetType("Microsoft.FSharp.Collections.ListModule, FSharp.Core", throwOnError: true)!;
        return lists.GetMethod("OfSeq")!.MakeGenericMethod(type).Invoke(null, [list])!;
    }

    private IDictionary Dictionary()
    {
        object?[][] pairs = [.. Values(2 * ReadInt32()).Chunk(2)];
        Type keys = pairs.Length == 0 ? typeof(string) : SosTypes.Common(pairs.Select(pair => pair[0]));
        Type values = SosTypes.Common(pairs.Select(pair => pair[1]));
        var dictionary = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(keys, values))!;
        foreach (object?[] pair in pairs)
            dictionary.Add(As(keys, pair[0])!, As(values, pair[1]));
        return dictionary;
    }

    private Array Array()
    {
        string code = Text();
        int[] shape = [.. Enumerable.Range(0, ReadInt32()).Select(_ => ReadInt32())];
        return Cells(code, shape);
    }

    private object Column()
    {
        string name = Text();
        string code = Text();
        int count = ReadInt32();
        var missing = (bool[])Cells("b1", [count]);
        var (cellType, columnType) = SosTypes.ByCode[code];
        if (code == SosTypes.Text)
        {
            return new StringDataFrameColumn(
                name,
                Values(count).Select((text, row) => missing[row] ? null : (string?)text)
            );
        }

        MethodInfo withGaps = GetType().GetMethod(nameof(WithGaps), BindingFlags.NonPublic | BindingFlags.Static)!;
        object? values = withGaps.MakeGenericMethod(cellType).Invoke(null, [Cells(code, [count]), missing]);
        return Activator.CreateInstance(columnType!, name, values)!;
    }

    private DataFrame Table()
    {
        // Whether the first column holds ids matters only on the way to Python.
        ReadBoolean();
        return new DataFrame(Values(ReadInt32()).Cast<DataFrameColumn>());
    }

    private Array Cells(string code, int[] shape)
    {
        Array cells = System.Array.CreateInstance(SosTypes.ByCode[code].Cell, shape);
        if (code != SosTypes.Text)
        {
            // A DateTime of no kind is just its ticks.
            BaseStream.ReadExactly(BytesOf(cells));
            return cells;
        }

        int[] place = new int[shape.Length];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            for (int axis = shape.Length - 1, rest = cell; axis >= 0; axis--)
                (rest, place[axis]) = Math.DivRem(rest, shape[axis]);
            cells.SetValue(Value(), place);
        }

        return cells;
    }

    private object?[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => Value())];

    private string Text() => new(MemoryMarshal.Cast<byte, char>(Blob()));

    private byte[] Blob() => ReadBytes(ReadInt32());
}
