using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>One way to treat the data.</summary>
/// <param name="Name">As in compare.tsv.</param>
/// <param name="Options">How to fit it; null if it needs no fit.</param>
internal sealed record Contestant(string Name, FitOptions? Options = null);

/// <summary>Who takes part in a comparison, from the simplest to the least simple.</summary>
internal static class Contestants
{
    public const string Raw = "raw";
    public const string Covariates = "covariates";
    public const string ChosenPcs = "remove-pcs";

    private static readonly string[] Names = [Raw, Covariates, .. Methods.BySimplicity.Select(method => method.Name())];

    public static string[]? CheckNames(IReadOnlyList<string>? names, [CallerMemberName] string option = "")
    {
        if (names?.FirstOrDefault(name => !Names.Contains(name)) is not { } unknown)
            return names?.ToArray();
        throw OptionProblem.Refuse(option, nameOf =>
            $"{nameOf(option)} takes {string.Join(", ", Names)}, not {Wording.Quote(unknown)}."
        );
    }

    public static OrderedDictionary<string, FeatureMatrix> CheckOutsiders(
        IReadOnlyDictionary<string, FeatureMatrix> matrices,
        [CallerMemberName] string option = ""
    )
    {
        ArgumentNullException.ThrowIfNull(matrices, option);
        if (matrices.Keys.FirstOrDefault(name => name is "" or ChosenPcs || Names.Contains(name)) is not { } taken)
            return new(matrices);
        throw OptionProblem.Refuse(option, nameOf =>
            $"{nameOf(option)} cannot name a matrix {Wording.Quote(taken)}. Give it a name that no method has."
        );
    }

    /// <summary>A matrix from elsewhere counts as simpler than any fit here: its owner has it already.</summary>
    public static Contestant[] Of(CompareOptions options)
    {
        FitOptions fit = options.Fit with { Splits = 0, Permutations = 0 };
        bool hasCovariates = fit.Covariates.Count > 0;
        if (!hasCovariates && options.Methods?.Contains(Covariates) == true)
        {
            throw OptionProblem.Refuse(nameof(options), name =>
                $"There are no covariates to compare. Name them with {name(nameof(fit.Covariates))}."
            );
        }

        List<Contestant> contestants = [new(Raw)];
        if (hasCovariates && options.Methods?.Contains(Covariates) != false)
            contestants.Add(new(Covariates));
        contestants.AddRange(options.With.Keys.Select(name => new Contestant(name)));
        if (fit.RemovePCs is not null)
            contestants.Add(new(ChosenPcs, fit));
        contestants.AddRange(
            Methods.BySimplicity.Where(IsWanted).Select(method => new Contestant(method.Name(), fit.For(method)))
        );
        return [.. contestants];

        bool IsWanted(SearchMethod method)
        {
            bool isNamedInFit = method == fit.Method && method != default;
            return isNamedInFit || (options.Methods?.Contains(method.Name()) ?? method != SearchMethod.FirstN);
        }
    }
}
