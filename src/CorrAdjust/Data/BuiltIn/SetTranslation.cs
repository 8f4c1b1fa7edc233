namespace CorrAdjustNet;

/// <summary>Brings gene sets to the kind of id, and the species, that the data has.</summary>
/// <param name="lists">Whatever may hold the features' ids or names.</param>
/// <param name="species">The caller's word, or null.</param>
internal sealed class SetTranslation(IReadOnlyList<string>[] lists, string? species)
{
    // Of the shorter list. Mouse and human share far fewer symbols than this.
    private const double ShareOfMatch = 0.1;

    private readonly Lazy<GeneCatalogue?> genes = new(() => GeneCatalogue.Recognise(lists, species));

    public SetTranslation(FeatureAnnotation features, string? species)
        : this([features.Names, features.Ids], species) { }

    /// <summary>The data's species, if its ids are known. The tables are read when this is first asked for.</summary>
    public GeneCatalogue? Genes => genes.Value;

    /// <summary>The same, if anything has needed it so far.</summary>
    public GeneCatalogue? GenesIfNeeded => genes.IsValueCreated ? genes.Value : null;

    /// <summary>The caller's own sets stay as they are, unless they hardly match.</summary>
    public ReferenceCollection Of(ReferenceCollection collection, Reporter reporter)
    {
        if (collection.BuiltInVersion is not null)
        {
            return Genes is { IsHuman: false } other && collection.IsAsShipped
                ? collection.Translated(GeneCatalogue.Of(GeneCatalogue.Human), other)
                : collection;
        }

        if (
            MatchesAsItIs(collection)
            || Genes is null
            || GeneCatalogue.Recognise([collection.Sets.Names]) is not { } own
        )
        {
            return collection;
        }

        ReferenceCollection translated = collection.Translated(own, Genes);
        if (translated.Sets.Count == 0 || translated.Sets.Names.SequenceEqual(collection.Sets.Names))
            return collection;
        string way = own == Genes ? "by the built-in table of ids" : $"as the orthologs of its {own.Species} genes";
        reporter.Note($"The collection {Wording.Quote(collection.Name)} is matched in {Genes.Species} symbols, {way}.");
        return translated;
    }

    /// <summary>The built-in collections that explain modules, as far as they know these features.</summary>
    public IEnumerable<ReferenceCollection> ToExplain() =>
        from name in ReferenceCollection.BuiltInNames
        where Genes is not null && (Genes.IsHuman || name != ReferenceCollection.Positions)
        let collection = Of(new ReferenceCollection(name) { IsUnasked = true }, Reporter.Silent)
        where collection.Sets.Names.Intersect(lists[0]).Skip(1).Any()
        select collection;

    /// <summary>The most features that the collection covers, by any list, once that is made symbols.</summary>
    public int Covered(ReferenceCollection collection)
    {
        HashSet<string> names = [.. collection.Sets.Names];
        return lists
            .Where(list => !GeneCatalogue.AreRowNumbers(list))
            .Select(list => list.Select(text => Genes?.SymbolOf(text) ?? text).Distinct().Count(names.Contains))
            .DefaultIfEmpty()
            .Max();
    }

    private bool MatchesAsItIs(ReferenceCollection collection)
    {
        HashSet<string> names = [.. collection.Sets.Names];
        int features = lists.Max(list => list.Count);
        return lists.Any(list =>
            list.Distinct().Count(text => Spellings.Holds(text, names.Contains))
            >= ShareOfMatch * Math.Min(names.Count, features)
        );
    }
}
