namespace CorrAdjustNet;

/// <summary>
/// Several studies' features in one list. They are matched by id, with or without its version, or else by name or ortholog. Of a study's
/// features with one name, that with the highest mean stands for the name.
/// </summary>
/// <param name="Features">Each as the first study that has it calls it.</param>
/// <param name="Own">By study and feature: the study's own feature, or −1.</param>
internal sealed record MatchedFeatures(FeatureAnnotation Features, int[][] Own)
{
    private const int FewestShared = 50;

    public static MatchedFeatures Of(StudyPreview[] studies)
    {
        MatchedFeatures matched = By(studies, study => [.. study.Features.Names]);
        if (
            Enumerable
                .Range(1, studies.Length - 1)
                .Any(study =>
                    2 * matched.SharedBy(0, study).Length
                    < Math.Min(studies[0].Features.Count, studies[study].Features.Count)
                )
        )
        {
            matched = By(studies, study => GeneCatalogue.HumanSymbols(study.Features));
        }

        for (int study = 1; study < studies.Length; study++)
            matched.RequireShared(studies, study);
        return matched;
    }

    /// <summary>The features that the first study has, in its order.</summary>
    public MatchedFeatures OfFirstStudy() => Among(feature => Own[0][feature] >= 0);

    /// <summary>The features that at least half of the studies have, and at least two.</summary>
    public MatchedFeatures OfMostStudies()
    {
        int needed = Math.Max(FisherMean.FewestStudies, (Own.Length + 1) / 2);
        return Among(feature => Own.Count(own => own[feature] >= 0) >= needed);
    }

    public int[] SharedBy(int first, int second) =>
        [
            .. Enumerable
                .Range(0, Features.Count)
                .Where(feature => Own[first][feature] >= 0 && Own[second][feature] >= 0),
        ];

    private static MatchedFeatures By(StudyPreview[] studies, Func<StudyPreview, string[]> namesOf)
    {
        var catalogue = new Catalogue();
        int[][] entriesOf = Array.ConvertAll(studies, study => catalogue.Add(study, namesOf(study)));
        FeatureAnnotation features = catalogue.ToAnnotation();
        return new MatchedFeatures(features, Array.ConvertAll(entriesOf, entries => Inverse(entries, features.Count)));
    }

    private static int[] Inverse(int[] entries, int count)
    {
        int[] own = new int[count];
        Array.Fill(own, -1);
        foreach (var (feature, entry) in entries.Index())
            own[entry] = feature;
        return own;
    }

    private MatchedFeatures Among(Func<int, bool> isKept)
    {
        int[] kept = [.. Enumerable.Range(0, Features.Count).Where(isKept)];
        return kept.Length > FisherMean.FewestStudies
            ? new MatchedFeatures(
                Features.Select(kept),
                Array.ConvertAll(Own, own => Array.ConvertAll(kept, feature => own[feature]))
            )
            : throw new CorrAdjustException(
                $"Next to no feature is in half of the studies. Leave out the studies that share the fewest."
            );
    }

    private void RequireShared(StudyPreview[] studies, int study)
    {
        var (first, other) = (studies[0].Features, studies[study].Features);
        int shared = SharedBy(0, study).Length;
        int needed = Math.Max(
            Math.Min(FewestShared, Math.Max(first.Count, other.Count) / 2 + 1),
            Math.Min(first.Count, other.Count) / 10
        );
        if (shared >= needed)
            return;

        string remedy = IdMismatch.LikelyCause(
            [.. first.Names.Except(other.Names)],
            [.. other.Names.Except(first.Names)]
        ) ?? "Give the studies' features the same ids, or the same names in their feature annotations.";
        throw new CorrAdjustException(
            $"The studies {Wording.Quote(studies[0].Name)} and {Wording.Quote(studies[study].Name)} share only "
                + $"{Wording.Count(shared, "feature")}, and need {needed:N0}. The first has {Wording.Few(first.Names)}, "
                + $"and the other {Wording.Few(other.Names)}. {remedy}"
        );
    }

    private sealed class Catalogue
    {
        private const int None = -1;

        private readonly List<(string Id, string Name, string Type)> entries = [];
        private readonly Dictionary<string, int> byId = [];
        private readonly Dictionary<string, int> byStem = [];
        private readonly Dictionary<string, int> byName = [];

        /// <summary>Returns the entry of each of the study's features.</summary>
        public int[] Add(StudyPreview study, string[] names)
        {
            FeatureAnnotation features = study.Features;
            int[] highestFirst = [.. Enumerable.Range(0, features.Count).OrderByDescending(study.MeanOf)];
            int[] entryOf = [.. features.Ids.Select(id => byId.GetValueOrDefault(id, None))];
            HashSet<int> taken = [.. entryOf];
            MatchRest(byStem, StemOf);
            MatchRest(byName, NameOf);

            foreach (int feature in Enumerable.Range(0, features.Count).Where(feature => entryOf[feature] == None))
            {
                entryOf[feature] = entries.Count;
                entries.Add((features.Ids[feature], features.Names[feature], features.Types[feature]));
            }

            foreach (int feature in highestFirst)
            {
                byId.TryAdd(features.Ids[feature], entryOf[feature]);
                byStem.TryAdd(StemOf(feature), entryOf[feature]);
                byName.TryAdd(NameOf(feature), entryOf[feature]);
            }

            return entryOf;

            string StemOf(int feature) => Spellings.WithoutVersion(features.Ids[feature]);

            // A feature without a name has nothing in common with another such.
            string NameOf(int feature) =>
                Wording.Heading(names[feature]) is "" or "na" ? features.Ids[feature] : names[feature];

            void MatchRest(Dictionary<string, int> known, Func<int, string> keyOf)
            {
                foreach (int feature in highestFirst.Where(feature => entryOf[feature] == None))
                {
                    if (known.TryGetValue(keyOf(feature), out int entry) && taken.Add(entry))
                        entryOf[feature] = entry;
                }
            }
        }

        public FeatureAnnotation ToAnnotation() =>
            new(
                entries.Select(entry => entry.Id),
                entries.Select(entry => entry.Name),
                entries.Select(entry => entry.Type)
            );
    }
}
