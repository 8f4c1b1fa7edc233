namespace CorrAdjustNet;

/// <summary>New data in the model's feature order.</summary>
/// <param name="Data">It has passed the checks of its values.</param>
/// <param name="CallerOrder">Its columns, listed as the caller had them.</param>
internal sealed record AlignedData(FeatureMatrix Data, int[] CallerOrder);

/// <summary>What data goes through before a model, fitted or about to be, is applied to it.</summary>
internal static class NewData
{
    public static AlignedData Align(
        FeatureMatrix given,
        SampleAnnotation? samples,
        Ids features,
        string[] dropped,
        Exclusions exclusions,
        Covariate[] covariates,
        CorrAdjustOptions options,
        Reporter reporter
    )
    {
        FeatureMatrix data = Match(given, features, "the model's features", reporter);
        int[] columns = data.Features.Locate(
            features,
            "feature",
            "the model",
            data.Origin.Label,
            "Give data with every feature the model was fitted on."
        );
        if (data.Origin.NotExcluded is [_, ..] absent)
        {
            reporter.Warn(
                WarningKind.OddSample,
                $"{data.Origin} has no sample {Wording.Few(absent, 8)} to exclude. Check the spelling."
            );
        }

        string[] unknown = [.. data.Features.Where(id => !features.Has(id)).Except(dropped)];
        if (unknown.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"{data.Origin} has {Wording.Count(unknown.Length, "feature")} that the model was not fitted "
                    + $"on; they are left out: {Wording.Few(unknown, 5)}."
            );
        }

        FeatureMatrix aligned = MissingValueRules.MarkZeros(
            exclusions.Apply(data, samples, reporter).SelectFeatures(columns),
            options
        );
        aligned = samples?.Choice.Apply(aligned, samples, covariates.Select(covariate => covariate.Name), reporter)
            ?? aligned;
        MissingValueRules.CheckNewData(aligned, imputes: options.Missing == MissingValues.Impute, reporter);
        DataChecks.CheckValues(aligned, options, reporter);
        return new AlignedData(aligned, [.. Enumerable.Range(0, columns.Length).OrderBy(j => columns[j])]);
    }

    /// <summary>Turns the data if need be, and gives a feature the known id if only their versions differ.</summary>
    public static FeatureMatrix Match(FeatureMatrix given, Ids known, string knownSource, Reporter reporter)
    {
        var byStem = new Lazy<ILookup<string, string>>(() => known.ToLookup(Spellings.WithoutVersion));
        FeatureMatrix data = Orientation.Settle(given, known, knownSource, reporter, id =>
            known.Has(id) || byStem.Value.Contains(id)
        );
        if (known.All(data.Features.Has))
            return data;

        ILookup<string, string> ownByStem = data.Features.ToLookup(Spellings.WithoutVersion);
        string[] ids = [.. data.Features.Select(AsKnown)];
        if (ids.SequenceEqual(data.Features))
            return data;
        reporter.Note($"{data.Origin} is matched to {knownSource} without the ids' versions.");
        return data.Renamed(new Ids(ids, data.Origin.Label));

        string AsKnown(string id)
        {
            string stem = Spellings.WithoutVersion(id);
            bool isUnambiguous = byStem.Value[stem].Count() == 1 && ownByStem[stem].Count() == 1;
            return isUnambiguous ? byStem.Value[stem].First() : id;
        }
    }
}
