namespace CorrAdjustNet;

/// <summary>The sentences of <c>methods.md</c> about the tests of traits.</summary>
internal static class TraitMethods
{
    public static IEnumerable<string> Sentences(IReadOnlyList<NetworkResult> networks, Func<string, string> escape)
    {
        StudyLinks[] studies =
        [
            .. networks
                .Where(network => network.Associations.Count > 0)
                .SelectMany(network => network.Links.ByStudy)
                .Where(study => study.Specific is not null),
        ];
        if (studies.Length == 0)
            yield break;

        yield return "A module's activity was the sum of its standardised features before the correction, "
            + "each weighted by its correlation with the module's eigengene (Langfelder and Horvath 2007).";
        foreach (string sentence in Models(studies, escape))
            yield return sentence;

        string levels = Wording.Listed(studies.Select(study => Invariant($"{study.Specific!.Level}")).Distinct());
        yield return "Each test was repeated after every principal direction of the standardised data, with eigenvalue e, had been damped by the factor c / (e + c), "
            + $"where c was the largest eigenvalue after the first {levels} ({MethodsText.Ours}, after Listgarten et al. 2010).";
        if (networks[0].Studies.Count > 0)
        {
            yield return "The studies' estimates were pooled with random effects (DerSimonian and Laird 1986), "
                + "allowing for the uncertainty of their errors (Meier 1953), where their levels and units matched.";
        }

        yield return "A link was called specific if both tests had a false discovery rate of at most 5% and agreed in direction, "
            + "and broad if only the first was significant.";
    }

    private static IEnumerable<string> Models(StudyLinks[] studies, Func<string, string> escape)
    {
        TraitModel[] models = [.. studies.SelectMany(study => study.Models)];
        if (models.Any(model => model is not CoxModel))
            yield return "It was tested against each trait in a linear model.";
        HashSet<Trait> byLevel = [.. models.OfType<LevelsModel>().Select(model => model.Term.Trait)];
        if (
            NamesOf(model => model.Term.Kind == TestKind.Trend && byLevel.Contains(model.Term.Trait)) is
            { Length: > 0 } ordered
        )
        {
            yield return $"Traits with ordered levels ({ordered}) were tested both by level and for a linear trend.";
        }

        if (NamesOf(model => model is CoxModel) is { Length: > 0 } times)
            yield return $"Survival ({times}) was tested by the Wald test of a proportional hazards model (Cox 1972), with ties treated after Efron (Efron 1977).";
        if (NamesOf(model => model.Units.AreSubjects) is { Length: > 0 } between)
            yield return $"Traits that differ mainly between subjects ({between}) were tested on the subjects' means.";
        if (models.SelectMany(model => model.KindsAllowedFor).Distinct().ToArray() is [_, ..] kinds)
            yield return $"The tests of {NamesOf(model => model.KindsAllowedFor.Length > 0)} were adjusted for each subject's shares of the kinds of sample ({Wording.Listed(kinds.Select(escape))}).";
        if (NamesOf(model => model.Units.IsWithinSubjects) is { Length: > 0 } within)
            yield return $"Traits that change within subjects ({within}) were tested with an intercept for each subject, and with the subject as the unit of evidence.";

        var byCovariates = studies.ToLookup(
            study => Wording.Listed(study.Study.Traits.AdjustedFor.Select(escape)),
            study => escape(study.Study.Name)
        );
        foreach (var alike in byCovariates.Where(alike => alike.Key.Length > 0))
            yield return $"The tests{(byCovariates.Count > 1 ? $" in {Wording.Listed(alike)}" : "")} were adjusted for {alike.Key}.";

        string NamesOf(Func<TraitModel, bool> isMeant) =>
            Wording.Listed(models.Where(isMeant).Select(model => escape(model.Term.Trait.Name)).Distinct());
    }
}
