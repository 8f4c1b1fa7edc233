using System.CommandLine;
using System.Globalization;
using System.Text.Json;

namespace CorrAdjustNet.Cli;

/// <summary>Makes options whose bad values get one plain message. Ranges are the library's to check.</summary>
internal static class Flags
{
    /// <summary>The options whose flag is not their own name in lower case with hyphens.</summary>
    private static readonly Dictionary<string, string> OddFlags = new()
    {
        [nameof(CorrAdjustOptions.MinPairsToScore)] = "--min-pairs",
        [nameof(CorrAdjustOptions.ScaleByType)] = "--scale",
        [nameof(FitOptions.NPCs)] = "--n-pcs",
        [nameof(FitOptions.RemovePCs)] = "--remove-pcs",
        [nameof(ExportOptions.MaxAdjustedPValue)] = "--max-padj",
        [nameof(ExportOptions.AdjustedPValues)] = "--padj",
        [nameof(RunOptions.TopPairs)] = "--top",
        [nameof(RunOptions.TestData)] = "--test",
        [nameof(ReadOptions.DecimalMark)] = "--decimal",
        [nameof(CorrAdjustOptions.DropConstantFeatures)] = "--drop-constant",
        [nameof(CorrAdjustOptions.ShuffleFeatureNames)] = "--shuffle-names",
        [nameof(CorrAdjustOptions.ShuffleFeatureTypes)] = "--shuffle-types",
        [nameof(CorrAdjustOptions.RandomSeed)] = "--seed",
        [nameof(ExportOptions.FeaturePairTypes)] = "--pair-types",
        [nameof(SampleAnnotation.DroppingIncomplete)] = "--drop-incomplete",
        [nameof(SampleAnnotation.WithIdColumn)] = "--sample-id-column",
        [nameof(SampleAnnotation.WithSubjects)] = "--subject",
        [nameof(SampleAnnotation.Keeping)] = "--keep-samples",
        [nameof(CorrAdjust.Collections)] = "--gmt",
        [nameof(CorrAdjust.Run)] = "'corradjust run'",
        [nameof(CorrAdjust.Compare)] = "'corradjust compare'",
    };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Text(string name, string placeholder, string description, bool required = false) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Required = required,
            CustomParser = result =>
                result.Tokens[^1].Value is { Length: > 0 } value && !value.StartsWith("--", StringComparison.Ordinal)
                    ? value
                    : Fail<string>(result, $"{name} needs a value."),
        };

    /// <summary>Given once with commas, or several times.</summary>
    public static Option<string[]> List(string name, string placeholder, string description) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
                [
                    .. result.Tokens.SelectMany(token =>
                        token.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ),
                ],
        };

    /// <summary>One or more after the flag, or given several times. Commas belong to the names.</summary>
    public static Option<string[]> Files(string name, string placeholder, string description, bool required = false)
    {
        return new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            Required = required,
            AllowMultipleArgumentsPerToken = true,
            CustomParser = Parse,
        };

        string[]? Parse(System.CommandLine.Parsing.ArgumentResult result)
        {
            string[] values = [.. result.Tokens.Select(token => token.Value)];
            if (values.Contains(""))
                return Fail<string[]>(result, $"{name} needs a value.");
            string? flag = Array.Find(values, value => value.StartsWith("--", StringComparison.Ordinal));
            return flag is null ? values : Fail<string[]>(result, $"Unknown option '{flag}'.");
        }
    }

    public static Option<int?> Whole(string name, string description) =>
        Parsed<int>(name, "N", description, "a whole number", text =>
            int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
                ? value
                : null
        );

    /// <summary>An item of a list.</summary>
    public static int ParseWhole(string text, Option list) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new UsageException($"{list.Name} takes whole numbers from 0, not '{text}'.");

    public static int[] ParsePCs(string[] items, Option list) =>
        items is ["none"] ? [] : Array.ConvertAll(items, text => ParseWhole(text, list));

    /// <summary>A scale, or TYPE=SCALE.</summary>
    public static (string? Type, DataScale? Scale) ParseScale(string text, Option list)
    {
        int split = text.LastIndexOf('=');
        string word = text[(split + 1)..];
        return
            Enum.GetValues<DataScale>()
                .Where(scale => Word(scale.ToString()).Equals(word, StringComparison.OrdinalIgnoreCase))
                .ToArray()
                is [var only]
            ? (split < 0 ? null : text[..split], only)
            : throw new UsageException(
                $"{list.Name} takes one of {list.HelpName!.Replace("|", ", ", StringComparison.Ordinal)}, not '{word}'."
            );
    }

    public static Option<double?> Number(string name, string description) =>
        Parsed(name, "X", description, "a number with a decimal point", ParseNumber);

    public static Option<long?> Size(string name, string description) =>
        Parsed(name, "SIZE", description, "a size such as 4GB or 800MB", ParseSize);

    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        var values = choices.ToDictionary(StringComparer.OrdinalIgnoreCase);
        return Parsed<T>(name, string.Join('|', words), description, "one of " + string.Join(", ", words), text =>
            values.TryGetValue(text, out T value) ? value : null
        );
    }

    public static Option<CorrelationKind?> Correlation() =>
        Choice<CorrelationKind>(
            "--correlation",
            "The kind of correlation, taken on the cleaned data. Default: pearson."
        );

    public static Option<CorrSign?> Sign(string description) => Choice<CorrSign>("--sign", description);

    /// <summary>Every value of an enumeration, spelled as <see cref="Word"/> spells it.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Choice(name, description, [.. Enum.GetValues<T>().Select(value => (Word(value.ToString()), value))]);

    /// <summary>The flag that sets one of the library's options, and its value if one is given.</summary>
    public static string Of(string option, string? value)
    {
        if ((option, value) is (nameof(TransformOptions.Mode), null or nameof(TransformMode.Project)))
            return "--project";
        string flag = OddFlags.GetValueOrDefault(option) ?? "--" + Word(option);
        return value is null ? flag : $"{flag} {Word(value)}";
    }

    /// <summary>A flag that this command lacks is named with one that has it, so that no advice is a dead end.</summary>
    public static OptionSpelling SpellingIn(Command command) =>
        (option, value) =>
        {
            string spelled = Of(option, value);
            string flag = spelled.Split(' ')[0];
            if (!flag.StartsWith("--", StringComparison.Ordinal) || Has(command))
                return spelled;
            Command? owner = Tool.Commands().OrderBy(each => each.Name != "fit").FirstOrDefault(Has);
            return owner is null ? spelled : $"{spelled} in 'corradjust {owner.Name}'";

            bool Has(Command each) => each.Options.Any(own => own.Name == flag);
        };

    public static Option<bool> Project() =>
        Switch(
            "--project",
            "Subtract the confounders with the training loadings, not by regression. Works for a single sample."
        );

    /// <summary>FirstN becomes first-n.</summary>
    private static string Word(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>Units are powers of 1024, as cluster schedulers count them.</summary>
    private static long? ParseSize(string text)
    {
        string amount = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = amount.Length > 0 ? "KMGT".IndexOf(amount[^1], StringComparison.Ordinal) + 1 : 0;
        double? bytes = ParseNumber(power > 0 ? amount[..^1] : amount) * Math.Pow(1024, power);
        return bytes is >= 1024 and < 1e18 ? (long)bytes : null;
    }

    private static Option<T?> Parsed<T>(
        string name,
        string placeholder,
        string description,
        string expected,
        Func<string, T?> parse
    )
        where T : struct =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result =>
                result.Tokens is [.., { Value: var text }]
                    ? parse(text) ?? Fail<T?>(result, $"{name} takes {expected}, not '{text}'.")
                    : null,
        };

    private static T? Fail<T>(System.CommandLine.Parsing.ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }
}
