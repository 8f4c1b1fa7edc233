using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace CorrAdjustNet;

/// <summary>
/// The form in which programs hand over a matrix, exactly and with nothing to parse: a line that names the format, a
/// line of JSON with the ids, and then each feature's values as little-endian doubles.
/// </summary>
internal static partial class BinaryMatrix
{
    public const string Extension = ".bin";

    private static ReadOnlySpan<byte> FirstLine => "CorrAdjust matrix 1\n"u8;

    public static bool Recognise(byte[] start) => start.AsSpan().StartsWith(FirstLine);

    public static NumericTable Read(Stream file, string path, ReadOptions options, Execution execution) =>
        InputFile.WrapErrors(path, "binary matrix", () =>
        {
            var (samples, features, descriptions) = ReadHeader(file);
            Limits.CheckMatrix(path, features.Length, samples.Length, file.Length, 0);
            Limits.CheckBudget(path, features.Length, samples.Length, isBinary: false, options, execution);

            TextColumn[] columns = [.. (descriptions ?? []).Select(each => new TextColumn(each.Key, each.Value))];
            long valueBytes = (long)samples.Length * features.Length * sizeof(double);
            if (
                file.Length - file.Position != valueBytes
                || columns.Any(column => column.Texts.Length != features.Length)
            )
            {
                throw new InvalidDataException("its ids do not match its length");
            }

            double[][] rows = Jagged.New<double>(features.Length, samples.Length);
            foreach (double[] row in rows)
            {
                file.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
            }

            TableSide rowSide = TableSide.Numbered(features, columns, "feature");
            return new NumericTable(rowSide, TableSide.Numbered(samples, [], "sample"), [.. rows])
            {
                FeaturesInRows = true,
            };
        });

    public static void Write(FeatureMatrix matrix, Stream file)
    {
        file.Write(FirstLine);
        JsonSerializer.Serialize(
            file,
            new Header([.. matrix.Samples], [.. matrix.Features]),
            HeaderJson.Default.Header
        );
        file.Write("\n"u8);
        for (int feature = 0; feature < matrix.FeatureCount; feature++)
        {
            file.Write(MemoryMarshal.AsBytes(matrix.Values[feature]));
        }
    }

    private static Header ReadHeader(Stream file)
    {
        using var line = new MemoryStream();
        file.Position = FirstLine.Length;
        for (int next = file.ReadByte(); next != '\n'; next = file.ReadByte())
        {
            if (next < 0 || line.Length > 10L * Limits.LineLength)
            {
                throw new InvalidDataException("its line of ids has no end");
            }

            line.WriteByte((byte)next);
        }

        Header? header = JsonSerializer.Deserialize(line.ToArray(), HeaderJson.Default.Header);
        IEnumerable<string[]> lists = header is null
            ? []
            : [header.Samples, header.Features, .. (header.Descriptions ?? []).Values];
        return header is not null && lists.All(texts => texts is not null && !texts.Contains(null))
            ? header
            : throw new InvalidDataException("an id is missing");
    }

    /// <param name="Samples">Their ids.</param>
    /// <param name="Features">Their ids.</param>
    /// <param name="Descriptions">What else is known of each feature, such as its name, by heading.</param>
    private sealed record Header(
        string[] Samples,
        string[] Features,
        Dictionary<string, string[]>? Descriptions = null
    );

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
    )]
    [JsonSerializable(typeof(Header))]
    private sealed partial class HeaderJson : JsonSerializerContext;
}
