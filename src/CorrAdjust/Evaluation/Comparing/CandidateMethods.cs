using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>One way to treat the data.</summary>
/// <param name="Name">As in compare.tsv.</param>
/// <param name="Options">How to fit it; null if it needs no fit.</param>
internal sealed record CandidateMethod(string Name, FitOptions? Options = null);

/// <summary>Who takes part in a comparison, from the simplest to the least simple.</summary>
internal static class CandidateMethods
{
    public const string Raw = "raw";
    public const string Covariates = "covariates";
    public const string ChosenPcs = "remove-pcs";

    private static readonly string[] Names = [Raw, Covariates, .. Methods.BySimplicity.Select(method => method.Name())];

    public static string[]? CheckNames(IReadOnlyList<string>? names, [CallerMemberName] string option = "")
    {
        if (names?.FirstOrDefault(name => !Names.Contains(name)) is not { } unknown)
            return names?.ToArray();
        throw OptionProblem.Refuse(
            $"{Option(option)} takes {string.Join(", ", Names)}, not {Wording.Quote(unknown)}.",
            option
        );
    }

    public static OrderedDictionary<string, FeatureMatrix> CheckExternal(
        IReadOnlyDictionary<string, FeatureMatrix> matrices,
        [CallerMemberName] string option = ""
    )
    {
        ArgumentNullException.ThrowIfNull(matrices, option);
        if (matrices.Keys.FirstOrDefault(name => name is "" or ChosenPcs || Names.Contains(name)) is not { } taken)
            return new(matrices);
        throw OptionProblem.Refuse(
            $"{Option(option)} cannot name a matrix {Wording.Quote(taken)}. Give it a name that no method has.",
            option
        );
    }

    /// <summary>A matrix from elsewhere counts as simpler than any fit here: its owner has it already.</summary>
    public static CandidateMethod[] Of(CompareOptions options)
    {
        FitOptions fit = options.Fit with { Splits = 0, Permutations = 0 };
        bool hasCovariates = fit.Covariates.Count > 0;
        if (!hasCovariates && options.Methods?.Contains(Covariates) == true)
        {
            throw OptionProblem.Refuse(
                $"There are no covariates to compare. Name them with {Option(nameof(fit.Covariates))}."
            );
        }

        List<CandidateMethod> candidates = [new(Raw)];
        if (hasCovariates && options.Methods?.Contains(Covariates) != false)
            candidates.Add(new(Covariates));
        candidates.AddRange(options.With.Keys.Select(name => new CandidateMethod(name)));
        if (fit.RemovePCs is not null)
            candidates.Add(new(ChosenPcs, fit));
        candidates.AddRange(
            Methods.BySimplicity.Where(IsWanted).Select(method => new CandidateMethod(method.Name(), fit.For(method)))
        );
        return [.. candidates];

        bool IsWanted(SearchMethod method) =>
            method == fit.Method || (options.Methods?.Contains(method.Name()) ?? method != SearchMethod.FirstN);
    }
}
