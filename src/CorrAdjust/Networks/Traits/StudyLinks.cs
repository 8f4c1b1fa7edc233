namespace CorrAdjustNet;

/// <summary>Some modules' links to the traits of one study.</summary>
internal sealed class StudyLinks
{
    public StudyLinks(ModuleProfiles activity, Execution execution)
    {
        Study = activity.Study;
        Activity = activity.Values;
        Specific = Models.Length == 0 ? null : new SpecificPart(Study.Values, Study.Traits.Adjustment, execution);
        Tests = Study.Traits.Test(Activity, Activity.Count == 0 ? null : Specific?.Of(Activity), execution);
    }

    public TestedStudy Study { get; }

    /// <summary>Samples × modules.</summary>
    public Columns Activity { get; }

    public TraitModel[] Models => Study.Traits.Models;

    /// <summary>Null if there is nothing to test.</summary>
    public SpecificPart? Specific { get; }

    /// <summary>By module, and by position among the models.</summary>
    public TestGrid Tests { get; }

    /// <summary>For each trait, the surer of its tests against a module, which counts from 0.</summary>
    public IEnumerable<(TraitModel Model, TraitTest Test)> Of(int module) =>
        from term in Enumerable.Range(0, Models.Length)
        let test = Tests[module, term]
        where test is not null
        group (Model: Models[term], Test: test) by test.Variable into ofTrait
        select ofTrait.MinBy(each => each.Test.Rank);
}
