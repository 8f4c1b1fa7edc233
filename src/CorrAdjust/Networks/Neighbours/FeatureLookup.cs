namespace CorrAdjustNet;

/// <summary>Finds the features that a user names. An id gives its feature, and a name every feature that has it.</summary>
internal sealed class FeatureLookup(FeatureAnnotation features)
{
    private readonly ILookup<string, int> bySpelling = Enumerable
        .Range(0, features.Count)
        .SelectMany(feature => SpellingsOf(features, feature), (feature, spelling) => (feature, spelling))
        .ToLookup(each => each.spelling, each => each.feature);

    /// <summary>In the order asked for.</summary>
    public static int[] Find(IReadOnlyList<string> wanted, FittedModel model)
    {
        var lookup = new FeatureLookup(model.Features);
        return
        [
            .. wanted
                .SelectMany(text => lookup.Match(text) is [_, ..] found ? found : throw Unknown(text, model))
                .Distinct(),
        ];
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

    private static CorrAdjustException Unknown(string text, FittedModel model) =>
        new(
            $"The model has no feature with the id or name {Wording.Quote(text)} ({Option("Around")}). {Remedy(text, model)}"
        );

    private static string Remedy(string text, FittedModel model)
    {
        FeatureAnnotation features = model.Features;
        if (model.Dropped.Contains(text))
            return "The fit's filters left it out; fit again with looser ones.";
        string? alike = features
            .Names.Concat(features.Ids)
            .FirstOrDefault(known => Wording.Heading(known) == Wording.Heading(text));
        return alike is not null
            ? $"Did you mean {Wording.Quote(alike)}?"
            : $"Its features have names such as {Wording.Few(features.Names)}. Correct it, or leave it out.";
    }
}
