using System.Text.Json;
using System.Text.Json.Serialization;

namespace CorrAdjustNet;

/// <summary>Reads the collections JSON. An unknown key is refused, since a misspelt one would silently leave a default in force.</summary>
internal static partial class CollectionsFile
{
    private const string Example = """
        {"Pathways": {"path": "pathways.gmt", "sign": "absolute", "feature_pair_types": ["mRNA-mRNA"], "high_corr_frac": 0.01}}
        """;

    public static ReferenceCollection[] Read(string path, System.Text.Encoding? encoding)
    {
        Dictionary<string, Entry?>? entries = InputFile.Read(path, file => Parse(file, path));
        return entries is { Count: > 0 }
            ? [.. entries.Select(entry => ToCollection(path, entry.Key, entry.Value ?? new(), encoding))]
            : throw new CorrAdjustException($"{path} names no collections. It should look like {Example}.");
    }

    private static Dictionary<string, Entry?>? Parse(Stream file, string path)
    {
        if (file.Length > Limits.JsonBytes)
        {
            throw new CorrAdjustException(
                $"{path} is larger than the limit of {Wording.Bytes(Limits.JsonBytes)}. Check that it is the right file."
            );
        }

        try
        {
            file.Position = 0;
            using var text = new StreamReader(file);
            return JsonSerializer.Deserialize(text.ReadToEnd(), Json.Default.Entries);
        }
        catch (JsonException error)
        {
            throw new CorrAdjustException(
                $"{path}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: {Wording.Printable(error.Path ?? "$")} is not valid JSON, "
                    + $"is repeated, is not a setting, or has a value of the wrong kind. The file should look like {Example}.",
                error
            );
        }
    }

    private static ReferenceCollection ToCollection(
        string path,
        string name,
        Entry entry,
        System.Text.Encoding? encoding
    )
    {
        string place = $"{path}, collection {Wording.Quote(name)}";
        if (entry.Path is not { Length: > 0 } given || given.Contains('\0'))
        {
            throw new CorrAdjustException(
                $"{place}: \"path\" is missing. Give the path of its GMT file, relative to this file."
            );
        }

        string file = Path.Combine(Path.GetDirectoryName(path) ?? "", given.Replace('\\', '/'));
        if (!File.Exists(file))
        {
            throw new CorrAdjustException(
                $"{place}: there is no file {Wording.Printable(file)}. Paths are relative to the JSON file."
            );
        }

        CorrSign sign = CorrSign.Absolute;
        if (entry.Sign is { } word && !(word.All(char.IsLetter) && Enum.TryParse(word, ignoreCase: true, out sign)))
        {
            throw new CorrAdjustException(
                $"{place}: the sign is {Wording.Quote(word)}. Give positive, negative or absolute."
            );
        }

        if (entry.HighCorrFrac is not (null or (> 0 and <= 1)))
        {
            throw new CorrAdjustException(
                $"{place}: high_corr_frac is {entry.HighCorrFrac}. Give a number above 0 and at most 1, such as 0.01."
            );
        }

        if (entry.FeaturePairTypes is { } types && PairTypes.Problem(types) is { } problem)
            throw new CorrAdjustException($"{place}: {problem}");

        var (sets, origin) = SetFile.Read(file, encoding);
        return new ReferenceCollection(
            ReferenceCollection.CheckName(name),
            sets,
            origin with
            {
                Files = [.. origin.Files, Path.GetFullPath(path)],
            }
        )
        {
            Sign = sign,
            FeaturePairTypes = entry.FeaturePairTypes,
            HighCorrFrac = entry.HighCorrFrac ?? 0.01,
        };
    }

    private sealed record Entry(
        string? Path = null,
        string? Sign = null,
        string[]? FeaturePairTypes = null,
        double? HighCorrFrac = null
    );

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        PropertyNameCaseInsensitive = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        NumberHandling = JsonNumberHandling.AllowReadingFromString
    )]
    [JsonSerializable(typeof(Dictionary<string, Entry?>), TypeInfoPropertyName = "Entries")]
    private sealed partial class Json : JsonSerializerContext;
}
