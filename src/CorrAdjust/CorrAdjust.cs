using System.Collections.Immutable;

namespace CorrAdjustNet;

/// <summary>
/// Finds the principal components whose removal best enriches the top correlations for known pairs, and removes them.
/// The method is that of Nersisyan, Loher and Rigoutsos, Nucleic Acids Research 53(10), gkaf444 (2025).
/// </summary>
/// <remarks>
/// A fitted model may be read and applied from several threads. Bad data throws <see cref="CorrAdjustException"/>;
/// using a model before it is fitted throws <see cref="InvalidOperationException"/>.
/// </remarks>
public sealed partial class CorrAdjust
{
    private ModelSetup setup;
    private FitState? fitted;
    private CorrScorer? unfittedScorer;
    private ImmutableList<CorrAdjustWarning> warnings = [];
    private ImmutableHashSet<string> inputFiles = [];

    /// <summary>Creates an unfitted model.</summary>
    /// <param name="features">
    /// The features' names and types. If null, the data's feature ids are the names, and every type is mRNA.
    /// </param>
    /// <param name="collections">The known pairs. With none, a job that needs some takes the built-in ones.</param>
    /// <param name="outDir">Where Fit and Run write their files. If null, Fit writes none.</param>
    /// <param name="options">The settings.</param>
    public CorrAdjust(
        FeatureAnnotation? features,
        IEnumerable<ReferenceCollection> collections,
        string? outDir = null,
        CorrAdjustOptions? options = null
    )
    {
        setup = new ModelSetup(
            features,
            ReferenceCollection.CheckList(collections),
            options ?? new CorrAdjustOptions()
        );
        setup.Options.CheckTogether();
        if (outDir is "")
            throw new ArgumentException("The output folder's name is empty. Use null for none.", nameof(outDir));
        OutDir = outDir;
        Remember([features?.Origin, .. setup.Collections.Select(collection => collection.Origin)]);
    }

    /// <summary>The output folder, or null.</summary>
    public string? OutDir { get; }

    /// <summary>The settings, with the current title, verbosity, threads and memory budget.</summary>
    public CorrAdjustOptions Options => setup.Options;

    /// <summary>The known pairs.</summary>
    public IReadOnlyList<ReferenceCollection> Collections => setup.Collections.AsReadOnly();

    /// <inheritdoc cref="CorrAdjustOptions.Metric"/>
    public ScoreMetric Metric => Options.Metric;

    /// <inheritdoc cref="CorrAdjustOptions.RandomSeed"/>
    public int RandomSeed => Options.RandomSeed;

    /// <inheritdoc cref="CorrAdjustOptions.Title"/>
    public string? Title
    {
        get => Options.Title;
        set => setup = setup with { Options = Options with { Title = value } };
    }

    /// <inheritdoc cref="CorrAdjustOptions.Verbose"/>
    public bool Verbose
    {
        get => Options.Verbose;
        set => setup = setup with { Options = Options with { Verbose = value } };
    }

    /// <inheritdoc cref="CorrAdjustOptions.Threads"/>
    public int? Threads
    {
        get => Options.Threads;
        set => setup = setup with { Options = Options with { Threads = value } };
    }

    /// <inheritdoc cref="CorrAdjustOptions.MaxMemory"/>
    public long? MaxMemory
    {
        get => Options.MaxMemory;
        set => setup = setup with { Options = Options with { MaxMemory = value } };
    }

    /// <inheritdoc cref="CorrAdjustOptions.RefitPreprocessing"/>
    public bool RefitPreprocessing
    {
        get => Options.RefitPreprocessing;
        set => setup = setup with { Options = Options with { RefitPreprocessing = value } };
    }

    /// <inheritdoc cref="CorrAdjustOptions.IncludeExcluded"/>
    public bool IncludeExcluded
    {
        get => Options.IncludeExcluded;
        set => setup = setup with { Options = Options with { IncludeExcluded = value } };
    }

    /// <inheritdoc cref="CorrAdjustOptions.OptionSpelling"/>
    public OptionSpelling? OptionSpelling
    {
        get => Options.OptionSpelling;
        set => setup = setup with { Options = Options with { OptionSpelling = value } };
    }

    /// <summary>Every distinct warning since the last fit that finished, its own included.</summary>
    public IReadOnlyList<CorrAdjustWarning> Warnings => warnings;

    /// <summary>
    /// The PCs to remove, from 0, in the order chosen; empty after FitPca alone. Setting it gives each a weight of 1,
    /// and drops <see cref="FitResult"/>, which described the old choice.
    /// </summary>
    public IReadOnlyList<int> ConfounderPCs
    {
        get => Confounders.PCs.AsReadOnly();
        set => fitted = new FitState(Fitted.Removing(value), null);
    }

    /// <summary>The share removed of each of <see cref="ConfounderPCs"/>.</summary>
    public IReadOnlyList<double> ConfounderWeights => Confounders.Weights.AsReadOnly();

    /// <summary>
    /// What Fit found; null before Fit, after FitPca, and once <see cref="ConfounderPCs"/> has been set.
    /// </summary>
    public FitResult? FitResult => fitted?.Fit;

    /// <summary>The features that the model was fitted on, in pair order.</summary>
    public FeatureAnnotation Features => Fitted.Features;

    /// <summary>The PCs' variances and loadings.</summary>
    public PcaModel PcaModel => Fitted.Pca;

