namespace CorrAdjustNet;

/// <summary>Modules that were found elsewhere, for instance by WGCNA.</summary>
public sealed partial class ModuleList
{
    private readonly (string Feature, string Module)[] members;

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
        members = [.. features.Zip(modules).Where(member => !IsNoModule(member.Second))];
        if (members.Length == 0)
        {
            throw new CorrAdjustException(
                $"{origin} puts no feature into a module. Give modules other than grey or 0."
            );
        }
    }

    internal Origin Origin { get; }

    /// <summary>The largest first.</summary>
    internal NamedModule[] Among(FeatureAnnotation features, string study, Reporter reporter)
    {
        var lookup = new FeatureLookup(features);
        string[] absent =
        [
            .. members.Select(member => member.Feature).Where(feature => lookup.Match(feature).Length == 0),
        ];
        if (2 * absent.Length > members.Length)
        {
            throw new CorrAdjustException(
                $"The first study, {Wording.Quote(study)}, lacks {absent.Length:N0} of the {members.Length:N0} features in the modules of {Origin}: "
                    + $"{Wording.Few(absent)}. It has {Wording.Few(features.Ids)}. "
                    + $"{IdMismatch.LikelyCause(absent, features.Ids) ?? "List first the study in which the modules were found."}"
            );
        }

        if (absent.Length > 0)
        {
            reporter.Note(
                $"The first study lacks {Wording.Count(absent.Length, "feature")} of {Origin}: {Wording.Few(absent, 5)}."
            );
        }

        return
        [
            .. members
                .GroupBy(
                    member => member.Module,
                    (name, own) =>
                        new NamedModule(
                            name,
                            [.. own.SelectMany(member => lookup.Match(member.Feature)).Distinct().Order()]
                        )
                )
                .OrderByDescending(module => module.Members.Length),
        ];
    }

    private static bool IsNoModule(string? module) =>
        module is null
        || module.Trim().ToUpperInvariant() is "" or "0" or "0.0" or "GREY" or "GRAY" or "MEGREY" or "ME0" or "NA";
}

internal sealed record NamedModule(string Name, int[] Members);
