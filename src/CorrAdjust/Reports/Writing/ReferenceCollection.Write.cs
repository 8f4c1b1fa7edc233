namespace CorrAdjustNet;

public sealed partial class ReferenceCollection
{
    /// <summary>Writes the sets as a GMT file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="species">For a built-in collection: the species in whose symbols to write it. By default human.</param>
    public void Write(string path, string? species = null)
    {
        NameSets sets =
            new CorrAdjustOptions { Species = species }.Species is { } other && BuiltInVersion is not null
                ? Translated(GeneCatalogue.Of(GeneCatalogue.Human), GeneCatalogue.Of(other)).Sets
                : Sets;
        IEnumerable<string> lines = Enumerable
            .Range(0, sets.Count)
            .Select(set =>
                string.Join(
                    '\t',
                    sets[set]
                        .ToArray()
                        .Select(name => sets.Names[name])
                        .Prepend(BuiltInVersion ?? "na")
                        .Prepend(sets.LabelOf(set))
                        .Select(Wording.Printable)
                )
            );
        OutputFile.WriteText(path, string.Join('\n', lines) + '\n');
    }
}
