using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using System.Text.Json.Nodes;
using Parquet;
using Parquet.Schema;

namespace CorrAdjustNet;

/// <summary>Reads a matrix from a Parquet file of flat columns, as pandas, Arrow and R write one.</summary>
internal sealed class ParquetMatrix(ParquetReader reader, int rowCount, CancellationToken cancellation)
{
    public static NumericTable Read(Stream file, string path, ReadOptions options, Execution execution) =>
        InputFile.WrapErrors(path, "Parquet file", () =>
            Task.Run(() => ReadAsync(file, path, options, execution)).GetAwaiter().GetResult()
        );

    private static async Task<NumericTable> ReadAsync(
        Stream file,
        string path,
        ReadOptions options,
        Execution execution
    )
    {
        await using var strict = new StrictStream(new BufferedStream(file));
        CheckFooter(strict);
        await using ParquetReader reader = await ParquetReader.CreateAsync(
            strict,
            cancellationToken: execution.Cancellation
        );
        int rowCount = CheckSize(reader, file.Length, path);
        Limits.CheckBudget(path, rowCount, reader.Schema.DataFields.Length, isBinary: true, options, execution);

        // pandas puts its index last. Text goes first here, so that the ids lead as they do in a text file.
        string[] index = IndexColumns(reader);
        DataField[] fields =
        [
            .. reader
                .Schema.Fields.OfType<DataField>()
                .Where(IsReadable)
                .OrderBy(field => !index.Contains(field.Name))
                .ThenBy(IsNumeric),
        ];
        int leadingText = Math.Max(1, fields.Count(field => index.Contains(field.Name) || !IsNumeric(field)));
        var roles = new ColumnRoles([.. fields.Select(HeadingOf)], leadingText, path, options);
        bool hasIds =
            index.Contains(fields[0].Name)
            || !IsNumeric(fields[0])
            || KnownHeadings.IsFeatureId(fields[0].Name)
            || KnownHeadings.IsSampleId(fields[0].Name);
        if (!hasIds && options.IdColumn is null)
        {
            throw new CorrAdjustException(
                $"{path} has no column of text to take the ids from. Name their column with {Option("IdColumn")}."
            );
        }

        var matrix = new ParquetMatrix(reader, rowCount, execution.Cancellation);
        SortedDictionary<int, string[]> texts = [];
        foreach (int column in roles.Texts)
            texts[column] = await matrix.ReadTexts(fields[column]);

        int[] valueColumns = roles.Values;
        List<double[]> rows = [.. Enumerable.Range(0, rowCount).Select(_ => new double[valueColumns.Length])];
        foreach (var (n, column) in valueColumns.Index())
        {
            double[] values = await matrix.ReadNumbers(fields[column]);
            for (int row = 0; row < rowCount; row++)
                rows[row][n] = values[row];
        }

        NumericTable table = roles.Assemble(texts, valueColumns, rows, "row", [.. Enumerable.Range(1, rowCount)]);
        string[] unread = [.. reader.Schema.Fields.Except(fields).Select(field => field.Name)];
        return unread.Length == 0
            ? table
            : table.Noting($"{path}: left out {Wording.Few(unread, 12)}, which hold neither numbers nor text.");
    }

