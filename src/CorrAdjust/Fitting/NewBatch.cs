namespace CorrAdjustNet;

/// <summary>Preprocesses new data: as the training data was or, if it is on another scale, on its own.</summary>
internal sealed class NewBatch(FittedModel model, CorrAdjustOptions options, Execution execution, Reporter reporter)
{
    private readonly Preprocessor stored = model.Preprocessor;

    /// <summary>The quick checks of the values.</summary>
    public static Dataset Checked(Dataset dataset, CorrAdjustOptions options, Reporter reporter)
    {
        FeatureMatrix data = MissingValueRules.MarkZeros(dataset.Matrix, options);
        MissingValueRules.CheckNewData(data, imputes: options.Missing == MissingValues.Impute, reporter);
        DataChecks.CheckValues(data, options, reporter);
        return dataset with { Matrix = data };
    }

    public Preprocessed Preprocess(Dataset dataset)
    {
        var (data, _, samples) = dataset;
        Grouping groups = samples.Groups;
        stored.Centerizer.MatchGroups(groups);
        if (options.RefitPreprocessing)
            return OnItsOwn(data, samples, groups);

        if (CouldBeAsInTraining(data))
        {
            FeatureMatrix logs = stored.ToLogs(data, execution);
            if (stored.IsOnSameScale(logs, groups))
                return Finish(logs, samples);
        }
        RequireBatch(
            groups,
            $"{data.Origin} is not on the scale of the training data",
            "Normalise it as the training data was, or give it together with more samples."
        );
        reporter.Note(
            $"{data.Origin} is not on the scale of the training data, so it is brought there by its own means and spreads."
        );
        return OnItsOwn(data, samples, groups);
    }

    private static void RequireBatch(Grouping groups, string cause, string remedy)
    {
        var (name, rows) = groups.Names.Zip(groups.Rows).MinBy(group => group.Second.Length);
        if (rows.Length >= DataChecks.FewestSamples)
            return;
        string place = name == SampleDesign.DefaultGroup ? "" : $" in the group {Wording.Quote(name)}";
        throw new CorrAdjustException(
            $"{cause}. It has {Wording.Count(rows.Length, "sample")}{place}, "
                + $"too few to learn a scale on: {DataChecks.FewestSamples} are needed. {remedy}"
        );
    }

    /// <summary>Centred values and log ratios cannot be amounts, whatever the training data was.</summary>
    private bool CouldBeAsInTraining(FeatureMatrix data)
    {
        if (stored.Scaling.Scale == DataScale.Log)
            return true;
        if (!options.AsPublished && new ScaleSurvey(data.Values).IsSigned)
            return false;
        if (options.DeclaredScale == DataScale.Counts)
            MedianOfRatios.RequireCounts(data, [.. Enumerable.Range(0, data.FeatureCount)]);
        return true;
    }

    private Preprocessed Finish(FeatureMatrix logs, SampleDesign samples)
    {
        Preprocessed raw = stored.Finish(logs, samples, execution);
        if (options.AsPublished)
            DataChecks.WarnOfClamping(raw, options.Winsorize, reporter);
        return raw;
    }

    private Preprocessed OnItsOwn(FeatureMatrix data, SampleDesign samples, Grouping groups)
    {
        RequireBatch(
            groups,
            $"{data.Origin} cannot be preprocessed on its own",
            $"Leave out {Option("RefitPreprocessing")}."
        );
        bool keepsScale = options.AsPublished || stored.Scaling.OverrulesValues;
        Scaling scaling = keepsScale ? stored.Scaling : Scaling.Of(data.Values, declared: null);
        if (scaling != stored.Scaling)
            reporter.Note($"{data.Origin}: the values are {scaling}.");
        if (stored.Profiles.Length > 0)
        {
            return Finish(
                stored.ToTrainingScale(data, model.Features, groups, scaling, options.SizeFactors, execution),
                samples
            );
        }

        // A model as published has no profile, so the batch learns everything. The Python package cannot do this.

        CorrAdjustOptions own = options with { AsPublished = false };
        return Preprocessor.Fit(data, model.Features, samples.AsFarAsItVaries(), scaling, own, execution).Data;
    }
}
