using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Finds which samples belong to one subject.</summary>
internal static partial class SubjectImport
{
    /// <param name="design">Without subjects yet.</param>
    /// <param name="data">The samples.</param>
    /// <param name="samples">Their annotation.</param>
    /// <param name="choice">The caller's word, or the model's. Without a column, the headings decide.</param>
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
            : Recognise(data, samples);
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

    /// <summary>Of several columns, the coarsest. The sheet's own ids count, since barcodes may share a patient's row.</summary>
    private static Subjects? Recognise(FeatureMatrix data, SampleAnnotation samples)
    {
        AnnotationTable table = samples.Table;
        int[] headed =
        [
            .. Enumerable
                .Range(0, table.Header.Count)
                .Where(column => SubjectHeading().IsMatch(Wording.Heading(table.Header[column]))),
        ];
        bool shareRows = SamplePaths.Resolve(data.Samples, table.Ids).Distinct().Count() < data.SampleCount;
        return (shareRows ? [.. headed, table.IdColumn] : headed)
            .Select(column => Read(data, samples, column))
            .Where(AreIds)
            .MinBy(subjects => subjects.Samples.Count);

        // A column "patient" may also say yes or no.
        static bool AreIds(Subjects subjects) =>
            subjects.Samples.Count > 2
            || subjects.Samples.Names.All(name => name is not ("0" or "1") && name.Any(char.IsDigit));
    }

    /// <summary>A sample without a value is a subject of its own.</summary>
    private static Subjects Read(FeatureMatrix data, SampleAnnotation samples, int column)
    {
        string name = samples.Table.NameOf(column);
        string[] cells = samples.Table.Agreed(column, samples.RowsOf(data));
        Grouping grouping = Grouping.Of(
            cells.Select((cell, i) => SheetCells.IsNoValue(cell) ? $"that of {data.Samples[i]}" : cell)
        );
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

    [GeneratedRegex(
        "^(bcr)?(subject|subj|patient|donor|individual|participant|person|animal|mouse)(id|ids|identifier|number|no|nr|name|code|barcode)?(ch1)?$|^(case(submitter)?id|usubjid)$"
    )]
    private static partial Regex SubjectHeading();
}
