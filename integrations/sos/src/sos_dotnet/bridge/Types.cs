using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Data.Analysis;

/// <summary>The .NET types that values get, and their names in each language.</summary>
internal static class SosTypes
{
    public const string Text = "S";
    public const string Ticks = "M8";

    /// <summary>By the code on the wire: a cell's type, and that of its column.</summary>
    public static readonly Dictionary<string, (Type Cell, Type? Column)> ByCode = new()
    {
        ["b1"] = (typeof(bool), typeof(BooleanDataFrameColumn)),
        ["i1"] = (typeof(sbyte), typeof(SByteDataFrameColumn)),
        ["i2"] = (typeof(short), typeof(Int16DataFrameColumn)),
        ["i4"] = (typeof(int), typeof(Int32DataFrameColumn)),
        ["i8"] = (typeof(long), typeof(Int64DataFrameColumn)),
        ["u1"] = (typeof(byte), typeof(ByteDataFrameColumn)),
        ["u2"] = (typeof(ushort), typeof(UInt16DataFrameColumn)),
        ["u4"] = (typeof(uint), typeof(UInt32DataFrameColumn)),
        ["u8"] = (typeof(ulong), typeof(UInt64DataFrameColumn)),
        ["f2"] = (typeof(Half), null),
        ["f4"] = (typeof(float), typeof(SingleDataFrameColumn)),
        ["f8"] = (typeof(double), typeof(DoubleDataFrameColumn)),
        [Ticks] = (typeof(DateTime), typeof(DateTimeDataFrameColumn)),
        [Text] = (typeof(string), typeof(StringDataFrameColumn)),
    };

    /// <summary>What Python said of an array, a column or a table. It lasts as long as that very object.</summary>
    public static readonly ConditionalWeakTable<object, byte[]> Notes = [];

    public static Type Of(object? value) => value?.GetType() ?? typeof(object);

    /// <summary>Null if the wire has no cells of this type.</summary>
    public static string? CodeOf(Type cell) => ByCode.FirstOrDefault(each => each.Value.Cell == cell).Key;

    /// <summary>
    /// The type of a list's items: theirs if they share one, long for ints and longs, otherwise object.
    /// </summary>
    public static Type Common(IEnumerable<object?> items)
    {
        HashSet<Type> types = [.. items.Select(Of)];
        if (types.SetEquals([typeof(int), typeof(long)]))
            return typeof(long);
        return types.Count == 1 ? types.First() : typeof(object);
    }

    public static bool IsFinite(object value) =>
        value is ICollection or DataFrameColumn
        || Implements(value, typeof(IReadOnlyCollection<>))
        || Implements(value, typeof(ICollection<>));

    public static bool Implements(object value, Type generic) =>
        value.GetType().GetInterfaces().Any(type => type.IsGenericType && type.GetGenericTypeDefinition() == generic);

    /// <summary>CorrAdjust's matrices and result tables have this method.</summary>
    public static MethodInfo? FindToDataFrame(object value) =>
        value.GetType().GetMethod("ToDataFrame", Type.EmptyTypes) is { } method
        && method.ReturnType == typeof(DataFrame)
            ? method
            : null;

    public static string Spell(Type type, bool isFSharp, bool inFull)
    {
        if (type.IsArray)
        {
            string cell = Spell(type.GetElementType()!, isFSharp, inFull);
            return $"{cell}[{new string(',', type.GetArrayRank() - 1)}]";
        }

        string name = type.Name.Split('`')[0].Replace("FSharpList", isFSharp ? "List" : "FSharpList");
        if (inFull)
            name = $"{type.Namespace}.{name}";
        IEnumerable<string> arguments = type.GenericTypeArguments.Select(each => Spell(each, isFSharp, inFull));
        return type.IsGenericType ? $"{name}<{string.Join(", ", arguments)}>" : name;
    }
}
