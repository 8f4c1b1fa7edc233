using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Data.Analysis;

/// <summary>Writes the format that wire.py describes.</summary>
internal sealed class SosWireWriter(Stream stream) : BinaryWriter(stream)
{
    private const int Deepest = 50;

    public void Value(object? value, int depth = 0)
    {
        if (depth > Deepest)
            throw new NotSupportedException($"it holds itself, or is nested more than {Deepest} deep");
        switch (value)
        {
            case null:
                Letter('N');
                break;
            case bool flag:
                Letter('B');
                Write(flag);
                break;
            case sbyte or byte or short or ushort or int or uint or long or ulong or BigInteger or Int128 or UInt128:
                Letter('I');
                Blob(BigInteger.Parse(value.ToString()!, CultureInfo.CurrentCulture).ToByteArray());
                break;
            case double or float or Half:
                Letter('F');
                Write(value is Half half ? (double)half : Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case string or char or Enum:
                Letter('S');
                Text(value.ToString()!);
                break;
            case Array array when SosTypes.CodeOf(array.GetType().GetElementType()!) is { } code and not SosTypes.Ticks:
                Array(array, code);
                break;
            case DataFrameColumn column:
                Column(column);
                break;
            case DataFrame frame:
                Table(frame, startsWithIds: false);
                break;
            default:
                Composite(value, depth + 1);
                break;
        }
    }

    private static object? Property(object value, string name) => value.GetType().GetProperty(name)!.GetValue(value);

    private static bool IsFromMathNet(object value) =>
        value.GetType().Namespace?.StartsWith("MathNet.Numerics.LinearAlgebra", StringComparison.Ordinal) == true;

    private void Composite(object value, int depth)
    {
        Type type = value.GetType();
        if (SosTypes.FindToDataFrame(value) is { } toDataFrame)
            Table((DataFrame)toDataFrame.Invoke(value, null)!, type.FullName == "CorrAdjustNet.FeatureMatrix");
        else if (IsFromMathNet(value) && type.GetMethod("ToArray", Type.EmptyTypes) is { } toArray)
            Value(toArray.Invoke(value, null), depth);
        else if (type.Name == "FSharpOption`1")
            Value(Property(value, "Value"), depth);
        else if (value is ITuple tuple)
            List([.. Enumerable.Range(0, tuple.Length).Select(n => tuple[n])], depth);
        else
            Collection(value, depth);
    }

    private void Collection(object value, int depth)
    {
        if (value is not IEnumerable items || value is Array { Rank: > 1 })
        {
            string name = SosTypes.Spell(value.GetType(), isFSharp: false, inFull: false);
            throw new NotSupportedException($"a {name} has no form in Python. Pass its parts, or a DataFrame");
        }
        if (!SosTypes.IsFinite(value))
            throw new NotSupportedException("a lazy sequence may never end. Make it an array first");

        object?[] all = [.. items.Cast<object?>()];
        Type[] dictionaries = [typeof(IReadOnlyDictionary<,>), typeof(IDictionary<,>)];
        if (dictionaries.Any(generic => SosTypes.Implements(value, generic)))
            Dictionary(all, depth);
        else
            List(all, depth);
    }

    private void List(object?[] items, int depth)
    {
        Letter('L');
        Write(items.Length);
        foreach (object? item in items)
            Value(item, depth);
    }

    private void Dictionary(object?[] pairs, int depth)
    {
        Letter('D');
        Write(pairs.Length);
        foreach (object pair in pairs.Cast<object>())
        {
            object? key = Property(pair, "Key");
            if (key is not (IConvertible or BigInteger))
                throw new NotSupportedException("a dictionary's keys must be strings or numbers");
            Value(key, depth);
            Value(Property(pair, "Value"), depth);
        }
    }

    private void Array(Array array, string code)
    {
        Start('A', array);
        Text(code);
        Write(array.Rank);
        for (int axis = 0; axis < array.Rank; axis++)
            Write(array.GetLength(axis));
        Cells(array);
    }

    private void Column(DataFrameColumn column)
    {
        string code = SosTypes.CodeOf(column.DataType)
            ?? throw new NotSupportedException(
                $"its column {column.Name} holds {column.DataType.Name}. Convert it, or remove it"
            );
        int count = checked((int)column.Length);
        bool[] missing = new bool[count];
        Array cells = System.Array.CreateInstance(code == SosTypes.Ticks ? typeof(long) : column.DataType, count);
        int row = 0;
        foreach (object? cell in column)
        {
            missing[row] = cell is null;
            cells.SetValue(cell is DateTime time ? time.Ticks : cell, row++);
        }

        Start('C', column);
        Text(column.Name);
        Text(code);
        Write(count);
        Cells(missing);
        Cells(cells);
    }

    private void Table(DataFrame frame, bool startsWithIds)
    {
        Start('T', frame);
        Write(startsWithIds);
        Write(frame.Columns.Count);
        foreach (DataFrameColumn column in frame.Columns)
            Column(column);
    }

    private void Cells(Array cells)
    {
        if (cells.GetType().GetElementType() != typeof(string))
        {
            Write(SosWireReader.BytesOf(cells));
            return;
        }

        foreach (object? text in cells)
            Value(text);
    }

    private void Start(char letter, object noted)
    {
        Letter(letter);
        Blob(SosTypes.Notes.TryGetValue(noted, out byte[]? note) ? note : []);
    }

    private void Letter(char letter) => Write((byte)letter);

    private void Text(string text) => Blob(MemoryMarshal.AsBytes(text.AsSpan()));

    private void Blob(ReadOnlySpan<byte> content)
    {
        Write(content.Length);
        Write(content);
    }
}
