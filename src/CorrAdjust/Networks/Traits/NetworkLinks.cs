namespace CorrAdjustNet;

/// <summary>A network's modules and features, tested against the traits of its study or studies.</summary>
internal sealed class NetworkLinks
{
    public NetworkLinks(Clustering clustering, Execution execution, Reporter reporter)
    {
        reporter.Begin("Testing the traits");
        TestedStudy[] studies = Array.ConvertAll(clustering.ActivityByStudy, activity => activity.Study);
        SharedTerm[] terms = SharedTerm.Of(studies);
        Remarks = TraitRemarks.Of(studies, SharedTerm.NotesOn(terms), execution, reporter);
        ByStudy = Array.ConvertAll(clustering.ActivityByStudy, activity => new StudyLinks(activity, execution));
        OfModules = ModuleAssociations.Of(ByStudy, terms, execution);

        ModuleMembers features = clustering.Features;
        OfFeatures = new FeatureTraits(features, new FeatureTester(ByStudy, terms, execution).Test(features.Count));
    }

    public StudyLinks[] ByStudy { get; }

    public ModuleAssociations OfModules { get; }

    public FeatureTraits OfFeatures { get; }

    public TraitRemarks Remarks { get; }

    /// <summary>Each study's own tests of survival, the surest first. Modules count from 1.</summary>
    public IEnumerable<(StudyLinks Study, int Module, CoxModel Model, TraitTest Test)> OfSurvival =>
        from study in ByStudy
        from module in Enumerable.Range(0, study.Activity.Count)
        from link in study.Of(module)
        where link.Model is CoxModel
        orderby link.Test.Rank
        select (study, module + 1, (CoxModel)link.Model, link.Test);
}
