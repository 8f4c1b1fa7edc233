namespace CorrAdjustNet;

/// <summary>Matches further data to what a model expects.</summary>
internal static class NewDataImport
{
    /// <param name="schema">What the model expects.</param>
    /// <param name="given">The caller's matrix.</param>
    /// <param name="sheet">The caller's annotation.</param>
    /// <param name="reporter">Is told what was decided.</param>
    /// <param name="traits">For a job that tests traits, how. Null for any other job.</param>
    /// <param name="testsPairs">Whether the job gives p-values of pairs, and so must know the subjects.</param>
    public static Dataset Of(
        DataSchema schema,
        FeatureMatrix given,
        SampleAnnotation? sheet,
        Reporter reporter,
        TraitChoices? traits = null,
        bool testsPairs = false
    ) => Import(schema, given, sheet, reporter, traits, testsPairs, needsMost: true).Dataset;

    /// <summary>For scoring modules, which takes whichever features the data has. Also gives the matched annotation.</summary>
    public static (Dataset Dataset, SampleAnnotation? Samples) AsFarAsPresent(
        DataSchema schema,
        FeatureMatrix given,
        SampleAnnotation? sheet,
        Reporter reporter,
        TraitChoices traits
    ) => Import(schema, given, sheet, reporter, traits, testsPairs: true, needsMost: false);

    private static (Dataset Dataset, SampleAnnotation? Samples) Import(
        DataSchema schema,
        FeatureMatrix given,
        SampleAnnotation? sheet,
        Reporter reporter,
        TraitChoices? traits,
        bool testsPairs,
        bool needsMost
    )
    {
        FeatureMatrix data = FeatureMatching.To(schema.Features, given, "the model's features", reporter);
        HashSet<string> dropped = [.. schema.Dropped];
        (data, SampleAnnotation? samples) = Measurements.Of(
            data,
            sheet,
            id => schema.Features.Index.Has(id) || dropped.Contains(id),
            reporter
        );
        int[] columns = [.. schema.Features.Index.Select(data.Features.IndexOf)];
        if (needsMost)
        {
            FeatureMatching.RequireMost(schema.Features.Index, data, reporter);
            WarnOfUnused(data, schema, reporter);
        }

        // For a model without groups, a column "group" is a variable like any other.
        bool hasGroups = schema.Groups is not [SampleDesign.DefaultGroup];
        string[] takingWords =
        [
            .. schema
                .Covariates.Where(covariate => covariate.Levels?.Any(SheetCells.IsNoNumber) == true)
                .Select(covariate => covariate.Name),
        ];
        samples = samples?.DefaultingTo(hasGroups ? schema.GroupColumn : SampleAnnotation.NoGroups);
        data = Exclude(data, schema.Exclusions, samples, reporter);
        data = samples?.Choice.Apply(
            data,
            samples,
            schema.Covariates.Select(covariate => covariate.Name),
            takingWords,
            reporter
        )
            ?? data;

        var design = new SampleDesign(
            SampleAnnotation.GroupsFor(schema.Groups, data, samples),
            schema.Covariates,
            Array.ConvertAll(schema.Covariates, covariate =>
                CovariateImport.Encode(
                    covariate,
                    CovariateImport.ValuesOf(covariate.Name, data, samples, takingWords.Contains(covariate.Name))
                )
            ),
            traits is null ? [] : TraitImport.Of(data, samples, traits, schema.Covariates, reporter)
        )
        {
            Headings = samples?.Table.Header ?? [],
            GroupHeading = samples?.GroupHeadingUsed ?? "group",
            AdjustsForGroups =
                samples?.GroupHeadingUsed is { } heading && SampleVariable.IsAmong(heading, traits?.Adjust ?? []),
            Anchors = AnchorsIn(data, schema),
        };
        if (testsPairs || schema.Subjects.Variation != Variation.Total)
        {
            design = SubjectImport.AddTo(
                design,
                data,
                samples,
                ChooseSubjects(schema.Subjects, sheet?.SubjectColumn, samples),
                reporter
            );
        }

        var dataset = new Dataset(FeatureMatching.InOrderOf(schema.Features.Index, data), schema.Features, design)
        {
            CallerOrder = [.. Enumerable.Range(0, columns.Length).Where(j => columns[j] >= 0).OrderBy(j => columns[j])],
            Given = given,
        };
        return (dataset, samples);
    }

