using static CorrAdjustNet.Tests.TraitStudy;

namespace CorrAdjustNet.Tests;

/// <summary>Traits that belong to a subject with several samples.</summary>
public class SubjectTraitTests
{
    private const int Visits = 14;
    private const int Samples = 18 * Visits;

    [Fact]
    public void AnAgeIsNoLevelForRecurringAtEachVisit()
    {
        TraitModels traits = OfCourse(("age", person => 20 + person * 5 % 11), ("site", person => 1 + person % 3));

        Assert.Equal(
            [("age", TestKind.Correlation), ("site", TestKind.Trend), ("site", TestKind.Anova)],
            traits.Models.Select(model => (model.Term.Trait.Name, model.Term.Kind))
        );
    }

    [Fact]
    public void ColumnsGoTogetherOnlyBeyondTheChanceOfSoFewSubjects()
    {
        TraitModels traits = OfCourse(
            ("ill", person => person < 9 ? "yes" : "no"),
            ("treated", person => person < 9 ? "drug" : "none"),
            ("smoker", person => person % 9 < (person < 9 ? 7 : 2) ? "yes" : "no")
        );

        ConfoundedPair pair = Assert.Single(ConfoundedTraits.Of(traits, null, new Execution()));

        Assert.Equal(("ill", "treated"), (pair.First, pair.Second));
    }

    private static TraitModels OfCourse(params (string Name, Func<int, object> OfPerson)[] columns) =>
        Models(
            Samples,
            [
                ("subject", i => $"p{i / Visits}"),
                .. columns.Select(column => (column.Name, (Func<int, object>)(i => column.OfPerson(i / Visits)))),
            ]
        );
}