    /// <summary>
    /// Parquet.Net parses a copy of the footer, and never returns if damage leads it past the copy's end. So its
    /// parser is first tried on a stream that throws there. No public method takes such a stream, hence the reflection.
    /// </summary>
    private static void CheckFooter(StrictStream file)
    {
        byte[] ending = new byte[8];
        file.Seek(-ending.Length, SeekOrigin.End);
        file.ReadExactly(ending);
        int length = BinaryPrimitives.ReadInt32LittleEndian(ending);
        if (!ending.AsSpan().EndsWith("PAR1"u8) || length <= 0 || length > file.Length - ending.Length)
            throw new InvalidDataException("its footer is missing");
        byte[] footer = new byte[length];
        file.Seek(-ending.Length - length, SeekOrigin.End);
        file.ReadExactly(footer);
        file.Position = 0;

        const BindingFlags AnyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        MethodInfo parse = typeof(Parquet.Meta.FileMetaData).GetMethod("Read", AnyStatic)
            ?? throw new NotSupportedException(
                "this version of Parquet.Net cannot be kept from hanging on a damaged footer"
            );
        using var strict = new StrictStream(new MemoryStream(footer));
        object? protocol = Activator.CreateInstance(parse.GetParameters()[0].ParameterType, strict);
        parse.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [protocol], null);
    }

    /// <summary>Before anything is allocated on the word of the file's metadata.</summary>
    private static int CheckSize(ParquetReader reader, long fileBytes, string path)
    {
        var groups = reader.Metadata!.RowGroups;
        long rows = groups.Sum(group => group.NumRows);
        if (rows <= 0 || reader.Schema.Fields.OfType<DataField>().Count(IsReadable) < 2)
        {
            throw new CorrAdjustException(
                $"{path} has no rows, or only one column of numbers or text. Check that it is the right file."
            );
        }

        if (
            groups.Any(group =>
                group.NumRows < 0
                || group.Columns.Any(column =>
                    !(column.MetaData?.NumValues >= group.NumRows)
                    || (column.MetaData.PathInSchema.Count == 1 && column.MetaData.NumValues != group.NumRows)
                )
            )
        )
        {
            throw new InvalidDataException("its columns differ in length");
        }

        long textBytes = groups.Sum(group => group.Columns.Sum(column => column.MetaData!.TotalUncompressedSize));
        Limits.CheckMatrix(path, rows, reader.Schema.DataFields.Length, fileBytes, textBytes);
        return (int)rows;
    }

    private static bool IsReadable(DataField field) =>
        !field.IsArray
        && (
            IsNumeric(field)
            || field.ClrType == typeof(bool)
            || field.ClrType == typeof(string)
            || field.ClrType == typeof(ReadOnlyMemory<char>)
        );

    private static bool IsNumeric(DataField field) =>
        Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal;

    /// <summary>pandas describes an index that it did not store by an object, in place of a column's name.</summary>
    private static string[] IndexColumns(ParquetReader reader)
    {
        JsonNode? pandas = reader.CustomMetadata.TryGetValue("pandas", out string? json) ? JsonNode.Parse(json) : null;
        return [.. pandas?["index_columns"]?.AsArray().OfType<JsonValue>().Select(name => name.ToString()) ?? []];
    }

    private static string HeadingOf(DataField field) => field.Name == "__index_level_0__" ? "" : field.Name;

    private async Task<string[]> ReadTexts(DataField field)
    {
        if (IsNumeric(field))
        {
            return Array.ConvertAll(await ReadNumbers(field), value =>
                double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture)
            );
        }
        if (field.ClrType == typeof(bool))
            return Array.ConvertAll(await ReadValues<bool>(field), value => value?.ToString() ?? "");

        string?[] texts = new string?[rowCount];
        await ForEachGroup(
            (group, rows) => group.ReadAsync(field, texts.AsMemory(rows), cancellationToken: cancellation)
        );
        return Array.ConvertAll(texts, text => text ?? "");
    }

    private Task<double[]> ReadNumbers(DataField field) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => ReadNumbers<double>(field),
            TypeCode.Single => ReadNumbers<float>(field),
            TypeCode.Decimal => ReadNumbers<decimal>(field),
            TypeCode.Int64 => ReadNumbers<long>(field),
            TypeCode.Int32 => ReadNumbers<int>(field),
            TypeCode.Int16 => ReadNumbers<short>(field),
            TypeCode.SByte => ReadNumbers<sbyte>(field),
            TypeCode.UInt64 => ReadNumbers<ulong>(field),
            TypeCode.UInt32 => ReadNumbers<uint>(field),
            TypeCode.UInt16 => ReadNumbers<ushort>(field),
            TypeCode.Byte => ReadNumbers<byte>(field),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private async Task<double[]> ReadNumbers<T>(DataField field)
        where T : struct, INumber<T> =>
        Array.ConvertAll(await ReadValues<T>(field), value =>
            value is { } number ? double.CreateTruncating(number) : double.NaN
        );

    private async Task<T?[]> ReadValues<T>(DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[rowCount];
            await ForEachGroup(
                (group, rows) => group.ReadAsync(field, optional.AsMemory(rows), cancellationToken: cancellation)
            );
            return optional;
        }

        var required = new T[rowCount];
        await ForEachGroup(
            (group, rows) => group.ReadAsync(field, required.AsMemory(rows), cancellationToken: cancellation)
        );
        return Array.ConvertAll(required, value => (T?)value);
    }

    private async Task ForEachGroup(Func<ParquetRowGroupReader, Range, ValueTask> read)
    {
        int first = 0;
        for (int n = 0; n < reader.RowGroupCount; n++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(n);
            int end = first + (int)group.RowCount;
            await read(group, first..end);
            first = end;
        }
    }
}
