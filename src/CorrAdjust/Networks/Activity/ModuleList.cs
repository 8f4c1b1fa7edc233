namespace CorrAdjustNet;

/// <summary>Modules that were found elsewhere, for instance by WGCNA.</summary>
public sealed partial class ModuleList
{
    private readonly (int Row, string Feature, string Module)[] members;

    /// <summary>Takes each feature's module. Those in "grey", in "0" or without one are in none.</summary>
    /// <param name="features">Ids or names.</param>
    /// <param name="modules">One for each feature.</param>
    public ModuleList(IEnumerable<string> features, IEnumerable<string> modules)
        : this([.. features], [.. modules], Origin.InMemory("the modules")) { }

    internal ModuleList(string[] features, string[] modules, Origin origin)
    {
        if (features.Length != modules.Length)
            throw new ArgumentException("Every feature needs one module.", nameof(modules));

        Origin = origin;
        members =
        [
            .. features
                .Select((feature, row) => (row, feature, modules[row]))
                .Where(member => !IsNoModule(member.Item3)),
        ];
        if (members.Length == 0)
        {
            throw new CorrAdjustException(
                $"{origin} puts no feature into a module. Give modules other than grey or 0."
            );
        }
    }

    internal Origin Origin { get; }

    /// <summary>For each feature that was given, its name; null if there are only ids.</summary>
    internal string[]? FeatureNames { get; init; }

    /// <summary>The largest first. A feature is found by its id or, failing that, by its name.</summary>
    /// <param name="features">Where to look.</param>
    /// <param name="owner">Whose features those are, to start a sentence.</param>
    /// <param name="reporter">Is told of absent ones.</param>
    internal NamedModule[] Among(FeatureAnnotation features, string owner, Reporter reporter)
    {
        var lookup = new FeatureLookup(features);
        int[][] matches = Array.ConvertAll(members, member =>
            lookup.Match(member.Feature) is [_, ..] byId ? byId : lookup.Match(NameAt(member.Row) ?? member.Feature)
        );
        string[] absent = [.. members.Where((_, n) => matches[n].Length == 0).Select(member => member.Feature)];
        if (2 * (members.Length - absent.Length) < Math.Min(members.Length, features.Count / 5))
        {
            throw new CorrAdjustException(
                $"{owner} lacks {absent.Length:N0} of the {members.Length:N0} features in the modules of {Origin}: "
                    + $"{Wording.Few(absent)}. It has {Wording.Few(features.Ids)}. "
                    + $"{IdMismatch.LikelyCause(absent, features.Ids) ?? "Give modules of these features. Of several studies, list first the one in which they were found."}"
            );
        }

        if (absent.Length > 0)
        {
            reporter.Note(
                $"{owner} lacks {Wording.Count(absent.Length, "feature")} of {Origin}: {Wording.Few(absent, 5)}."
            );
        }

        return
        [
            .. members
                .Zip(matches)
                .GroupBy(each => each.First.Module, each => each.Second)
                .Select(module => new NamedModule(module.Key, [.. module.SelectMany(own => own).Distinct().Order()]))
                .OrderByDescending(module => module.Members.Length),
        ];
    }

    /// <summary>As <see cref="Among"/>, but only those that can be scored, and with no feature in two of them.</summary>
    internal NamedModule[] ForNetwork(FeatureAnnotation features, string owner, Reporter reporter)
    {
        NamedModule[] modules = Array.FindAll(Among(features, owner, reporter), module =>
            module.Members.Length >= ModuleScore.FewestMembers
        );
        HashSet<int> placed = [];
        foreach (int feature in modules.SelectMany(module => module.Members))
        {
            if (!placed.Add(feature))
            {
                throw new CorrAdjustException(
                    $"{Origin} puts {Wording.Quote(features.Names[feature])} into several modules, "
                        + $"but in a network each feature has one. Keep one of its rows."
                );
            }
        }

        return modules;
    }

    /// <summary>The features that both lists put into a module, by whichever of ids and names match best.</summary>
    internal (string Feature, string First, string Second)[] Beside(ModuleList other)
    {
        IEnumerable<(string, string, string)[]> ways =
            from mine in Spelled()
            from theirs in other.Spelled()
            select mine.Join(theirs, a => a.Feature, b => b.Feature, (a, b) => (a.Feature, a.Module, b.Module))
                .Distinct()
                .ToArray();
        return ways.MaxBy(both => both.Length) is [_, ..] most
            ? most
            : throw new CorrAdjustException(
                $"The modules of {Origin} ({Wording.Few(members.Select(each => each.Feature))}) share no feature with those of "
                    + $"{other.Origin} ({Wording.Few(other.members.Select(each => each.Feature))}). Give both the same kind of id."
            );
    }

    private IEnumerable<(string Feature, string Module)[]> Spelled() =>
        [
            Array.ConvertAll(members, member => (Spellings.WithoutVersion(member.Feature), member.Module)),
            Array.ConvertAll(members, member => (NameAt(member.Row) ?? member.Feature, member.Module)),
        ];

    private string? NameAt(int row) => FeatureNames?[row] is { Length: > 0 } name ? name : null;

    private static bool IsNoModule(string? module) =>
        module is null
        || module.Trim().ToUpperInvariant() is "" or "0" or "0.0" or "GREY" or "GRAY" or "MEGREY" or "ME0" or "NA";
}

internal sealed record NamedModule(string Name, int[] Members);
