using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Finds the column of subjects that nobody has named: by its heading, and by the data, in which a subject's samples are alike.</summary>
internal sealed partial class SubjectRecognition(FeatureMatrix data, SampleDesign design, Func<int, Subjects> read)
{
    // With fewer labels, each of many samples, a column may well hold kinds: of donor, say, or of tissue.
    private const int ManySubjects = 8;
    private const int ManySamplesEach = 8;
    private const int FewestWithRepeats = 6;
    private const int MostSamplesAsked = 500;

    // Beyond chance. The people of a time course have 0.9, and the plexes of a proteomics study 0.2.
    private const double LeastLikeness = 0.5;

    // So many strong directions are looked past, since they are confounders or kinds, and no subjects.
    private const int MostDirections = 5;

    private readonly Lazy<SampleProfiles?> profiles = new(() =>
        SampleProfiles.Of(data.Values, design, new Execution { Threads = 1 })
    );

    /// <summary>Of several columns, the coarsest. The sheet's own ids count, since barcodes may share a patient's row.</summary>
    public Subjects? Find(SampleAnnotation samples)
    {
        AnnotationTable table = samples.Table;
        int[] headed =
        [
            .. Enumerable
                .Range(0, table.Header.Count)
                .Where(column => SubjectHeading().IsMatch(Wording.Heading(table.Header[column]))),
        ];
        bool shareRows = SamplePaths.Resolve(data.Samples, table.Ids).Distinct().Count() < data.SampleCount;
        Subjects? found = (shareRows ? [.. headed, table.IdColumn] : headed)
            .Select(read)
            .Where(subjects => AreSubjects(subjects, samples))
            .MinBy(subjects => subjects.Samples.Count);
        if (found is not { HaveRepeats: true })
            RefuseUnderOtherHeading(samples);
        return found;
    }

    private static bool IsId(string label) => label.Length == 1 || label.Any(char.IsDigit);

    private static CorrAdjustException Unsettled(string column, Grouping labels, SampleAnnotation samples) =>
        new(
            $"{samples.Origin}: samples that share a value under {Wording.Quote(column)} ({Wording.Few(labels.Names)}) are far more alike than others. "
                + $"Counted as independent, they would make false findings. If these are subjects, give that column to {Option("WithSubjects")}; "
                + $"if they are batches, to {Option("Covariates")}. If the samples are independent all the same, say so ({Option("WithSubjects", "none")})."
        );

    /// <summary>The share of the samples with a repeat whose nearest neighbour is one, beyond chance and as a share of what could be.</summary>
    private static double Likeness(Grouping labels, (int Sample, int Nearest)[] neighbours)
    {
        var repeated = Array.FindAll(neighbours, each => labels.Rows[labels.GroupOf[each.Sample]].Length > 1);
        if (repeated.Length < FewestWithRepeats)
            return 0;
        double chance = repeated.Average(each =>
            (labels.Rows[labels.GroupOf[each.Sample]].Length - 1.0) / (labels.GroupOf.Length - 1)
        );
        double found = repeated.Average(each => labels.GroupOf[each.Sample] == labels.GroupOf[each.Nearest] ? 1.0 : 0);
        return chance < 1 ? (found - chance) / (1 - chance) : 0;
    }

    private (int Sample, int Nearest)[] Neighbours(SampleProfiles among)
    {
        int[] asked = Spaced.Indices(data.SampleCount, MostSamplesAsked);
        return [.. asked.Zip(among.Measure(asked, distances => Array.IndexOf(distances, distances.Min())))];
    }

    private bool AreSubjects(Subjects subjects, SampleAnnotation samples)
    {
        Grouping labels = subjects.Samples;

        // A column "patient" may also say yes or no.
        if (labels.Count <= 2 && labels.Names.Any(name => name is "0" or "1" || !name.Any(char.IsDigit)))
            return false;
        if (labels.Count >= ManySubjects || data.SampleCount < ManySamplesEach * labels.Count)
            return true;

        // What a covariate or a group explains is gone from the profiles, so only the labels can speak.
        bool areIds = labels.Names.All(IsId);
        bool isFitted =
            design.Covariates.Any(each => each.Name == subjects.Column) || subjects.Column == samples.GroupHeadingUsed;
        if (isFitted || profiles.Value is not { } known)
            return areIds;
        if (Likeness(labels, Neighbours(known)) < LeastLikeness)
            return areIds && labels.Names.All(name => name.Length > 1);
        return areIds ? true : throw Unsettled(subjects.Column, labels, samples);
    }

    /// <summary>Whether they are people or batches, only the user knows.</summary>
    private void RefuseUnderOtherHeading(SampleAnnotation samples)
    {
        int[] rows = samples.RowsOf(data);
        (string Name, Grouping Labels)[] candidates =
        [
            .. from column in samples.FurtherColumns
            let name = samples.Table.NameOf(column)
            where !KindHeading().IsMatch(Wording.Heading(name)) && design.Covariates.All(each => each.Name != name)
            let labels = SubjectImport.LabelsOf(data, rows.Select(row => samples.Table[column][row]))
            let repeats = labels.Rows.Count(own => own.Length > 1)
            where
                labels.Count >= ManySubjects
                && 2 * repeats >= FewestWithRepeats
                && labels.Rows.All(own => 4 * own.Length <= data.SampleCount)
            select (name, labels),
        ];
        if (candidates.Length == 0 || profiles.Value is not { } known)
            return;

        var neighbours = Neighbours(known.Without(Math.Min(MostDirections, data.SampleCount / 20)));
        var (best, likeness) = candidates
            .Select(each => (each, Likeness(each.Labels, neighbours)))
            .MaxBy(each => (Math.Round(each.Item2, 1), each.each.Labels.Count));
        if (likeness >= LeastLikeness)
            throw Unsettled(best.Name, best.Labels, samples);
    }

    [GeneratedRegex(
        "^(bcr)?(subject|subj|patient|donor|individual|participant|person|animal|mouse)(id|ids|identifier|number|no|nr|name|code|barcode)?(ch1)?$|^(case(submitter)?id|usubjid)$"
    )]
    private static partial Regex SubjectHeading();

    // These are confounders, which a correction is there to remove, or what the study is about.
    [GeneratedRegex(
        "batch|plate|run|lane|flowcell|plex|chip|slide|date|site|cent(er|re)|study|cohort|project|tissue|type|lineage|cluster|disease|diagnosis"
    )]
    private static partial Regex KindHeading();
}
