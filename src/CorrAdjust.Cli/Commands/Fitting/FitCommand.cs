using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal class FitCommand(string name, string description) : Subcommand(name, description)
{
    private readonly Option<string> features = Flags.Text(
        "--features",
        "FILE",
        "Feature annotation: feature_id, feature_name, feature_type; or BioMart's, or a GTF. "
            + "Default: the names in the data."
    );
    private readonly Option<string> collections = Flags.Text(
        "--collections",
        "FILE",
        "Reference collections, as JSON."
    );
    private readonly Option<string[]> gmt = Flags.Files(
        "--gmt",
        "FILE",
        "Gene sets as GMT, GMX, a long table or pairs; each file a collection. Or built-in ones by name. Default: the built-in pathways."
    );
    private readonly Option<CorrSign?> sign = Flags.Sign(
        "With --gmt: which correlations rank highest. Default: absolute."
    );
    private readonly Option<string[]> pairTypes = Flags.List(
        "--pair-types",
        "A-B,...",
        "With --gmt: the pair types that count, such as miRNA-mRNA. Default: all."
    );
    private readonly Option<double?> fraction = Flags.Number(
        "--high-corr-frac",
        "With --gmt: the share of pairs that are highly ranked. Default: 0.01."
    );
    private readonly Option<string> species = Flags.Text(
        "--species",
        "NAME",
        "Such as mouse, which human gene sets reach through orthologs. Default: recognised from the ids."
    );
    private readonly Option<bool> counts = Flags.Switch("--counts", "Short for --scale counts.");

    private readonly Option<string[]> scale = Flags.List(
        "--scale",
        "counts|linear|log|logged-counts",
        "What the values are; for one feature type, as in protein=log. Default: recognised from the values."
    );

    private readonly Option<bool> asPublished = Flags.Switch(
        "--as-published",
        "Make the Python package's choices wherever our defaults differ, to reproduce the paper."
    );
    private readonly Option<SizeFactorEstimator?> sizeFactors = Flags.Choice<SizeFactorEstimator>(
        "--size-factors",
        "For counts:  positive-counts suits sparse data."
    );

    private readonly Option<double?> minCount = Flags.Number(
        "--min-count",
        "For counts:  leave out features below this count in most samples."
    );
    private readonly Option<bool> dropConstant = Flags.Switch(
        "--drop-constant",
        "With --as-published: leave out constant features, as is otherwise done anyway."
    );
    private readonly Option<bool> keepRare = Flags.Switch(
        "--keep-rare",
        "Keep the features that get no more than stray reads."
    );
    private readonly Option<int?> mostVariable = Flags.Whole(
        "--most-variable",
        "Keep only so many features of each type, the most variable."
    );
    private readonly Option<MissingValues?> missing = Flags.Choice<MissingValues>(
        "--missing",
        "Missing values: leave out their features, or fill them in. Default: refuse."
    );
    private readonly Option<double?> maxMissing = Flags.Number(
        "--max-missing",
        "With --missing impute: leave out features missing in more than this share of samples. Default: 0.5."
    );
    private readonly Option<bool> zeroIsMissing = Flags.Switch("--zero-is-missing", "Take each 0 for a missing value.");
    private readonly Option<int?> pcs = Flags.Whole(
        "--n-pcs",
        "Candidate PCs. Default: up to the knee of the variance curve. With top-pcs: how many to remove."
    );
    private readonly Option<int?> iterations = Flags.Whole(
        "--n-iters",
        "Iterations of the search, all of which are then made. Default: one per candidate."
    );
    private readonly Option<bool> stopEarly = Flags.Switch(
        "--stop-early",
        "End the search soon after its score has peaked. It may choose fewer PCs. Default: only with over 40 candidates."
    );
    private readonly Option<SearchMethod?> method = Flags.Choice<SearchMethod>(
        "--method",
        "How the correction is found. Default: greedy; auto in a run without your own sets."
    );
    private readonly Option<string[]> removePCs = Flags.List(
        "--remove-pcs",
        "0,3|none",
        "Remove these PCs, numbered from 0, in place of any method."
    );
    private readonly Option<ScoreMetric?> metric = Flags.Choice(
        "--metric",
        "The score. Default: enrichment-based.",
        ("enrichment-based", ScoreMetric.EnrichmentBased),
        ("BP@K", ScoreMetric.BalancedPrecisionAtK)
    );
    private readonly Option<double?> winsorize = Flags.Number(
        "--winsorize",
        "The share clamped at each end of a feature; 0 for none. Default: 0.05."
    );
    private readonly Option<int?> minPairs = Flags.Whole(
        "--min-pairs",
        "Training pairs, and validation pairs, that a feature needs to be scored. Default: 1000, or fewer in a small table."
    );
    private readonly Option<string[]> covariates = Flags.List(
        "--covariates",
        "A,B",
        "Columns of --samples to regress out first."
    );
    private readonly TraitFlags traits = new();
    private readonly Option<string[]> protect = Flags.List(
        "--protect",
        "A,B",
        "Columns of --samples whose effect must stay in the cleaned data."
    );
    private readonly Option<Variation?> variation = Flags.Choice<Variation>(
        "--variation",
        "What is correlated if subjects have several samples. Default: total."
    );

    private readonly Option<int?> splits = Flags.Whole(
        "--splits",
        "Check the gain on unseen samples: refit on N random halves, and score the other half."
    );
    private readonly Option<int?> permutations = Flags.Whole(
        "--permutations",
        "Check that the reference sets are linked to the data: search again under N shuffles of the names."
    );
    private readonly Option<bool> shuffle = Flags.Switch(
        "--shuffle-names",
        "A negative control: shuffle the feature names within each type."
    );
    private readonly Option<string[]> shuffleTypes = Flags.List(
        "--shuffle-types",
        "A,B",
        "Shuffle the names of these feature types only."
    );
    private readonly Option<int?> seed = Flags.Whole("--seed", "Seeds shuffles and splits. Default: 17.");
    private readonly Option<string> title = Flags.Text("--title", "TEXT", "A title for the figures and the report.");

    public FitCommand()
        : this("fit", "Find a correction and save a model.") { }

    /// <summary>Those of a command that does more than fit.</summary>
    protected virtual OptionGroup[] OwnOptions => [];

    /// <summary>A comparison tries every method, so there --method is not among the usual options.</summary>
    protected virtual bool TakesOneMethod => true;

    protected virtual bool ChecksItsFit => true;

    protected virtual bool Searches => true;

    /// <summary>What the command reads.</summary>
    protected virtual Option[] Inputs => [Data, gmt, Samples];

    protected Option<string[]> Gmt => gmt;

    protected override Option[] UsualOptions =>
        [.. Inputs, features, .. Searches && TakesOneMethod ? (Option[])[method] : [], Out];

    protected override OptionGroup[] FurtherOptions =>
        [
            .. OwnOptions,
            new("Gene sets", collections, species, sign, pairTypes, fraction, minPairs),
            new(
                "Preprocessing",
                [
                    scale,
                    counts,
                    missing,
                    maxMissing,
                    zeroIsMissing,
                    mostVariable,
                    keepRare,
                    dropConstant,
                    minCount,
                    sizeFactors,
                    winsorize,
                    covariates,
                    .. Searches ? (Option[])[protect, variation] : [traits.Categorical],
                ]
            ),
            .. Searches ? (OptionGroup[])[traits.Group] : [],
            new(
                "The search",
                [
                    .. TakesOneMethod ? [] : (Option[])[method],
                    .. Searches ? (Option[])[removePCs, pcs, iterations, stopEarly] : [],
                    metric,
                    asPublished,
                ]
            ),
            new(
                "Checks and controls",
                [.. ChecksItsFit ? (Option[])[splits, permutations] : [], shuffle, shuffleTypes, seed]
            ),
            new("Figures", [title, NoPlots, .. Searches ? (Option[])[Svg] : []]),
        ];

    protected override string Execute(Job job)
    {
        FitOptions options = ChooseFit(job);
        var (model, data, samples) = Load(job, (fresh, size) => fresh.EstimateMemory(size, options));
        return $"{model.Fit(data, samples, options, job.Progress, job.Cancellation)}\nModel: "
            + $"{Path.Combine(job.Get(Out)!, ModelName)}";
    }

    protected FitOptions ChooseFit(Job job) =>
        new()
        {
            Method = job.Get(method),
            NPCs = job.Get(pcs),
            NIters = job.Get(iterations),
            StopEarly = job.Get(stopEarly),
            RemovePCs = job.GetList(removePCs) is { } chosen ? Flags.ParsePCs(chosen, removePCs) : null,
            Covariates = job.GetList(covariates) ?? [],
            Categorical = job.GetList(traits.Categorical) ?? [],
            Numeric = job.GetList(traits.Numeric) ?? [],
            Adjust = job.GetList(traits.Adjust) ?? [],
            Survival = job.GetList(traits.Survival) ?? [],
            Protect = job.GetList(protect) ?? [],
            Variation = job.Get(variation) ?? default,
            Splits = job.Get(splits) ?? 0,
            Permutations = job.Get(permutations) ?? 0,
            Plots = !job.Get(NoPlots),
            Svg = job.Get(Svg),
        };

    protected (CorrAdjust, FeatureMatrix, SampleAnnotation?) Load(Job job, MemoryOfJob memory)
    {
        Func<CorrAdjust> makeModel = ModelMaker(job);
        return ReadWithData(job, MakeAndWarmUp, memory);

        CorrAdjust MakeAndWarmUp()
        {
            CorrAdjust model = makeModel();
            if (job.Get(Threads) != 1)
                WarmUp.Start();
            return model;
        }
    }

    /// <summary>Checks the options now. The function then reads the annotation and the gene sets.</summary>
    protected Func<CorrAdjust> ModelMaker(Job job)
    {
        string? json = job.Get(collections);
        string[]? gmts = job.GetList(gmt);

        if (json is not null && gmts is not null)
            throw new UsageException("Give the reference sets with either --gmt or --collections.");
        if (gmts is null && (job.Get(sign), job.GetList(pairTypes), job.Get(fraction)) != (null, null, null))
        {
            throw new UsageException(
                "--sign, --pair-types and --high-corr-frac go with --gmt. "
                    + "With --collections, set them in the JSON file."
            );
        }
        (string? Type, DataScale? Scale)[] scales = Array.ConvertAll(job.GetList(scale) ?? [], text =>
            Flags.ParseScale(text, scale)
        );
        var usual = new CorrAdjustOptions();
        CorrAdjustOptions options = usual with
        {
            Winsorize = job.Get(winsorize) ?? usual.Winsorize,
            Metric = job.Get(metric) ?? usual.Metric,
            Species = job.Get(species),
            Counts = job.Get(counts),
            Scale = scales.LastOrDefault(each => each.Type is null).Scale,
            ScaleByType = scales
                .Where(each => each.Type is not null)
                .GroupBy(each => each.Type!)
                .ToDictionary(same => same.Key, same => same.Last().Scale!.Value),
            KeepRare = job.Get(keepRare),
            MostVariable = job.Get(mostVariable),
            AsPublished = job.Get(asPublished),
            SizeFactors = job.Get(sizeFactors) ?? usual.SizeFactors,
            MinCount = job.Get(minCount) ?? usual.MinCount,
            DropConstantFeatures = job.Get(dropConstant),
            Missing = job.Get(missing) ?? default,
            MaxMissing = job.Get(maxMissing),
            ZeroIsMissing = job.Get(zeroIsMissing),
            ShuffleFeatureNames = job.Get(shuffle),
            ShuffleFeatureTypes = job.GetList(shuffleTypes),
            RandomSeed = job.Get(seed) ?? usual.RandomSeed,
            Title = job.Get(title),
            Threads = job.Get(Threads),
            MaxMemory = job.Get(MaxMemory),
            Verbose = false,
            OptionSpelling = job.Spelling,
        };
        if (job.Get(minPairs) is { } least)
            options = options with { MinPairsToScore = least };
        return () =>
            new CorrAdjust(
                job.Get(features) is { } path ? FeatureAnnotation.Read(path, EncodingOf(job)) : null,
                json is not null
                    ? ReferenceCollection.ReadJson(json, EncodingOf(job))
                    : (gmts ?? []).Select(file => FromGmt(job, file)),
                job.Get(Out),
                options
            );
    }

    protected ReferenceCollection FromGmt(Job job, string path) =>
        ReadCollection(job, path)
            .WithSettings(job.Get(sign) ?? default, job.GetList(pairTypes), job.Get(fraction) ?? 0.01);
}
