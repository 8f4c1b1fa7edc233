namespace CorrAdjustNet;

/// <summary>Settles the gene sets of a fit: the caller's own, in the data's ids and species, or else the built-in ones.</summary>
internal static class ReferenceChoice
{
    // With fewer, the top hundredth of the pairs is too few to judge a correction by.
    private const int FewestCovered = 200;

    /// <param name="setup">Perhaps settled already, for other data.</param>
    /// <param name="data">Either way round.</param>
    /// <param name="wantsSets">Whether the job has a use for sets, if the caller gave none.</param>
    /// <param name="reporter">Is told what was chosen.</param>
    public static ModelSetup Settle(ModelSetup setup, FeatureMatrix data, bool wantsSets, Reporter reporter)
    {
        ReferenceCollection[] given = setup.GivenCollections;
        var translation = new SetTranslation(ListsOf(data, setup.Features), setup.Options.Species);
        if (setup.Options.Species is { } species && translation.Genes is null)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has next to no id or symbol that is known for the species {species}. Correct {Option("Species")}, or leave it out."
            );
        }

        bool takesBuiltIn = given.Length == 0 && wantsSets;
        ReferenceCollection[] collections = takesBuiltIn
            ? BuiltIn(translation, data, reporter)
            : Array.ConvertAll(given, collection => translation.Of(collection, reporter));
        return setup with
        {
            Collections = collections,
            GivenCollections = given,
            ExplainsByBuiltIn = takesBuiltIn,
            Genes = translation.GenesIfNeeded,
        };
    }

    private static ReferenceCollection[] BuiltIn(SetTranslation translation, FeatureMatrix data, Reporter reporter)
    {
        if (translation.Genes is not { } genes)
        {
            reporter.Note(
                IdMismatch.AreTranscripts(data.Features) || IdMismatch.AreTranscripts(data.Samples)
                    ? $"The features are transcripts, so no built-in gene set fits. {Option("Transcripts")} adds them up into genes."
                    : $"The features are no genes of a species that is known here, so no built-in gene set fits. {Option("Collections")} takes your own."
            );
            return [];
        }

        ReferenceCollection pathways = translation.Of(new ReferenceCollection(ReferenceCollection.Pathways), reporter);
        if (translation.Covered(pathways) is < FewestCovered and int covered)
        {
            reporter.Note(
                $"The built-in pathways cover only {Wording.Count(covered, "feature")}, too few to judge a correction by."
            );
            return [];
        }

        string species = genes.IsHuman
            ? "human genes"
            : $"the {genes.Species} orthologs of their genes ({Option("Species")} overrules that)";
        reporter.Note(
            $"No gene sets were given, so the built-in ones ({BuiltInFiles.SetsVersion}) are used, for {species}."
        );
        return [pathways];
    }

    /// <summary>Which side holds the features may not be known yet.</summary>
    private static IReadOnlyList<string>[] ListsOf(FeatureMatrix data, FeatureAnnotation? annotation)
    {
        MatrixOrigin origin = MatrixOrigin.Of(data);
        IEnumerable<TextColumn> own =
            origin.Certainty == Certainty.Certain
                ? origin.Describe(data.Features)
                : [.. origin.Describe(data.Features), .. origin.Describe(data.Samples)];
        IEnumerable<TextColumn> annotated = annotation?.ExtraColumns.Select(each => new TextColumn(
            each.Key,
            [.. each.Value]
        )) ?? [];
        return
        [
            .. annotation is null ? [] : new[] { annotation.Names },
            .. own.Concat(annotated).Where(FeatureNaming.MayHoldNames).Select(column => column.Texts),
        ];
    }
}
