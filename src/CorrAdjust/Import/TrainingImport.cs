namespace CorrAdjustNet;

/// <summary>Matches a matrix, its annotations and the gene sets to each other, for a fit.</summary>
internal static class TrainingImport
{
    public static Dataset Of(
        ModelSetup setup,
        FeatureMatrix given,
        SampleAnnotation? sheet,
        FitOptions options,
        Reporter reporter
    )
    {
        var setNames = new Ids(
            setup.Collections.SelectMany(collection => collection.Sets.Names).Distinct(),
            "the sets"
        );
        ILookup<string, string> aliases = SetOrigin.AliasesOf(setup.Collections);
        Func<string, bool> isInSets = name => setNames.Has(name) || aliases.Contains(name) || IsKnownId(name);
        Func<string, bool> isAnnotated = setup.Features is null ? isInSets : AnnotationJoin.Knows(setup.Features);
        string setsOrGenes = setup.Genes is null ? "the names in the gene sets" : "known genes";
        FeatureMatrix data =
            setup.Features is { } annotation
                ? Orientation.Settle(given, annotation.Index, annotation.Origin.Label, reporter, isAnnotated)
            : setNames.Count == 0 && setup.Genes is not null
                ? Orientation.Settle(
                    given,
                    new Ids(given.Samples.Union(given.Features).Where(IsKnownId), "genes"),
                    "known genes",
                    reporter,
                    IsKnownId
                )
            : Orientation.Settle(given, setNames, setsOrGenes, reporter, isInSets);

        Ids allSamples = data.Samples;
        (data, SampleAnnotation? samples) = Measurements.Of(
            data,
            sheet,
            id => isAnnotated(id) || isInSets(id),
            reporter
        );
        FeatureAnnotation features = FeatureNaming.Annotate(
            data,
            setup.Features,
            setNames,
            aliases,
            reporter,
            setup.Genes
        );
        NoteUnused(features, data, reporter);

        data = samples?.Choice.Apply(
            data,
            samples,
            [.. options.Covariates, .. options.Protect],
            options.Categorical,
            reporter
        ) ?? data;
        Exclusions exclusions = ExclusionsOf(data, allSamples, samples);
        string? subjectColumn = sheet?.SubjectColumn ?? (setup.Options.AsPublished ? SubjectChoice.None : null);
        SampleDesign design = LearnDesign(data, samples, options, reporter);
        design = SubjectImport.AddTo(
            design,
            data,
            samples,
            new SubjectChoice(subjectColumn, options.Variation),
            reporter
        );
        if (options.Variation == Variation.Between && design.Repeats is null)
        {
            throw new CorrAdjustException(
                $"No subject has several samples. Name their column ({Option("WithSubjects")}), or leave out {Option("Variation")}."
            );
        }

        return new Dataset(data, features, design)
        {
            GroupColumn = samples?.GroupColumn,
            Exclusions = exclusions,
            Given = given,
        };

        // Samples may be numbered, and a small number is always the Entrez id of something.
        bool IsKnownId(string name) =>
            !(name.Length < 4 && name.All(char.IsAsciiDigit)) && setup.Genes?.SymbolOf(name) is not null;
    }

    private static SampleDesign LearnDesign(
        FeatureMatrix data,
        SampleAnnotation? samples,
        FitOptions options,
        Reporter reporter
    )
    {
        Grouping groups = SampleAnnotation.GroupsOf(data, samples);
        if (samples is not null)
            DescribeSamples(data, samples, groups, reporter);

        SampleVariable[] variables =
        [
            .. options
                .Covariates.Concat(options.Protect)
                .Select(name =>
                    CovariateImport.ValuesOf(name, data, samples, SampleVariable.IsAmong(name, options.Categorical))
                ),
        ];
        Covariate[] covariates =
        [
            .. variables.Select(
                (variable, n) =>
                    CovariateImport.Learn(variable, options.Numeric, reporter) with
                    {
                        IsProtected = n >= options.Covariates.Count,
                    }
            ),
        ];
        if (options.Protect.Count > 0)
        {
            reporter.Note(
                $"The effect of {Wording.Few(options.Protect, 8)} is protected: it stays in the cleaned data."
            );
        }

        return new SampleDesign(
            groups,
            covariates,
            [.. covariates.Zip(variables, CovariateImport.Encode)],
            TraitImport.Of(data, samples, options.Traits, covariates, reporter)
        )
        {
            Headings = samples?.Table.Header ?? [],
            GroupHeading = samples?.GroupHeadingUsed ?? "group",
            AdjustsForGroups =
                samples?.GroupHeadingUsed is { } heading && SampleVariable.IsAmong(heading, options.Traits.Adjust),
        };
    }

    private static void NoteUnused(FeatureAnnotation annotation, FeatureMatrix data, Reporter reporter)
    {
        string[] unused = [.. annotation.Ids.Where(id => !data.Features.Has(id))];
        if (unused.Length > 0)
        {
            reporter.Note(
                $"{annotation.Origin} lists {Wording.Count(unused.Length, "feature")} that the data lacks: "
                    + $"{Wording.Few(unused)}."
            );
        }
    }

    /// <summary>A column that was ignored counts too, or it would come back as a sample.</summary>
    private static Exclusions ExclusionsOf(FeatureMatrix data, Ids allSamples, SampleAnnotation? samples)
    {
        if (MatrixOrigin.Of(data).NotExcluded is [_, ..] absent)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has no sample {Wording.Few(absent, 8)} to exclude. "
                    + $"Correct the spelling; its samples are {Wording.Few(allSamples)}."
            );
        }
        ReadOptions read = MatrixOrigin.Of(data).ReadWith ?? new ReadOptions();
        string[] named = [.. read.ExcludeSamples, .. read.IgnoreColumns];
        string[] leftOut = [.. allSamples.Where(id => !data.Samples.Has(id))];
        return samples?.Choice.Wanted.Count > 0
            ? new Exclusions(named, leftOut)
            : new Exclusions([.. named, .. leftOut], []);
    }

    private static void DescribeSamples(
        FeatureMatrix data,
        SampleAnnotation samples,
        Grouping groups,
        Reporter reporter
    )
    {
        int[] rows = samples.RowsOf(data);
        if (
            data.Samples.Index().FirstOrDefault(each => each.Item != samples.Ids[rows[each.Index]]) is
            (int sample, { } path)
        )
        {
            reporter.Note(
                $"Samples are matched by the ids at the start of their names, or within their file names: "
                    + $"{Wording.Quote(path)} is {Wording.Quote(samples.Ids[rows[sample]])}."
            );
        }
        reporter.Note(DescribeGroups(samples, groups));
    }

    private static string DescribeGroups(SampleAnnotation samples, Grouping groups)
    {
        if (!samples.HasGroups)
        {
            string reason = samples.GroupColumn is null ? $": {samples.Table.Origin} has no column \"group\"" : "";
            return $"All samples are in one group{reason}.";
        }

        IEnumerable<string> sizes = groups.Names.Zip(groups.Rows, (name, rows) =>
            $"{Wording.Quote(name)} ({Wording.Count(rows.Length, "sample")})"
        );
        return $"Groups: {string.Join(", ", sizes)}.";
    }
}
