namespace CorrAdjustNet;

/// <summary>Finds the features that a user names.</summary>
internal static class FeatureLookup
{
    /// <summary>In the order asked for. An id gives its feature, and a name every feature that has it.</summary>
    public static int[] Find(IReadOnlyList<string> wanted, FittedModel model)
    {
        FeatureAnnotation features = model.Features;
        ILookup<string, int> bySpelling = Enumerable
            .Range(0, features.Count)
            .SelectMany(SpellingsOf, (feature, spelling) => (feature, spelling))
            .ToLookup(each => each.spelling, each => each.feature);
        return [.. wanted.SelectMany(Match).Distinct()];

        IEnumerable<string> SpellingsOf(int feature) =>
            [
                features.Names[feature],
                .. Spellings.Names(features.Names[feature]),
                Spellings.WithoutVersion(features.Ids[feature]),
            ];

        IEnumerable<int> Match(string text)
        {
            if (features.Index.Has(text))
                return [features.Index.IndexOf(text)];
            return bySpelling.Contains(text) ? bySpelling[text] : throw Unknown(text, model);
        }
    }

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
