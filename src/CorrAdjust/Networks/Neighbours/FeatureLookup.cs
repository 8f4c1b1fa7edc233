namespace CorrAdjustNet;

/// <summary>Finds the features that a user names. An id gives its feature, and a name every feature that has it.</summary>
internal sealed class FeatureLookup(FeatureAnnotation features)
{
    private const int MostHints = 5;

    private readonly ILookup<string, int> bySpelling = Enumerable
        .Range(0, features.Count)
        .SelectMany(feature => SpellingsOf(features, feature), (feature, spelling) => (feature, spelling))
        .ToLookup(each => each.spelling, each => each.feature);

    /// <summary>In the order asked for. Absent ones are all listed in a warning, and are an error only if none is left.</summary>
    public static int[] Find(IReadOnlyList<string> wanted, FittedModel model, string option, Reporter reporter)
    {
        var lookup = new FeatureLookup(model.Features);
        int[] found = [.. wanted.SelectMany(lookup.Match).Distinct()];
        string[] absent = [.. wanted.Where(text => lookup.Match(text).Length == 0).Distinct()];
        if (absent.Length == 0)
            return found;

        string lacking =
            $"The model has no feature with the id or name {Wording.Few(absent, absent.Length)} ({Option(option)})";
        if (found.Length == 0)
        {
            throw new CorrAdjustException(
                $"{lacking}. {Remedy(absent[0], model) ?? $"Its features have names such as {Wording.Few(model.Features.Names)}."}"
            );
        }

        string hints = string.Concat(
            absent.Take(MostHints).Select(text => Remedy(text, model)).OfType<string>().Select(hint => " " + hint)
        );
        reporter.Warn(WarningKind.FeaturesDropped, $"{lacking}, so only the others are used.{hints}");
        return found;
    }

    public int[] Match(string text) =>
        features.Index.Has(text)
            ? [features.Index.IndexOf(text)]
            : [.. bySpelling[Spellings.WithoutVersion(text)].Distinct()];

    private static IEnumerable<string> SpellingsOf(FeatureAnnotation features, int feature) =>
        [
            features.Names[feature],
            .. Spellings.Names(features.Names[feature]),
            Spellings.WithoutVersion(features.Ids[feature]),
        ];

    private static string? Remedy(string text, FittedModel model)
    {
        FeatureAnnotation features = model.Features;
        if (model.Dropped.Contains(text))
            return $"The fit's filters left {Wording.Quote(text)} out; fit again with looser ones.";
        string? alike = features
            .Names.Concat(features.Ids)
            .FirstOrDefault(known => Wording.Heading(known) == Wording.Heading(text));
        return alike is not null ? $"Did you mean {Wording.Quote(alike)}?" : null;
    }
}