    /// <summary>A matrix that was corrected elsewhere, with the samples and features of the training data.</summary>
    public static FeatureMatrix Like(FeatureMatrix training, FeatureMatrix given, Reporter reporter)
    {
        const string Remedy = "A matrix to compare with needs every sample and feature of the data.";
        FeatureMatrix other = FeatureMatching.To(
            new FeatureAnnotation(training.Features),
            given,
            "the data's features",
            reporter
        );
        int[] columns = other.Features.Locate(
            training.Features,
            "feature",
            training.Origin.Label,
            other.Origin.Label,
            Remedy
        );
        int[] rows = other.Samples.Locate(
            training.Samples,
            "sample",
            training.Origin.Label,
            other.Origin.Label,
            Remedy
        );
        return other.SelectFeatures(columns).SelectSamples(rows);
    }

    private static FeatureMatrix? AnchorsIn(FeatureMatrix data, DataSchema schema)
    {
        const string Remedy = "Give the whole table of counts, and not only its most variable features.";
        if (schema.Anchors.Length == 0)
            return null;
        if (2 * schema.Anchors.Count(data.Features.Has) < schema.Anchors.Length)
            data.Features.Locate(schema.Anchors, "feature", "the model's size factors", data.Origin.Label, Remedy);
        return FeatureMatching.InOrderOf(new Ids(schema.Anchors, "the model"), data);
    }

    /// <summary>Without its subjects, the study that the model was fitted to would get p-values that are far too small.</summary>
    private static SubjectChoice ChooseSubjects(SubjectChoice fitted, string? named, SampleAnnotation? samples)
    {
        if (named is not null)
            return fitted with { Column = named };
        return fitted.Column is null or SubjectChoice.None || samples?.Table.Find(fitted.Column) >= 0
            ? fitted
            : throw new CorrAdjustException(
                $"The model was fitted with subjects, so it needs a sample annotation ({Option("Samples")}) with the column {Wording.Quote(fitted.Column)}. "
                    + $"If each of these samples is from another subject, say so ({Option("WithSubjects", "none")})."
            );
    }

    private static void WarnOfUnused(FeatureMatrix data, DataSchema schema, Reporter reporter)
    {
        if (MatrixOrigin.Of(data).NotExcluded is [_, ..] absent)
        {
            reporter.Warn(
                WarningKind.OddSample,
                $"{data.Origin} has no sample {Wording.Few(absent, 8)} to exclude. Check the spelling."
            );
        }

        string[] unknown = [.. data.Features.Where(id => !schema.Features.Index.Has(id)).Except(schema.Dropped)];
        if (unknown.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"{data.Origin} has {Wording.Count(unknown.Length, "feature")} that the model was not fitted "
                    + $"on; they are left out: {Wording.Few(unknown, 5)}."
            );
        }
    }

    /// <summary>A new choice by the annotation takes the place of the fit's. Data of only such samples is meant.</summary>
    private static FeatureMatrix Exclude(
        FeatureMatrix data,
        Exclusions byFit,
        SampleAnnotation? samples,
        Reporter reporter
    )
    {
        HashSet<string> excluded =
            samples?.Choice.Wanted.Count > 0 ? [.. byFit.Named] : [.. byFit.Named, .. byFit.Unchosen];
        int[] kept = [.. Enumerable.Range(0, data.SampleCount).Where(i => !excluded.Contains(data.Samples[i]))];
        if (kept.Length == 0 || kept.Length == data.SampleCount)
            return data;
        reporter.Note(
            $"Left out {Wording.Count(data.SampleCount - kept.Length, "sample")}, as the fit did: "
                + $"{Wording.Few(data.Samples.Where(excluded.Contains), 5)}. {Option("IncludeExcluded")} takes them in."
        );
        return data.SelectSamples(kept);
    }
}
