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

    [Theory]
    [InlineData("group")]
    [InlineData("tissue")]
    public void WhoAlsoGaveNormalTissueMakesNoLinkButATrueOneStays(string heading)
    {
        // The first 60 of 150 patients gave both. They are younger, and live longer.
        const int Patients = 150;
        const int Paired = 60;
        double[] chance = Normal(Patients, seed: 1);
        double[] risk = [.. chance.Select((own, patient) => own - (patient < Paired ? 1.5 : 0))];
        SampleAnnotation sheet = Sheet(
            Patients + Paired,
            ("patient", i => $"p{i % Patients}"),
            (heading, i => i < Patients ? "tumour" : "normal"),
            ("age", i => 60 + 5 * risk[i % Patients]),
            ("os_months", i => 30 * Math.Exp(-risk[i % Patients])),
            ("os_event", i => i % Patients % 4 > 0 ? 1 : 0)
        );
        SampleDesign design = Design(sheet);
        var traits = new TraitModels(heading == "group" ? design.WithGroupsAsTrait() : design);
        double[] highInTumours = [.. Normal(sheet.Count, seed: 2).Select((noise, i) => noise + (i < Patients ? 4 : 0))];
        double[] alsoWithRisk = [.. highInTumours.Select((value, i) => value + chance[i % Patients])];

        Assert.Equal([heading, "age", "os_months"], traits.Models.Select(model => model.Term.Trait.Name));
        Assert.All(traits.Models[1..], model => Assert.InRange(model.Test(highInTumours, [], false)!.PValue, 0.01, 1));
        Assert.All(traits.Models, model => Assert.InRange(model.Test(alsoWithRisk, [], false)!.PValue, 0, 1e-6));
        Assert.Contains(traits.Notes, note => note.Contains("different kinds of sample", StringComparison.Ordinal));
    }

    [Fact]
    public void ASymptomThatComesAndGoesIsNoKindOfSample()
    {
        TraitModels traits = Models(
            Samples,
            ("subject", i => $"p{i / Visits}"),
            ("ill", i => i < Samples / 2 ? "yes" : "no"),
            ("fever", i => i % Visits < (i < Samples / 2 ? 8 : 1) ? "yes" : "no")
        );

        Assert.Empty(traits.Models[0].KindsAllowedFor);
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
