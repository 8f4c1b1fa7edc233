namespace CorrAdjustNet;

/// <summary>A table of sets that knows its members by further ids, as msigdbr's does.</summary>
/// <param name="Source">The file.</param>
/// <param name="Aliases">Each further id, with the name that the sets use.</param>
internal sealed record SetOrigin(Origin Source, HashSet<(string Id, string Name)> Aliases) : Origin(Source)
{
    public static ILookup<string, string> AliasesOf(IEnumerable<ReferenceCollection> collections) =>
        collections
            .SelectMany(collection => (collection.Origin as SetOrigin)?.Aliases ?? [])
            .Distinct()
            .ToLookup(alias => alias.Id, alias => alias.Name);
}
