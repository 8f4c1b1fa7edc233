namespace CorrAdjustNet;

/// <summary>The file <c>methods.md</c>: what was done, as a manuscript would say it. Users' text is escaped for Markdown.</summary>
/// <param name="models">That of the data or, in a consensus, of each study.</param>
/// <param name="readings">How the data of each was read.</param>
/// <param name="options">Of the networks.</param>
/// <param name="networks">Perhaps none.</param>
internal sealed class MethodsText(
    SavedModel[] models,
    IReadOnlyList<ReadOptions?> readings,
    NetworkOptions? options,
    IReadOnlyList<NetworkResult> networks
)
{
    public const string FileName = "methods.md";

    public const string Ours = "an unpublished method of this software";

    private static readonly (string Citation, string Reference)[] Literature =
    [
        ("Nersisyan et al. 2025", "Nersisyan, Loher and Rigoutsos (2025). *Nucleic Acids Research* 53(10), gkaf444."),
        ("Anders and Huber 2010", "Anders and Huber (2010). *Genome Biology* 11, R106."),
        ("Buja and Eyuboglu 1992", "Buja and Eyuboglu (1992). *Multivariate Behavioral Research* 27, 509."),
        ("Ritchie et al. 2006", "Ritchie et al. (2006). *BMC Bioinformatics* 7, 261."),
        ("Mao et al. 2021", "Mao et al. (2021). *Bioinformatics* 37, 984."),
        ("Traag et al. 2019", "Traag, Waltman and van Eck (2019). *Scientific Reports* 9, 5233."),
        ("Langfelder and Horvath 2007", "Langfelder and Horvath (2007). *BMC Systems Biology* 1, 54."),
        ("Listgarten et al. 2010", "Listgarten, Kadie, Schadt and Heckerman (2010). *PNAS* 107, 16465."),
        ("Liberzon et al. 2011", "Liberzon et al. (2011). *Bioinformatics* 27, 1739."),
        ("Yates et al. 2021", "Yates, Gray, Jones and Bruford (2021). *Briefings in Bioinformatics* 22, bbab155."),
        ("Cox 1972", "Cox (1972). *Journal of the Royal Statistical Society B* 34, 187."),
        ("Efron 1977", "Efron (1977). *Journal of the American Statistical Association* 72, 557."),
        ("DerSimonian and Laird 1986", "DerSimonian and Laird (1986). *Controlled Clinical Trials* 7, 177."),
        ("Meier 1953", "Meier (1953). *Biometrics* 9, 59."),
        (
            "Benjamini and Hochberg 1995",
            "Benjamini and Hochberg (1995). *Journal of the Royal Statistical Society B* 57, 289."
        ),
    ];

    private IEnumerable<ReferenceCollection> Tested => networks.SelectMany(network => network.Enrichment.Collections);

    private IEnumerable<string> TestedCollections => Tested.Select(each => each.Name).Distinct();

    public void Write(string path)
    {
        string paragraph = string.Join(' ', Sentences(Markdown));
        IEnumerable<string> cited = Literature
            .Where(work => paragraph.Contains(work.Citation, StringComparison.Ordinal))
            .Select(work => "- " + work.Reference);
        OutputFile.WriteText(
            path,
            $"# Methods\n\n{paragraph}\n\n## References\n\n{string.Join('\n', cited)}\n\nPlease add the sources of your data and gene sets.\n"
        );
    }

    public override string ToString() => string.Join(' ', Sentences(text => text));

    private static string Markdown(string text) =>
        string.Concat(
            Wording
                .Printable(text)
                .Select(c => @"\`*_[]<>&#|~$".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}")
        );

    private static IEnumerable<string> Summing(ReadOptions? reading, Func<string, string> escape)
    {
        if (reading?.Transcripts is not null)
            yield return "The values of each gene's transcripts were added up.";
        if (reading?.SumBy is [_, ..] columns)
            yield return $"The counts of the cells or libraries that shared their {Wording.Listed(columns.Select(escape))} were added up into one sample.";
    }

    private static IEnumerable<string> Preprocessing(SavedModel saved, Func<string, string> escape)
    {
        var (setup, model, fit) = saved;
        CorrAdjustOptions settings = setup.Options;
        string samples = fit is null ? "" : $" in {Wording.Count(fit.SampleCount, "sample")}";
        string groups = model.Groups.Count > 1 ? $" of the groups {Wording.Listed(model.Groups.Select(escape))}" : "";
        string dropped =
            model.Dropped.Length > 0
                ? $", after filters had removed {Wording.Count(model.Dropped.Length, "feature")}"
                : "";
        yield return $"The model was fitted to {Wording.Count(model.Features.Count, "feature")}{samples}{groups}{dropped}.";
        if (model.Exclusions.Named.Concat(model.Exclusions.Unchosen).Distinct().Count() is > 0 and int excluded)
            yield return $"The analysis left out {Wording.Count(excluded, "further sample")}.";

        foreach (
            var alike in model.Preprocessor.Assays.GroupBy(
                assay => assay.Scaling with { OverrulesValues = false },
                assay => escape(assay.Type)
            )
        )
        {
            string types = alike.Count() == model.Preprocessor.Assays.Length ? "" : $" of {Wording.Listed(alike)}";
            string restored = alike.Key.Logarithm is null ? "" : "restored from their logarithms, ";
            string positive = settings.SizeFactors == SizeFactorEstimator.Standard ? "" : " of the positive counts";
            if (alike.Key.IsCounts)
                yield return $"Counts{types} were {restored}normalised by the median of ratios (Anders and Huber 2010){positive} and transformed to log2(x + 1).";
            if (alike.Key.RaisesLogs)
            {
                yield return Invariant(
                    $"Values{types} were taken for log2(x + 1), and transformed to log2(x + {alike.Key.Pseudocount:g})."
                );
            }

            if (alike.Key.Scale == DataScale.Linear)
                yield return Invariant($"Values{types} were transformed to log2(x + {alike.Key.Pseudocount:g}).");
        }

        if (settings.Missing == MissingValues.Impute)
            yield return "Missing values were imputed, and did not count towards the p-values of pairs.";

        string winsorized =
            settings.Winsorize > 0 ? Invariant($"winsorized at {100 * settings.Winsorize:0.#}% of each tail and ") : "";
        yield return $"Each feature was {winsorized}centred{(model.Groups.Count > 1 ? " within each group" : "")}.";
        foreach (
            var kind in model.Preprocessor.Covariates.GroupBy(
                covariate => covariate.IsProtected,
                covariate => escape(covariate.Name)
            )
        )
        {
            yield return $"The effect of {Wording.Listed(kind)} was {(kind.Key ? "protected from the correction, and left out of the correlations" : "regressed out")}.";
        }

        if (model.Preprocessor.EvensSamples)
        {
            yield return "Where the samples' noise was uneven, correlations weighted each sample by its inverse (after Ritchie et al. 2006).";
            if (model.Preprocessor.Assays.Any(assay => assay.Scaling.IsCounts))
                yield return "Where the libraries' depth was uneven, each feature lost the quadratic in the log size factor that was usual at its level, before correlating.";
        }

        if (model.Subjects.Column is not (null or SubjectChoice.None))
        {
            string variation =
                model.Subjects.Variation == Variation.Total
                    ? ""
                    : $", and only the variation {model.Subjects.Variation.ToString().ToLowerInvariant()} subjects was correlated";
            yield return $"Tests, splits and resamples allowed for repeated samples of a subject ({escape(model.Subjects.Column)}){variation}.";
        }
    }

    private static IEnumerable<string> Cleaning(SavedModel saved, Func<string, string> escape)
    {
        var (setup, model, fit) = saved;
        if (setup.Options.ShuffleFeatureNames)
            yield return "As a negative control, the feature names were shuffled.";
        if (fit?.Comparison is not null)
            yield return "The method of correction was chosen by cross-validation over features.";

        string sets = Wording.Listed(
            setup.Collections.Select(collection =>
                Invariant(
                    $"{escape(collection.Name)} ({Wording.Count(collection.SetCount, "set")}, top {100 * collection.HighCorrFrac:0.##}% of pairs)"
                )
            )
        );
        string aim = $"to enrich the strongest correlations for pairs that share a set in {sets}";
        string shrunk = "The strong directions of the data were damped by ridge whitening (after Mao et al. 2021)";
        yield return model.Correction switch
        {
            null or { RemovesNothing: true } => "No hidden confounder was removed.",
            LearnedMixing learned => Invariant(
                $"{shrunk} at level {ShrinkLevels.Label(learned.Level)}, and a linear transformation of the samples was then learned in {learned.Steps} steps {aim}; this is {Ours}."
            ),
            Shrinking shrinking when setup.Collections.Length == 0 => Invariant(
                $"{shrunk} at the fixed level {shrinking.Level}, which no reference could check; this is {Ours}."
            ),
            Shrinking shrinking => Invariant($"{shrunk} at level {shrinking.Level}, chosen {aim}; this is {Ours}."),
            var other => $"{RemovedPCs(other.Confounders!)}, {HowChosen(fit, aim)}.",
        };

        if ((fit?.TestEvidence ?? fit?.Evidence) is not { } evidence || fit!.HeldOut == HeldOutOutcome.NothingRemoved)
            yield break;

        string place = fit.TestEvidence is null
            ? $"On the held-out halves of {Wording.Count(evidence.Checks, "random split")}"
            : "On independent test samples";
        string features = evidence.OnUnseenFeatures ? ", among features that took no part in the learning" : "";
        EvidenceRow overall = evidence.Overall;
        yield return Invariant(
            $"{place}{features}, known pairs were {overall.RawLift.Value:0.00} times as frequent among the strongest correlations as expected by chance "
                + $"before the correction, and {overall.CleanLift.Value:0.00} times after it, {(fit.HeldOut == HeldOutOutcome.Gain ? "a reliable gain" : "which is no reliable gain")} "
                + $"(95% interval of the change, {Wording.Signed(overall.LiftChange.Low)} to {Wording.Signed(overall.LiftChange.High)})."
        );
    }

    /// <summary>A manuscript counts PCs from 1, where our tables count from 0.</summary>
    private static string RemovedPCs(Confounders removed)
    {
        IEnumerable<string> pcs = removed
            .PCs.Zip(removed.Weights)
            .Order()
            .Select(pc => Invariant($"{pc.First + 1}") + (pc.Second == 1 ? "" : Invariant($" ({100 * pc.Second:0}%)")));
        return removed.Count == 1
            ? $"Principal component {Wording.Listed(pcs)} (counted from 1) was regressed out"
            : $"Principal components {Wording.Listed(pcs)} (counted from 1) were regressed out";
    }

    private static string HowChosen(FitResult? fit, string aim) =>
        fit?.Options switch
        {
            null or { RemovePCs: not null } => "as chosen by the authors",
            { Method: SearchMethod.TopPcs, NPCs: null } =>
                "as many as a permutation test indicated (Buja and Eyuboglu 1992)",
            { Method: SearchMethod.TopPcs } => "a number fixed in advance",
            { Method: SearchMethod.FirstN } => $"as many as were best {aim} (Nersisyan et al. 2025)",
            { Method: SearchMethod.Weighted } => Invariant(
                $"as chosen and weighted among the first {fit.CandidateCount} {aim}; the weighting is {Ours}"
            ),
            _ => Invariant(
                $"as chosen among the first {fit.CandidateCount} by a greedy search {aim} (Nersisyan et al. 2025)"
            ),
        };

    private IEnumerable<string> Sentences(Func<string, string> escape)
    {
        yield return $"Co-expression was analysed with CorrAdjust for .NET {RunRecord.Version}, an independent implementation and extension of CorrAdjust (Nersisyan et al. 2025), with the random seed {Invariant($"{options?.Seed ?? models[0].Setup.Options.RandomSeed}")}.";
        ConsensusStudy[] studies = [.. networks.SelectMany(network => network.Studies)];
        foreach (var (n, model) in models.Index())
        {
            if (studies.Length > 0)
            {
                yield return Invariant(
                    $"The study {escape(studies[n].Name)} contributed {studies[n].SampleCount} samples, with a weight of {studies[n].Weight:0.00}."
                );
            }

            IEnumerable<string> steps = Summing(readings[n], escape)
                .Concat(Preprocessing(model, escape))
                .Concat(Cleaning(model, escape));
            foreach (string sentence in steps)
                yield return sentence;
        }

        ReferenceCollection[] builtIn =
        [
            .. models
                .SelectMany(model => model.Setup.Collections)
                .Concat(Tested)
                .Where(each => each.BuiltInVersion is not null),
        ];
        foreach (var alike in builtIn.GroupBy(each => each.BuiltInVersion, each => each.Name))
            yield return $"The gene sets of {Wording.Listed(alike.Distinct())} were from {alike.Key} (Liberzon et al. 2011; CC BY 4.0), without KEGG and BioCarta.";
        if (
            builtIn.Length > 0
            && GeneCatalogue.Recognise(models[0].Model.Features, models[0].Setup.Options.Species)
                is { IsHuman: false } genes
        )
        {
            yield return $"They were carried over to the {genes.Species} by the orthologs that three databases of HCOP support (Yates et al. 2021).";
        }

        if (studies.Length > 0)
            yield return "The studies' correlations were pooled as a weighted mean of Fisher's z, and a module had to hold in at least two studies.";
        foreach (string sentence in options is null || networks.Count == 0 ? [] : Modules(options, escape))
            yield return sentence;
    }

    private IEnumerable<string> Modules(NetworkOptions used, Func<string, string> escape)
    {
        IEnumerable<string> origin = used.Modules is null
            ? Clustering(used, escape)
            : ["The modules had been found elsewhere."];
        foreach (string sentence in origin)
            yield return sentence;
        if (networks.Any(network => network.Group == StudyGroup.AllGroups))
            yield return "The correlations were the means of those within the groups, and the modules' activities kept the groups' differences.";
        foreach (string sentence in TraitMethods.Sentences(networks, escape))
            yield return sentence;

        if (TestedCollections.Any() && networks.Any(network => network.Modules.Count > 0))
        {
            bool learned = models.Any(each => each.Model.Correction is { FavoursKnownPairs: true });
            yield return Invariant(
                $"Gene sets of {SetTester.SmallestSet} to {SetTester.LargestSet} genes ({Wording.Listed(TestedCollections.Select(escape))}) were tested by the hypergeometric distribution"
            )
                + (
                    learned
                        ? ", and were reported only if the matching module of the data without the learned transformation was enriched too."
                        : "."
                );
        }

        yield return "P-values were adjusted for the false discovery rate (Benjamini and Hochberg 1995).";
    }

    private IEnumerable<string> Clustering(NetworkOptions used, Func<string, string> escape)
    {
        string threshold = used.MinCorr is { } least
            ? Invariant($"at least {least}")
            : "significant after a Bonferroni correction over its partners";
        yield return Invariant(
            $"Each feature was joined to its {used.Neighbours} nearest neighbours by the {used.Correlation.InWords()} where that was {threshold}, and the graph was clustered by the Leiden algorithm (Traag et al. 2019)."
        );
        if (used.Resamples > 0)
        {
            yield return Invariant(
                $"An edge was kept only if its ends shared a cluster in {100 * StableModules.LeastShareTogether:0}% of {used.Resamples} subsamples of {100 * (1 - Resamples.ShareLeftOut):0}% of the data ({Ours})."
            );
        }

        yield return Invariant(
            $"Clusters of at least {used.MinSize} features were taken as modules: {Wording.Listed(networks.Select(Counted))}."
        );

        string Counted(NetworkResult network)
        {
            string group =
                models[0].Model.Groups.Count > 1 && network.Studies.Count == 0 ? $" in {escape(network.Group)}" : "";
            return Invariant($"{network.Modules.Count}{group} at resolution {network.Resolution:0.##}");
        }
    }
}
