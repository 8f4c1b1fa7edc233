namespace CorrAdjustNet;

/// <summary>
/// A budget that is enough for every stage of a job. What only the data can show, such as the number of candidate PCs, is
/// taken at its worst.
/// </summary>
internal sealed class MemoryEstimate(
    ModelSetup setup,
    StudySize size,
    FeatureAnnotation features,
    long beside,
    Execution execution
)
{
    private readonly PairPlan plan = new(features, setup.Collections);
    private readonly MemoryNeeds needs = new(setup, size, execution) { Beside = beside };

    /// <summary>For data that has not been read. Every feature that the sets could cover is taken to be covered.</summary>
    public static MemoryEstimate BeforeReading(
        ModelSetup setup,
        StudySize size,
        FeatureAnnotation? known,
        Execution execution
    )
    {
        if (known?.Count == size.Features)
        {
            return new MemoryEstimate(setup, size, known, beside: size.Bytes, execution);
        }

        ReferenceCollection[] ofAnyType = Array.ConvertAll(setup.Collections, each => new ReferenceCollection(
            each.Name,
            each.Sets,
            each.Origin
        )
        {
            HighCorrFrac = each.HighCorrFrac,
        });
        string[] names = [.. ofAnyType.SelectMany(each => each.Sets.Names).Distinct()];
        IEnumerable<int> all = Enumerable.Range(0, size.Features);
        var features = new FeatureAnnotation(
            all.Select(j => Invariant($"{j}")),
            names.Length == 0 ? null : all.Select(j => names[j % names.Length])
        );
        return new MemoryEstimate(
            setup with
            {
                Collections = ofAnyType,
            },
            size,
            features,
            beside: size.Bytes,
            execution
        );
    }

    public long Of(FitOptions options) => Total(Fitting(options));

    public long Of(CompareOptions options) => Total(Comparing(options));

    public long Of(RunOptions options)
    {
        bool hasTest = options.TestData is not null;
        FitOptions fit = options.Fit with { Splits = hasTest ? options.Fit.Splits : 1 };
        long ofTest = hasTest ? 3 * Math.Max(size.Bytes, options.TestData!.Bytes) : 0;
        long describing =
            ofTest + needs.Describing(plan, size.Groups * (hasTest ? 2 : 1), fit.Plots, options.FurtherCopies);
        long networks = options.Network is { } network
            ? needs.NetworksOfRun(size.Groups, network.Neighbours, network.Resamples, fit.Plots)
            : 0;
        return Total(Math.Max(Fitting(fit), describing + networks));
    }

    /// <summary>For a fitted model. The further bytes come on top of the cleaned data and the index.</summary>
    public long OfApplying(Correction? correction, Func<MemoryNeeds, PairPlan, long> further) =>
        Total(needs.Applying(correction) + plan.IndexBytes + further(needs, plan));

    private long Total(long bytes) => MemoryBudget.Total(execution, bytes);

    private long Fitting(FitOptions options)
    {
        if (options.Method == SearchMethod.Auto)
        {
            long ofFinalFit = Methods.BySimplicity.Max(method => Fitting(options.For(method)));
            return Math.Max(ofFinalFit, Comparing(new CompareOptions { Fit = options }));
        }

        long ofFit = OneFit(needs, options, writesFiles: true);
        if (options.Splits == 0)
        {
            return ofFit;
        }

        MemoryNeeds ofHalf = needs with
        {
            Data = size with { Samples = size.Samples * 2 / 3 },
            Beside = beside + 2 * size.Bytes + MemoryNeeds.GraphicsCode,
        };
        return Math.Max(ofFit, OneFit(ofHalf, options with { Splits = 0, Permutations = 0 }, writesFiles: false));
    }

    private long Comparing(CompareOptions options)
    {
        MemoryNeeds all = needs with
        {
            Beside = beside + needs.Comparing(plan, options.With.Count, options.JudgeBy.Count, options.Fit.Plots),
        };
        IEnumerable<FitOptions> fits = CandidateMethods.Of(options).Select(each => each.Options).OfType<FitOptions>();
        return Math.Max(
            fits.Max(fit => (long?)OneFit(all, fit, writesFiles: false)) ?? 0,
            OneFit(needs, options.Fit.For(SearchMethod.Greedy), writesFiles: false)
        );
    }

    private long OneFit(MemoryNeeds held, FitOptions options, bool writesFiles)
    {
        // The knee lies where the variances fall below their mean, which is within the first half of them.
        int samples = held.Data.Samples;
        int candidates = Math.Min(
            samples,
            options.NPCs ?? Math.Max(Trainer.LikelyCandidates, Math.Min(samples, size.Features) / 2)
        );
        MemoryNeeds whole = held with { Beside = held.Beside + (options.Protect.Count > 0 ? 2 * size.Bytes : 0) };
        return whole.Fit(options, new ProblemSize(plan, samples, size.Groups, candidates), writesFiles);
    }
}
