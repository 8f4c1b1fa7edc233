namespace CorrAdjustNet;

/// <summary>A model for each term of a study's traits that can be tested, and what the user should know of them.</summary>
internal sealed class TraitModels
{
    private readonly List<string> notes = [];

    public TraitModels(SampleDesign design)
    {
        if (design.Repeats is { } subjects)
            design = design with { Traits = Array.ConvertAll(design.Traits, trait => trait.CountedBy(subjects)) };
        Design = design;
        Term[] adjusted = [.. design.Traits.Where(trait => trait.IsAdjustedFor).Select(Term.FullestOf)];
        Adjustment = AdjustmentOf(design, adjusted);
        AdjustedFor =
        [
            .. design.Covariates.Where(each => !each.IsProtected).Select(each => each.Name),
            .. adjusted.Select(term => term.Trait.Name),
        ];

        Trait[] traits = Array.FindAll(design.Traits, trait => !trait.IsAdjustedFor);
        TraitModel[] all =
        [
            .. traits
                .Where(trait => trait.Censoring is not { Events: null })
                .SelectMany(Term.AllOf)
                .Select(term => TraitModel.Of(term, Adjustment)),
        ];
        Models = Array.FindAll(all, model => model.Obstacle is null);

        if (traits.Length > 0)
            NoteAdjustment(adjusted);
        NoteKinds(all);
        notes.AddRange(traits.Select(trait => trait.Censoring?.Account).OfType<string>());
        NoteUntested(all);
    }

    public SampleDesign Design { get; }

    public TraitModel[] Models { get; }

    public Adjustment Adjustment { get; }

    /// <summary>The covariates of the fit, and those of the tests.</summary>
    public string[] AdjustedFor { get; }

    /// <summary>As templates of messages.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Every outcome against every term.</summary>
    public TestGrid Test(Columns outcomes, Columns? specific, Execution execution) =>
        new(
            outcomes.Count,
            Models.Length,
            (outcome, term) =>
                Models[term].Test(outcomes[outcome], specific is null ? [] : specific[outcome], comparesLevels: true),
            execution
        );

    /// <summary>The groups count too: the data is centred within them, so the traits must be.</summary>
    private static Adjustment AdjustmentOf(SampleDesign design, Term[] adjusted)
    {
        int[] complete = adjusted.Aggregate(Enumerable.Range(0, design.Groups.GroupOf.Length).ToArray(), (rows, term) =>
            [.. rows.Intersect(term.Present)]
        );
        Columns fitted = design.KeepingCovariates(covariate => !covariate.IsProtected).CovariateTerms();
        Columns covariates = adjusted.Aggregate(
            design.Groups.Count > 1 ? CovariateDesign.AfterGroups(fitted, design.Groups) : fitted,
            (columns, term) => columns.Beside(term.ColumnsFor(complete))
        );
        return new Adjustment(covariates, complete, design.Repeats) { Kinds = new SampleKinds(design) };
    }

    private void NoteAdjustment(Term[] adjusted)
    {
        if (AdjustedFor.Length == 0)
            return;

        string[] byLevel =
        [
            .. adjusted
                .Where(term => term is { Kind: TestKind.Anova, Trait.Numbers: not null })
                .Select(term => term.Trait.Name),
        ];
        int incomplete = Adjustment.Covariates.Rows - Adjustment.Complete.Length;
        string form =
            byLevel.Length == 0
                ? ""
                : $" The numbers of {Wording.Few(byLevel, 8)} are taken as levels ({Option("Numeric")} overrules it).";
        string lost = incomplete == 0 ? "" : $" That leaves out {Wording.Count(incomplete, "sample")} without a value.";
        notes.Add($"The tests of traits are adjusted for {Wording.Few(AdjustedFor, 12)}.{lost}{form}");
    }

    private void NoteKinds(TraitModel[] all)
    {
        string[] kinds = [.. all.SelectMany(model => model.KindsAllowedFor).Distinct()];
        if (kinds.Length > 0)
        {
            notes.Add(
                $"Subjects gave different kinds of sample ({Wording.Few(kinds, 8)}), so the tests between subjects allow for that."
            );
        }
    }

    /// <summary>A trait is named only if none of its terms is tested.</summary>
    private void NoteUntested(TraitModel[] all)
    {
        HashSet<string> tested = [.. Models.Select(model => model.Term.Trait.Name)];
        IEnumerable<TraitModel> skipped = all.Where(model =>
            !model.Term.IsSecond && !tested.Contains(model.Term.Trait.Name)
        );
        foreach (var alike in skipped.GroupBy(model => model.Obstacle, model => model.Term.Trait.Name))
            notes.Add($"Not tested, since {alike.Key}: {Wording.Few(alike, 100)}.");
    }
}
