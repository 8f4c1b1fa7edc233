using System.Collections.Concurrent;
using System.Globalization;

namespace CorrAdjustNet;

/// <summary>One species' genes: their symbols, Entrez and Ensembl ids, and human orthologs.</summary>
internal sealed class GeneCatalogue
{
    public const string Human = "human";
    private const string Mouse = "mouse";
    private const string Rat = "rat";

    // Of a list of names. Probes and unfiltered annotations have many that no table knows.
    private const double LeastShareKnown = 0.15;
    private const double ClearShareKnown = 0.5;
    private const int FewestKnown = 5;
    private const int NamesTried = 2000;

    // The genes of one family have consecutive ids.
    private const int FarNeighbour = 137;

    private static readonly ConcurrentDictionary<string, GeneCatalogue> Loaded = [];

    private readonly Dictionary<string, string> symbolOf = [];
    private readonly (string Symbol, string Human)[] orthologs;

    private GeneCatalogue(string species)
    {
        Species = species;
        string[][] columns = [.. BuiltInFiles.Read("genes." + species)];
        var (symbols, entrez, ensembl, human) = (columns[0], columns[1], columns[2], columns[3]);
        orthologs = new (string, string)[symbols.Length];
        for (int row = 0; row < symbols.Length; row++)
        {
            // A gene without a symbol goes by its id.
            string symbol =
                symbols[row].Length > 0 ? symbols[row]
                : ensembl[row].Length > 0 ? ensembl[row]
                : entrez[row];
            symbolOf[symbol] = symbol;
            symbolOf.TryAdd(entrez[row], symbol);
            symbolOf.TryAdd(ensembl[row], symbol);
            orthologs[row] = (symbol, human[row].Length > 0 ? human[row] : symbols[row].ToUpperInvariant());
        }

        symbolOf.Remove("");
    }

    /// <summary>The most often studied first.</summary>
    public static string[] AllSpecies { get; } =
    [
        Human,
        Mouse,
        Rat,
        "zebrafish",
        "fly",
        "worm",
        "yeast",
        "fission-yeast",
        "chicken",
        "frog",
        "pig",
        "cattle",
        "dog",
        "cat",
        "horse",
        "macaque",
        "chimpanzee",
        "opossum",
        "platypus",
        "anole",
    ];

    public string Species { get; }

    public bool IsHuman => Species == Human;

    private ILookup<string, string> ToHuman =>
        field ??= orthologs.Distinct().ToLookup(each => each.Symbol, each => each.Human);

    private ILookup<string, string> FromHuman =>
        field ??= orthologs.Distinct().ToLookup(each => each.Human, each => each.Symbol);

    public static GeneCatalogue Of(string species) => Loaded.GetOrAdd(species, name => new GeneCatalogue(name));

    /// <summary>The species that knows the largest share of any of these lists of ids or names; null if none knows enough.</summary>
    public static GeneCatalogue? Recognise(IEnumerable<IReadOnlyList<string>> lists, string? declared = null)
    {
        string[][] samples = [.. lists.Where(list => !AreRowNumbers(list)).Select(Some)];
        var (best, bestShare) = ((GeneCatalogue?)null, LeastShareKnown);
        foreach (string species in declared is null ? AllSpecies : [declared])
        {
            GeneCatalogue catalogue = Of(species);
            double share = samples.Select(catalogue.ShareKnown).DefaultIfEmpty().Max();

            // Many species share symbols, so a rarer one must know clearly more. Mouse and rat share nine in ten.
            double margin = (best?.Species, species) switch
            {
                (null, _) => 1,
                (Mouse, Rat) => 1.02,
                _ => 1.2,
            };
            if (share > margin * bestShare)
                (best, bestShare) = (catalogue, share);
            if (bestShare >= ClearShareKnown && species != Mouse)
                break;
        }

        return best;

        static string[] Some(IReadOnlyList<string> names) =>
            [.. Spaced.Indices(names.Count, NamesTried).Select(n => names[n]).Distinct()];
    }

    public static GeneCatalogue? Recognise(FeatureAnnotation features, string? declared) =>
        Recognise([features.Ids, features.Names], declared);

    /// <summary>Each feature's human symbol or, where it has none, its own name.</summary>
    public static string[] HumanSymbols(FeatureAnnotation features) =>
        Recognise(features, declared: null) is { } genes
            ?
            [
                .. features.Names.Zip(features.Ids, (name, id) =>
                    genes.HumanSymbolOf(name) ?? genes.HumanSymbolOf(id) ?? name
                ),
            ]
            : [.. features.Names];

    /// <summary>Small whole numbers are all Entrez ids of something. Real ones reach into the millions.</summary>
    public static bool AreRowNumbers(IReadOnlyList<string> ids) =>
        ids.All(id =>
            long.TryParse(id, CultureInfo.InvariantCulture, out long number)
            && number <= Math.Max(10L * ids.Count, 20_000)
        );

    /// <summary>Of an id with or without its version, a symbol, or a compound of those. Null if the gene is not known.</summary>
    public string? SymbolOf(string text) =>
        symbolOf.GetValueOrDefault(Spellings.WithoutVersion(text))
        ?? symbolOf.GetValueOrDefault(Respelled(text))
        ?? Spellings
            .Parts(text)
            .Concat(Spellings.Names(Spellings.AsList(text)))
            .Select(part => symbolOf.GetValueOrDefault(Spellings.WithoutVersion(part)))
            .FirstOrDefault(symbol => symbol is not null);

    /// <summary>What studies of any ids or species have in common. Of several orthologs, only one with the same symbol counts.</summary>
    public string? HumanSymbolOf(string text)
    {
        string[] human = [.. SymbolsIn(Of(Human), text)];
        return human is [var only]
            ? only
            : Array.Find(human, each => each.Equals(SymbolOf(text), StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The symbols that another species, or this one, has for a gene of this one.</summary>
    public IEnumerable<string> SymbolsIn(GeneCatalogue other, string text)
    {
        if (SymbolOf(text) is not { } symbol)
            return [];
        if (other == this)
            return [symbol];
        IEnumerable<string> human = IsHuman ? [symbol] : ToHuman[symbol];
        return other.IsHuman ? human : human.SelectMany(each => other.FromHuman[each]).Distinct();
    }

    /// <summary>A column of ids with one gap is written as 7157.0, a GFF file has gene-TP53, and some tools write human symbols in lower case.</summary>
    private string Respelled(string text) =>
        text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2]
        : text.StartsWith("gene:", StringComparison.Ordinal) || text.StartsWith("gene-", StringComparison.Ordinal)
            ? Spellings.WithoutVersion(text["gene:".Length..])
        : IsHuman && !text.Any(char.IsUpper) ? text.ToUpperInvariant()
        : text;

    private double ShareKnown(string[] names)
    {
        double known = names.Sum(Evidence);
        if (known < FewestKnown)
            return 0;

        // Many numbers are the Entrez id of something, so only what is known beyond their neighbours counts.
        double byChance = names.Count(name =>
            long.TryParse(name, CultureInfo.InvariantCulture, out long number)
            && symbolOf.ContainsKey(Invariant($"{number + FarNeighbour}"))
        );
        return (known - byChance) / Math.Max(1, names.Length - byChance);
    }

    // Symbols in lower case are more likely a fish's or a frog's.
    private double Evidence(string name) =>
        SymbolOf(name) is null ? 0
        : IsHuman && name.Any(char.IsLower) && !name.Any(char.IsUpper) ? 0.6
        : 1;
}
