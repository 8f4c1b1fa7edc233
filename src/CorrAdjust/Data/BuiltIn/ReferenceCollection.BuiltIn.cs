using System.Collections.Concurrent;

namespace CorrAdjustNet;

public sealed partial class ReferenceCollection
{
    internal const string Pathways = "pathways";
    internal const string CellTypes = "cell-types";
    internal const string Positions = "positions";

    private static readonly ConcurrentDictionary<string, NameSets> Loaded = [];

    /// <summary>Takes one of the collections that ship with the library. Their members are human symbols.</summary>
    /// <param name="builtIn">One of <see cref="BuiltInNames"/>.</param>
    public ReferenceCollection(string builtIn)
        : this(builtIn, Loaded.GetOrAdd(builtIn, ReadBuiltIn), Origin.InMemory($"the built-in {builtIn}")) =>
        BuiltInVersion = BuiltInFiles.SetsVersion;

    /// <summary>The collections that ship with the library. The first is for fitting, and the others explain modules.</summary>
    public static IReadOnlyList<string> BuiltInNames { get; } =
    [Pathways, "ontology", "hallmarks", CellTypes, Positions];

    /// <summary>The source and version of a built-in collection. Null for your own.</summary>
    public string? BuiltInVersion { get; internal init; }

    /// <summary>Whether these are built-in sets that are still in human symbols, and not those of a saved model.</summary>
    internal bool IsAsShipped => ReferenceEquals(Loaded.GetValueOrDefault(Name), Sets);

    /// <summary>Whether the caller never named it, so that its coverage is no fault of theirs.</summary>
    internal bool IsUnasked { get; init; }

    /// <summary>The same collection in a species' symbols. Within one species, a name that is not known stays.</summary>
    internal ReferenceCollection Translated(GeneCatalogue from, GeneCatalogue to)
    {
        if (BuiltInVersion is not null && Name == Positions && !to.IsHuman)
        {
            throw new CorrAdjustException(
                $"The built-in positions are human chromosome arms, which say nothing of the {to.Species}. Leave them out."
            );
        }

        string[][] symbols = Array.ConvertAll(Sets.Names, SymbolsOf);
        IEnumerable<int> sets = Enumerable.Range(0, Sets.Count);
        var translated = NameSets.Of(
            sets.Select(set => Sets[set].ToArray().SelectMany(name => symbols[name]).Distinct()),
            [.. sets.Select(Sets.LabelOf)]
        );
        return With(translated, BuiltInVersion);

        string[] SymbolsOf(string name)
        {
            string[] found = [.. from.SymbolsIn(to, name)];
            return found.Length == 0 && from == to ? [name] : found;
        }
    }

    internal ReferenceCollection With(NameSets sets, string? builtInVersion) =>
        new(Name, sets, Origin)
        {
            Sign = Sign,
            FeaturePairTypes = FeaturePairTypes,
            HighCorrFrac = HighCorrFrac,
            BuiltInVersion = builtInVersion,
            IsUnasked = IsUnasked,
        };

    private static NameSets ReadBuiltIn(string name)
    {
        if (!BuiltInNames.Contains(name))
        {
            throw new CorrAdjustException(
                $"There is no built-in collection {Wording.Quote(name)}. Choose from {Wording.Few(BuiltInNames, 9)}."
            );
        }

        var sets = new NameSets.Builder();
        foreach (string[] cells in BuiltInFiles.Read("sets." + name))
            sets.AddSet(cells[0], cells.Skip(1));
        return sets.Build();
    }
}
