namespace CorrAdjustNet;

/// <summary>Preprocesses new data: as the training data was or, if it is on another scale, on its own.</summary>
internal sealed class NewBatch(
    Preprocessor stored,
    FeatureAnnotation features,
    CorrAdjustOptions options,
    Execution execution,
    Reporter reporter
)
{
    public NewBatch(FittedModel model, CorrAdjustOptions options, Execution execution, Reporter reporter)
        : this(model.Preprocessor, model.Features, options, execution, reporter) { }

    /// <summary>The quick checks of the values.</summary>
    public static Dataset Checked(Dataset dataset, CorrAdjustOptions options, Reporter reporter)
    {
        FeatureMatrix data = MissingValueRules.MarkZeros(dataset.Matrix, dataset.Features, options);
        FeatureMatrix present =
            dataset.CallerOrder.Length < data.FeatureCount ? data.SelectFeatures(dataset.CallerOrder) : data;
        MissingValueRules.CheckNewData(present, imputes: options.Missing == MissingValues.Impute, reporter);
        DataChecks.CheckValues(present, dataset.Features, options, reporter);
        return dataset with { Matrix = data };
    }

    /// <summary>Centred values may be the same assay on another scale. A few negative counts are a mistake.</summary>
    public static void RequireDeclaredCounts(FeatureMatrix data, Assay[] assays, CorrAdjustOptions options)
    {
        foreach (Assay assay in assays.Where(assay => options.DeclaredScaleOf(assay.Type) == DataScale.Counts))
        {
            if (options.AsPublished || !new ScaleSurvey(data.Values, assay.Features).IsSigned)
                MedianOfRatios.RequireCounts(data, assay.Features);
        }
    }

    public Preprocessed Preprocess(Dataset dataset)
    {
        var (data, samples) = WithPlainCounts(dataset);
        stored.Centerizer.MatchGroups(samples.Groups);
        if (AsInTraining(data, samples, logs => stored.IsOnSameScale(logs, samples.Groups)) is { } values)
            return Finish(values, samples);
        (data, Assay[] assays) = OnItsOwn(data, samples.Groups);
        if (!stored.IsAsPublished)
            return Finish(stored.ToTrainingScale(data, samples, assays, options.SizeFactors, execution), samples);

        // A model as published has no profile, so the batch learns everything. The Python package cannot do this.
        CorrAdjustOptions own = options with { AsPublished = false };
        return Preprocessor.Fit(data, samples.AsFarAsItVaries(), assays, own, execution, evensSamples: false).Data;
    }

    /// <summary>Only the logarithms, on the training scale.</summary>
    public LogValues ToLogs(Dataset dataset, Func<FeatureMatrix, bool> isOnSameScale)
    {
        var (data, samples) = WithPlainCounts(dataset);
        if (AsInTraining(data, samples, isOnSameScale) is { } values)
            return values;
        (data, Assay[] assays) = OnItsOwn(data, samples.Groups);
        return stored.ToTrainingScale(data, samples, assays, options.SizeFactors, execution);
    }

    /// <summary>Null if the batch must find its own scale.</summary>
    private LogValues? AsInTraining(FeatureMatrix data, SampleDesign samples, Func<FeatureMatrix, bool> isOnSameScale)
    {
        if (options.RefitPreprocessing)
            return null;
        RequireDeclaredCounts(data, stored.Assays, options);
        if (stored.Assays.All(assay => CouldBeAsInTraining(data, assay)))
        {
            LogValues values = stored.ToLogs(data, samples, execution);
            if (isOnSameScale(values.Logs))
                return values;
        }

        RequireBatch(
            samples.Groups,
            $"{data.Origin} is not on the scale of the training data",
            "Normalise it as the training data was, or give it together with more samples."
        );
        reporter.Note(
            $"{data.Origin} is not on the scale of the training data, so it is brought there by its own means and spreads."
        );
        return null;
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
    private bool CouldBeAsInTraining(FeatureMatrix data, Assay assay) =>
        assay.Scaling.Scale == DataScale.Log
        || options.AsPublished
        || !new ScaleSurvey(data.Values, assay.Features).IsSigned;

    /// <summary>A model of counts takes them logged or not, whichever it was fitted to.</summary>
    private (FeatureMatrix Data, SampleDesign Samples) WithPlainCounts(Dataset dataset)
    {
        var (data, _, samples) = dataset;
        Assay[] counts = options.AsPublished ? [] : Array.FindAll(stored.Assays, assay => assay.Scaling.IsCounts);
        Assay[] given = Array.ConvertAll(counts, assay =>
            assay with
            {
                Scaling = assay.Scaling with { Logarithm = LogarithmOf(assay) },
            }
        );
        if (samples.Anchors is { } anchors)
        {
            IEnumerable<Assay> ofAnchors = given.Select(assay =>
                assay with
                {
                    Features = Array.ConvertAll(assay.Anchors ?? [], anchors.Features.IndexOf),
                }
            );
            samples = samples with { Anchors = Assay.Unlogged(anchors, ofAnchors) };
        }

        return (Assay.Unlogged(data, given), samples);

        // A few samples may be too few to show it.
        Logarithm? LogarithmOf(Assay assay)
        {
            var survey = new ScaleSurvey(data.Values, assay.Features);
            bool mayBeAsFitted = assay.Scaling.OverrulesValues || data.SampleCount < DataChecks.FewestSamples;
            return survey.Scaling.Logarithm
                ?? (mayBeAsFitted && survey.Scaling.Scale == DataScale.Log ? assay.Scaling.Logarithm : null);
        }
    }

    private Preprocessed Finish(LogValues logs, SampleDesign samples)
    {
        Preprocessed raw = stored.Finish(logs, samples, execution);
        raw.TellOfEvening(stored.Assays.Length > 1, reporter);
        if (options.AsPublished)
            DataChecks.WarnOfClamping(raw, options.Winsorize, reporter);
        return raw;
    }

    private (FeatureMatrix Data, Assay[] Assays) OnItsOwn(FeatureMatrix data, Grouping groups)
    {
        RequireBatch(
            groups,
            $"{data.Origin} cannot be preprocessed on its own",
            $"Leave out {Option("RefitPreprocessing")}."
        );
        Assay[] seen = ScaleRecognition.Recognise(data, features.Types);
        Assay[] assays =
        [
            .. stored.Assays.Zip(seen, (fitted, own) =>
                KeepsScale(fitted) ? fitted : fitted with { Scaling = own.Scaling }
            ),
        ];
        if (Assay.Describe(assays) != Assay.Describe(stored.Assays))
            reporter.Note($"{data.Origin}: the values are {Assay.Describe(assays)}.");
        return (Assay.Unlogged(data, assays.Where((_, n) => !KeepsScale(stored.Assays[n]))), assays);

        bool KeepsScale(Assay assay) => options.AsPublished || assay.Scaling.OverrulesValues;
    }
}
