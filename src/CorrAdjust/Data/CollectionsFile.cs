using System.Globalization;
using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>
/// Reads the collections JSON. An unknown key is refused, since a misspelt one would silently leave a default in force.
/// </summary>
internal static class CollectionsFile
{
    private const string Example =
        "{\"Pathways\": {\"path\": \"pathways.gmt\", \"sign\": \"absolute\", \"feature_pair_types\": "
        + "[\"mRNA-mRNA\"], \"high_corr_frac\": 0.01}}";

    public static ReferenceCollection[] Read(string path)
    {
        string text = InputFile.ReadText(path, null, stream =>
        {
            var bytes = new MemoryStream();
            byte[] block = new byte[1 << 14];
            for (int read; bytes.Length <= Limits.JsonBytes && (read = stream.Read(block)) > 0; )
                bytes.Write(block, 0, read);
            return bytes.Length <= Limits.JsonBytes
                ? Row.Decode(bytes.ToArray()).Trim('\uFEFF', '\u001A')
                : throw new CorrAdjustException(
                    $"{path} is larger than the limit of {Wording.Bytes(Limits.JsonBytes)} for a collections "
                        + $"file. Check that it is the right file."
                );
        });
        try
        {
            using var json = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            if (json.RootElement.ValueKind != JsonValueKind.Object || json.RootElement.GetPropertyCount() == 0)
                throw new CorrAdjustException($"{path} names no collections. It should look like {Example}.");
            return ReferenceCollection.CheckList(
                json.RootElement.EnumerateObject().Select(entry => ReadEntry(path, entry))
            );
        }
        catch (JsonException error)
        {
            throw new CorrAdjustException(
                $"{path}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: "
                    + $"this is not valid JSON ({error.Message.Split(" LineNumber")[0].TrimEnd('.')}). "
                    + $"It should look like {Example}.",
                error
            );
        }
        catch (InvalidOperationException error)
        {
            throw new CorrAdjustException($"{path}: a string holds a broken \\u escape. Correct it.", error);
        }
    }

    private static ReferenceCollection ReadEntry(string path, JsonProperty entry)
    {
        string place = $"{path}, collection {Wording.Quote(entry.Name)}";
        if (entry.Value.ValueKind != JsonValueKind.Object)
        {
            throw new CorrAdjustException(
                $"{place}: expected its settings in braces. The file should look like {Example}."
            );
        }
        string? gmt = null;
        CorrSign sign = CorrSign.Absolute;
        string[]? pairTypes = null;
        double fraction = 0.01;
        HashSet<string> seen = [];
        foreach (JsonProperty setting in entry.Value.EnumerateObject())
        {
            string key = Wording.Heading(setting.Name);
            string value = Text(setting.Value);
            if (!seen.Add(key))
                throw new CorrAdjustException($"{place}: {Wording.Quote(setting.Name)} is given twice. Remove one.");
            switch (key)
            {
                case "path":
                    gmt =
                        setting.Value.ValueKind == JsonValueKind.String && value.Length > 0 && !value.Contains('\0')
                            ? value
                            : throw Wrong("the path of a GMT file");
                    break;
                case "sign":
                    sign =
                        value.All(char.IsLetter) && Enum.TryParse(value, ignoreCase: true, out CorrSign parsed)
                            ? parsed
                            : throw Wrong("positive, negative or absolute");
                    break;
                case "featurepairtypes":
                    pairTypes =
                        setting.Value.ValueKind == JsonValueKind.Array
                            ? [.. setting.Value.EnumerateArray().Select(Text)]
                            : [value];
                    if (PairTypes.Problem(pairTypes) is { } problem)
                        throw new CorrAdjustException($"{place}, {Wording.Quote(setting.Name)}: {problem}");
                    break;
                case "highcorrfrac":
                    if (
                        !double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out fraction)
                        || fraction is not (> 0 and <= 1)
                    )
                    {
                        throw Wrong("a number above 0 and at most 1, such as 0.01");
                    }
                    break;
                default:
                    throw new CorrAdjustException(
                        $"{place}: {Wording.Quote(setting.Name)} is not a setting. "
                            + $"Use path, sign, feature_pair_types and high_corr_frac."
                    );
            }

            CorrAdjustException Wrong(string expected) =>
                new($"{place}, {Wording.Quote(setting.Name)}: found {Wording.Quote(value)}. Give {expected}.");
        }

        if (gmt is null)
        {
            throw new CorrAdjustException(
                $"{place}: \"path\" is missing. Give the path of its GMT file, relative to this file."
            );
        }
        string folder = Path.GetDirectoryName(path) ?? "";
        string file = Path.Combine(folder, gmt);
        if (!File.Exists(file))
            file = Path.Combine(folder, gmt.Replace('\\', '/'));
        if (!File.Exists(file))
        {
            throw new CorrAdjustException(
                $"{place}: there is no file {Wording.Printable(file)}. Paths are relative to the JSON file."
            );
        }
        var (sets, notes) = SetFile.Read(file);
        var origin = new Origin(file, [Path.GetFullPath(file), Path.GetFullPath(path)]) { Notes = notes };
        return new ReferenceCollection(ReferenceCollection.CheckName(entry.Name), sets, origin)
        {
            Sign = sign,
            FeaturePairTypes = pairTypes,
            HighCorrFrac = fraction,
        };
    }

    private static string Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()!.Trim() : value.GetRawText();
}
