namespace CorrAdjustNet;

/// <summary>A set whose ties are asked about.</summary>
/// <param name="Collection">Null for the caller's own genes.</param>
/// <param name="Name">Of the set.</param>
/// <param name="Genes">The features of each of its names that the data has.</param>
internal sealed record QuerySet(string? Collection, string Name, int[][] Genes)
{
    public static QuerySet[] Of(CandidateOptions options, ModelSetup setup, FittedModel model, Reporter reporter)
    {
        if (options is { Set: not null, Genes: not null })
            throw OptionProblem.Refuse($"Give either {Option("Set")} or {Option("Genes")}.");
        if (options.Genes is { } genes)
            return [Named(null, "genes", genes, "Genes")];

        ReferenceCollection[] collections = ReferenceCollection.Merged(setup.Collections, options.Collections);
        if (collections.Length == 0)
        {
            throw new CorrAdjustException(
                $"The model has no gene sets. Give some ({Option("Collections")}), or name genes ({Option("Genes")})."
            );
        }

        if (options.Set is null)
            return Every(options.Collections.Count > 0 ? options.Collections : collections, model.Features);

        var (collection, set) = Locate(options.Set, collections);
        return [Named(collection.Name, collection.Sets.LabelOf(set), NamesOf(collection, set), "Set")];

        QuerySet Named(string? source, string name, IReadOnlyList<string> members, string option) =>
            new(source, name, ByName(FeatureLookup.Find(members, model, option, reporter), model.Features));
    }

    /// <summary>Without the features that have no correlations.</summary>
    public QuerySet Without(bool[] undefined) =>
        this with
        {
            Genes =
            [
                .. Genes
                    .Select(gene => Array.FindAll(gene, feature => !undefined[feature]))
                    .Where(gene => gene.Length > 0),
            ],
        };

    private static int[][] ByName(IEnumerable<int> members, FeatureAnnotation features) =>
        [
            .. members
                .Distinct()
                .GroupBy(
                    feature => features.Names[feature] is { Length: > 0 } name ? name : features.Ids[feature],
                    (_, own) => own.ToArray()
                ),
        ];

    private static string[] NamesOf(ReferenceCollection collection, int set) =>
        Array.ConvertAll(collection.Sets[set].ToArray(), name => collection.Sets.Names[name]);

    private static QuerySet[] Every(IReadOnlyList<ReferenceCollection> collections, FeatureAnnotation features)
    {
        QuerySet[] sets =
        [
            .. new PairPlan(features, collections)
                .Memberships.SelectMany(SetsOf)
                .Where(set => set.Genes.Length is >= SetTester.SmallestSet and <= SetTester.LargestSet),
        ];
        return sets.Length > 0
            ? sets
            : throw new CorrAdjustException(
                $"No set has {SetTester.SmallestSet} to {SetTester.LargestSet} of the data's names. Name one ({Option("Set")}), or give others ({Option("Collections")})."
            );

        IEnumerable<QuerySet> SetsOf(Membership membership)
        {
            NameSets all = membership.Collection.Sets;
            return Enumerable
                .Range(0, all.Count)
                .Where(set => all[set].Length >= SetTester.SmallestSet)
                .Select(set => new QuerySet(
                    membership.Collection.Name,
                    all.LabelOf(set),
                    ByName(all[set].ToArray().SelectMany(name => membership.FeaturesNamed[name]), features)
                ));
        }
    }

    private static (ReferenceCollection Collection, int Set) Locate(string name, ReferenceCollection[] collections)
    {
        var all = collections
            .SelectMany(collection =>
                collection.Sets.Labels.Select((label, set) => (Collection: collection, Set: set, Label: label))
            )
            .Where(each => each.Label.Length > 0)
            .ToArray();
        var found = Array.FindAll(all, each => each.Label == name || $"{each.Collection.Name}:{each.Label}" == name);
        if (found.Length == 0)
            found = Array.FindAll(all, each => Wording.Heading(each.Label) == Wording.Heading(name));
        if (found.DistinctBy(each => string.Join('\n', NamesOf(each.Collection, each.Set).Order())).Count() == 1)
            return (found[0].Collection, found[0].Set);

        if (found.Length > 1)
        {
            throw new CorrAdjustException(
                $"Several sets are named {Wording.Quote(name)}. Give one of {string.Join(", ", found.Select(each => Wording.Printable($"{each.Collection.Name}:{each.Label}")))}, or its genes ({Option("Genes")})."
            );
        }

        string[] alike =
        [
            .. all.Select(each => each.Label)
                .Where(label => Wording.Heading(label).Contains(Wording.Heading(name), StringComparison.Ordinal))
                .OrderBy(label => label.Length),
        ];
        string remedy =
            alike.Length > 0
                ? $"Did you mean {Wording.Few(alike, 5)}?"
                : $"Check the name, or give the file that has it ({Option("Collections")}).";
        throw new CorrAdjustException(
            $"There is no set {Wording.Quote(name)} in {Wording.Few(collections.Select(each => each.Name))}. {remedy}"
        );
    }
}