    /// <summary>What the training values were taken for. With several feature types, those of the largest.</summary>
    public DataScale Scale => Assay.MainOf(Fitted.Preprocessor.Assays).Scaling.Scale;

    /// <summary>
    /// A copy of the fitted winsorizer. If each group has its own limits, this has the widest of them, and
    /// <see cref="GetWinsorizer"/> has each group's.
    /// </summary>
    public Winsorizer Winsorizer => Winsorizer.Widest(Fitted.Preprocessor.Winsorizers);

    /// <summary>A copy of the fitted centerizer.</summary>
    public MeanCenterizer MeanCenterizer => new(Fitted.Preprocessor.Centerizer.Means);

    /// <summary>A scorer over the fitted features or, before a fit, over the whole annotation.</summary>
    public CorrScorer CorrScorer
    {
        get
        {
            setup.RequireCollections("A scorer");
            if (fitted is null && setup.Features is { } all)
                return unfittedScorer ??= new CorrScorer(all, Collections, Options);
            return new CorrScorer(Fitted.Index(setup, Options.ToExecution(default)), Options);
        }
    }

    private FitState State =>
        fitted ?? throw new InvalidOperationException("The model is not fitted. Call Fit or FitPca first.");

    private FittedModel Fitted => State.Model;

    private Confounders Confounders => Fitted.Correction?.Confounders ?? Confounders.None;

    /// <summary>Opens a saved model. It needs neither the GMT files nor the training data.</summary>
    /// <param name="path">The model file, or the folder of its fit.</param>
    /// <param name="outDir">The output folder for what follows, or null.</param>
    /// <exception cref="CorrAdjustException">
    /// The file is missing, cut off, altered, or from a newer release.
    /// </exception>
    public static CorrAdjust Load(string path, string? outDir = null)
    {
        if (Directory.Exists(path))
            path = Path.Combine(path, ModelFile.UsualName);
        var (setup, model, fit) = ModelFile.Load(path);
        return new CorrAdjust(setup.Features, setup.Collections, outDir, setup.Options)
        {
            setup = setup with { Source = Origin.OfFile(path) },
            inputFiles = [Path.GetFullPath(path)],
            fitted = new FitState(model, fit),
            warnings = [.. fit?.Warnings ?? []],
        };
    }

    /// <summary>Saves the model and its fit's results. A relative path is taken from the working folder.</summary>
    public void Save(string path)
    {
        var (model, fit) = State;
        OutputFile.RefuseToOverwrite(path, ModelFile.Protected(inputFiles));
        ModelFile.Save(path, new SavedModel(setup, model, fit));
    }

    /// <summary>For each confounder, the features with the largest loadings.</summary>
    public LoadingTable GetTopLoadings(int count = LoadingTable.UsualCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return new LoadingTable(Fitted, count);
    }

    /// <summary>A copy of the winsorizer of one group of samples.</summary>
    public Winsorizer GetWinsorizer(string group) =>
        Fitted.Groups.Has(group)
            ? Winsorizer.Widest([Fitted.Preprocessor.WinsorizerOf(Fitted.Groups.IndexOf(group))])
            : throw new ArgumentException($"The groups are {Wording.Few(Fitted.Groups, 12)}.", nameof(group));

    /// <summary>The fit's result, or the state of the model.</summary>
    public override string ToString() =>
        fitted switch
        {
            null => "CorrAdjust, not fitted",
            { Fit: { } fit } => fit.ToString(),
            { Model.Correction: { } correction } => $"CorrAdjust, {correction}",
            _ => "CorrAdjust, confounder PCs not chosen",
        };

    /// <summary>Notes the files that inputs came from, which no output may replace. Returns all so far.</summary>
    private string[] Remember(params Origin?[] origins)
    {
        string[] added = [.. origins.SelectMany(origin => origin?.Files ?? [])];
        ImmutableInterlocked.Update(ref inputFiles, files => files.Union(added));
        return [.. inputFiles];
    }

    /// <summary>For a call that applies the model, whose warnings join the model's as they arise.</summary>
    private Reporter NewReporter(IProgress<ProgressReport>? progress) => NewReporter(progress, KeepWarning);

    private Reporter NewReporter(IProgress<ProgressReport>? progress, Action<CorrAdjustWarning>? keep)
    {
        string? announced = null;
        return new Reporter(
            report =>
            {
                if (report.Warning is not null)
                    keep?.Invoke(report.Warning);
                if (Verbose)
                    Print(report);
                progress?.Report(report);
            },
            OptionSpelling
        );

        void Print(ProgressReport report)
        {
            if (report.Warning is not null)
            {
                Console.Error.WriteLine($"Warning: {report.Warning}");
            }
            else if (report.Note is not null)
            {
                Console.Error.WriteLine(report.Note);
            }
            else if (report.Stage != announced)
            {
                announced = report.Stage;
                Console.Error.WriteLine($"{announced}...");
            }
        }
    }

    private void KeepWarning(CorrAdjustWarning warning) =>
        ImmutableInterlocked.Update(ref warnings, all =>
            all.Exists(other => other.Template == warning.Template) ? all : all.Add(warning)
        );

    /// <summary>A model and the fit that describes it, which change together.</summary>
    private sealed record FitState(FittedModel Model, FitResult? Fit);
}
