using System.Text;
using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>The settings that a record of options holds, in words. An option that is added shows up here by itself.</summary>
internal static class OptionValues
{
    /// <summary>These change no result, or follow from others.</summary>
    private static readonly HashSet<string> Unlisted =
    [
        nameof(CorrAdjustOptions.Counts),
        nameof(CorrAdjustOptions.MaxMemory),
        nameof(CorrAdjustOptions.Threads),
        nameof(CorrAdjustOptions.Title),
        nameof(CorrAdjustOptions.Verbose),
        nameof(FitOptions.Plots),
        nameof(FitOptions.Svg),
        nameof(NetworkOptions.CommandLine),
        nameof(NetworkOptions.DrawModules),
        nameof(ReadOptions.AllowMissing),
    ];

    /// <summary>Each option's name in code, and its value.</summary>
    public static IEnumerable<(string Option, object? Value)> Of(object options) =>
        from property in options.GetType().GetProperties()
        where property.CanWrite && !Unlisted.Contains(property.Name)
        select (property.Name, property.GetValue(options));

    /// <summary>Empty for what is off or not given, and for data, which a checksum stands for.</summary>
    public static string InWords(string option, object? value) =>
        value switch
        {
            true => "yes",
            TransformMode.Regress => "",
            0 when option is nameof(FitOptions.Splits) or nameof(FitOptions.Permutations) => "",
            string path when option == nameof(ReadOptions.Transcripts) => Path.GetFileName(path),
            string text => text,
            int or long or double or ReferenceCollection => Invariant($"{value}"),
            char mark => mark == ',' ? "comma" : "point",
            Encoding encoding => encoding.WebName,
            Enum choice => Word(choice),
            IReadOnlyList<int> pcs => pcs.Count == 0 ? "none" : string.Join(',', pcs),
            IEnumerable<string> names => string.Join(',', names),
            IReadOnlyDictionary<string, DataScale> scales => string.Join(
                ',',
                scales.Select(each => $"{each.Key}={Word(each.Value)}")
            ),
            _ => "",
        };

    private static string Word(Enum choice) =>
        choice switch
        {
            SearchMethod method => method.Name(),
            ScoreMetric.BalancedPrecisionAtK => "BP@K",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
        };
}
