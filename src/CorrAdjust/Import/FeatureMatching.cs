namespace CorrAdjustNet;

/// <summary>Finds the features of a model in further data, which may spell them otherwise, and lack some.</summary>
internal static class FeatureMatching
{
    private const double MostAbsent = 0.25;

    /// <summary>Turns the data if need be. A feature gets the known id if it has that in another version, or has its name.</summary>
    public static FeatureMatrix To(
        FeatureAnnotation features,
        FeatureMatrix given,
        string knownSource,
        Reporter reporter
    )
    {
        Ids known = features.Index;
        var byStem = new Lazy<ILookup<string, string>>(() => known.ToLookup(Spellings.WithoutVersion));
        var byName = new Lazy<ILookup<string, string>>(() =>
            features.Names.Zip(known).ToLookup(each => each.First, each => each.Second)
        );
        if (IsHardlyKnown())
            given = ByOrthologs(features, given, knownSource, reporter);
        FeatureMatrix data = Orientation.Settle(given, known, knownSource, reporter, id =>
            known.Has(id) || byStem.Value.Contains(id) || byName.Value.Contains(id)
        );
        if (known.All(data.Features.Has))
            return data;

        bool usesNames =
            data.Features.Count(byName.Value.Contains)
            > 2 * data.Features.Count(id => byStem.Value.Contains(Spellings.WithoutVersion(id)));
        Func<string, string> keyOf = usesNames ? id => id : Spellings.WithoutVersion;
        ILookup<string, string> byKey = usesNames ? byName.Value : byStem.Value;
        ILookup<string, string> ownByKey = data.Features.ToLookup(keyOf);
        string[] ids = [.. data.Features.Select(AsKnown)];
        if (ids.SequenceEqual(data.Features))
            return data;
        reporter.Note(
            $"{data.Origin} is matched to {knownSource} {(usesNames ? "by their names" : "without the ids' versions")}."
        );
        return data.Renamed(new Ids(ids, data.Origin.Label));

        bool IsHardlyKnown() =>
            10
                * given
                    .Features.Concat(given.Samples)
                    .Count(id =>
                        known.Has(id)
                        || byStem.Value.Contains(Spellings.WithoutVersion(id))
                        || byName.Value.Contains(id)
                    )
            < Math.Min(known.Count, Math.Max(given.FeatureCount, given.SampleCount));

        string AsKnown(string id) =>
            byKey[keyOf(id)].ToArray() is [var only] && ownByKey[keyOf(id)].Count() == 1 && !data.Features.Has(only)
                ? only
                : id;
    }

    /// <summary>For data of another kind of id, or another species. It stays as it is if the built-in tables do not help.</summary>
    private static FeatureMatrix ByOrthologs(
        FeatureAnnotation features,
        FeatureMatrix data,
        string knownSource,
        Reporter reporter
    )
    {
        if (GeneCatalogue.Recognise([data.Features]) is not { } genes)
            return data;
        ILookup<string, string> known = GeneCatalogue
            .HumanSymbols(features)
            .Zip(features.Ids)
            .ToLookup(each => each.First, each => each.Second);
        ILookup<string?, string> own = data.Features.ToLookup(genes.HumanSymbolOf);
        string[] ids = [.. data.Features.Select(AsKnown)];
        if (ids.SequenceEqual(data.Features))
            return data;
        reporter.Note(
            $"{data.Origin} has {genes.Species} genes, which are matched to {knownSource} by the built-in tables of ids and orthologs."
        );
        return data.Renamed(new Ids(ids, data.Origin.Label));

        string AsKnown(string id) =>
            genes.HumanSymbolOf(id) is { } symbol
            && own[symbol].Count() == 1
            && known[symbol].ToArray() is [var only]
            && !data.Features.Has(only)
                ? only
                : id;
    }

    /// <summary>No two cohorts have quite the same features. With many gone, the model's confounders cannot be found.</summary>
    public static void RequireMost(Ids known, FeatureMatrix data, Reporter reporter)
    {
        string[] absent = [.. known.Where(id => !data.Features.Has(id))];
        if (absent.Length > MostAbsent * known.Count)
        {
            const string Remedy = "A model needs three quarters of its features. Fit this data on its own.";
            data.Features.Locate(known, "feature", "the model", data.Origin.Label, Remedy);
        }

        if (absent.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"{data.Origin} lacks {absent.Length:N0} of the model's {known.Count:N0} features, which get no results: {Wording.Few(absent, 5)}."
            );
        }
    }

    /// <summary>With a column of NaN for each feature that the data lacks.</summary>
    public static FeatureMatrix InOrderOf(Ids known, FeatureMatrix data)
    {
        int[] columns = [.. known.Select(data.Features.IndexOf)];
        if (!columns.Contains(-1))
            return data.SelectFeatures(columns);
        var values = new Columns(data.SampleCount, known.Count);
        foreach (var (feature, column) in columns.Index())
        {
            if (column < 0)
                values[feature].Fill(double.NaN);
            else
                data.Values[column].CopyTo(values[feature]);
        }

        return new FeatureMatrix(data.Samples, known, values, data.Origin.Plain());
    }
}
