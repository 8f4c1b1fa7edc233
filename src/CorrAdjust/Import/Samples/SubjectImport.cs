namespace CorrAdjustNet;

/// <summary>Finds which samples belong to one subject.</summary>
internal static class SubjectImport
{
    /// <param name="design">Without subjects yet.</param>
    /// <param name="data">The samples.</param>
    /// <param name="samples">Their annotation.</param>
    /// <param name="choice">The caller's word, or the model's. Without a column, it is looked for.</param>
    /// <param name="reporter">Is told what was found.</param>
    public static SampleDesign AddTo(
        SampleDesign design,
        FeatureMatrix data,
        SampleAnnotation? samples,
        SubjectChoice choice,
        Reporter reporter
    )
    {
        Subjects? subjects =
            samples is null || choice.Column == SubjectChoice.None ? null
            : choice.Column is { } named ? Read(data, samples, samples.Table.Require(named))
            : new SubjectRecognition(data, design, column => Read(data, samples, column)).Find(samples);
        design = design with
        {
            Subjects = subjects,
            AreIndependent = choice.Column == SubjectChoice.None,
            Variation = choice.Variation,
            Traits = Array.FindAll(design.Traits, trait =>
                subjects is not { HaveRepeats: true } || trait.Name != subjects.Column
            ),
        };
        if (design.Repeats is { } repeats)
        {
            reporter.Note(
                $"The {data.SampleCount:N0} samples are from {Wording.Count(repeats.Count, "subject")}, by the column {Wording.Quote(subjects!.Column)}. "
                    + $"Tests and splits allow for that ({Option("WithSubjects", "none")} overrules it)."
            );
        }
        if (choice.Variation == Variation.Within)
            RequireRepeatsInEachGroup(design);
        return design;
    }

    /// <summary>A sample without a value is a subject of its own.</summary>
    public static Grouping LabelsOf(FeatureMatrix data, IEnumerable<string> cells) =>
        Grouping.Of(cells.Select((cell, i) => SheetCells.IsNoValue(cell) ? $"that of {data.Samples[i]}" : cell));

    private static Subjects Read(FeatureMatrix data, SampleAnnotation samples, int column)
    {
        string name = samples.Table.NameOf(column);
        Grouping grouping = LabelsOf(data, samples.Table.Agreed(column, samples.RowsOf(data)));
        SampleVariable.RequireOneSpelling(grouping.Names, $"{samples.Origin}, column {Wording.Quote(name)}");
        return new Subjects(name, grouping);
    }

    private static void RequireRepeatsInEachGroup(SampleDesign design)
    {
        foreach (var (group, rows) in design.Groups.Names.Zip(design.Groups.Rows))
        {
            if (design.Subjects?.Select(rows).HaveRepeats == true)
                continue;
            string place = group == SampleDesign.DefaultGroup ? "" : $" in the group {Wording.Quote(group)}";
            throw new CorrAdjustException(
                $"No subject has several samples{place}, so there is no variation within subjects. "
                    + $"Name their column ({Option("WithSubjects")}) or, if each has one sample in each group, use {Option("GroupColumn", "none")}."
            );
        }
    }
}
