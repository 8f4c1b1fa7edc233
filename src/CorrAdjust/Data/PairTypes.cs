using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Which two feature types may form a pair.</summary>
internal sealed class PairTypes
{
    private readonly HashSet<(string, string)>? allowed;

    /// <param name="pairTypes">Such as miRNA-mRNA; null for all.</param>
    /// <param name="features">Every type named must occur here.</param>
    /// <param name="owner">Whose list it is, for messages.</param>
    public PairTypes(IReadOnlyList<string>? pairTypes, FeatureAnnotation features, string owner)
    {
        if (pairTypes is null)
            return;
        allowed = [];
        foreach (string pairType in pairTypes)
        {
            string[] types = pairType.Split('-', StringSplitOptions.TrimEntries);
            if (types.FirstOrDefault(type => !features.Types.Contains(type)) is { } unknown)
            {
                throw new CorrAdjustException(
                    $"{owner} asks for {Wording.Quote(pairType)} pairs, "
                        + $"but no feature has the type {Wording.Quote(unknown)}; "
                        + $"the types are {Wording.Few(features.Types.Distinct(), 8)}. "
                        + $"Correct the pair type, or feature_type in the feature annotation."
                );
            }
            allowed.Add((types[0], types[1]));
            allowed.Add((types[1], types[0]));
        }
    }

    /// <summary>For a property's setter: a copy of a valid list, or null.</summary>
    public static string[]? Check(IReadOnlyList<string>? pairTypes, [CallerMemberName] string option = "")
    {
        if (pairTypes is null)
            return null;
        return Problem(pairTypes) is { } problem ? throw OptionProblem.Refuse(problem, option) : [.. pairTypes];
    }

    /// <summary>Null if the list is valid.</summary>
    public static string? Problem(IReadOnlyList<string> pairTypes)
    {
        if (pairTypes.Count == 0)
            return "The list of pair types is empty. Name one, or leave the list out to allow all.";
        string? bad = pairTypes.Select(pairType => pairType ?? "").FirstOrDefault(IsMalformed);
        return bad is null
            ? null
            : $"{Wording.Quote(bad)} is not a pair type. Join two feature types by \"-\", as in miRNA-mRNA.";

        static bool IsMalformed(string pairType) =>
            pairType.Split('-', StringSplitOptions.TrimEntries) is not [not "", not ""];
    }

    public bool Allows(string first, string second) => allowed?.Contains((first, second)) != false;

    /// <summary>Types with the same key pair with the same partners.</summary>
    public string KeyOf(string type) =>
        allowed is null
            ? ""
            : string.Join(
                '-',
                allowed.Where(pair => pair.Item1 == type).Select(pair => pair.Item2).Order(StringComparer.Ordinal)
            );
}
