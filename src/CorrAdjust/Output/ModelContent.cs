namespace CorrAdjustNet;

/// <summary>
/// The content of format 1. Each Read mirrors the Write above it; any change here needs a new format version.
/// </summary>
internal static class ModelContent
{
    public static void Write(ModelWriter file, ModelSetup setup, FittedModel model)
    {
        WriteOptions(file, setup.Options);
        file.Optional(setup.Features, features => WriteFeatures(file, features));
        file.List(setup.Collections, collection => WriteCollection(file, collection));
        file.Optional(model.Features == setup.Features ? null : model.Features, features =>
            WriteFeatures(file, features)
        );
        file.Texts(model.Dropped);
        file.Optional(model.GroupColumn, file.Text);
        WritePreprocessor(file, model.Preprocessor);
        file.Numbers<double>(model.Pca.Pca.Variances);
        file.Write(model.Pca.ComponentCount);
        file.Numbers<double>(model.Pca.Pca.Loadings.Values);
        file.Optional(model.Confounders, confounders => FitContent.WriteConfounders(file, confounders));
        file.Optional(model.Fit, fit => FitContent.Write(file, fit));
    }

    public static (ModelSetup, FittedModel) Read(ModelReader file, Origin origin)
    {
        CorrAdjustOptions options = ReadOptions(file);
        var setup = new ModelSetup(
            file.Optional(() => ReadFeatures(file)),
            ReferenceCollection.CheckList(file.List(() => ReadCollection(file, origin))),
            options
        );
        FeatureAnnotation features = file.Optional(() => ReadFeatures(file))
            ?? setup.Features
            ?? throw new InvalidDataException("it has no features");
        string[] dropped = file.Texts();
        string? groupColumn = file.Optional(file.Text);
        Preprocessor preprocessor = ReadPreprocessor(file, features, options);
        double[] variances = file.Finite();
        int rank = variances.Count(variance => variance > 0);
        int kept = file.Index(rank + 1);
        ModelReader.Require(kept > 0, "it has no PCs");
        var pca = new PcaModel(
            new Pca(variances, rank, new Columns(features.Count, kept, file.Finite((long)features.Count * kept))),
            features.Index
        );
        return (
            setup,
            new FittedModel(features, dropped, groupColumn, preprocessor, pca)
            {
                Confounders = file.Optional(() => FitContent.ReadConfounders(file, kept)),
                Fit = file.Optional(() => FitContent.Read(file, setup, preprocessor.Centerizer.Means.Samples, kept)),
            }
        );
    }

    private static void WriteOptions(ModelWriter file, CorrAdjustOptions options)
    {
        file.Write(options.Winsorize);
        file.Write((int)options.Metric);
        file.Write(options.MinPairsToScore);
        file.Write(options.Counts);
        file.Write((int)options.SizeFactors);
        file.Write(options.MinCount);
        file.Write(options.DropConstantFeatures);
        file.Write(options.ShuffleFeatureNames);
        file.Optional(options.ShuffleFeatureTypes, file.Texts);
        file.Write(options.RandomSeed);
        file.Optional(options.Title, file.Text);
    }

    private static CorrAdjustOptions ReadOptions(ModelReader file) =>
        new()
        {
            Winsorize = file.ReadDouble(),
            Metric = (ScoreMetric)file.ReadInt32(),
            MinPairsToScore = file.ReadInt32(),
            Counts = file.ReadBoolean(),
            SizeFactors = (SizeFactorEstimator)file.ReadInt32(),
            MinCount = file.ReadDouble(),
            DropConstantFeatures = file.ReadBoolean(),
            ShuffleFeatureNames = file.ReadBoolean(),
            ShuffleFeatureTypes = file.Optional(file.Texts),
            RandomSeed = file.ReadInt32(),
            Title = file.Optional(file.Text),
        };

    private static void WriteFeatures(ModelWriter file, FeatureAnnotation features)
    {
        file.Texts(features.Ids);
        file.Texts(features.Names);
        file.Texts(features.Types);
        file.List([.. features.ExtraColumns], column => file.Texts(column.Value.Prepend(column.Key)));
    }

    private static FeatureAnnotation ReadFeatures(ModelReader file) =>
        new(
            file.Texts(),
            file.Texts(),
            file.Texts(),
            new OrderedDictionary<string, IReadOnlyList<string>>(
                file.List(file.Texts)
                    .Select(column =>
                        column is [var heading, .. var values]
                            ? KeyValuePair.Create(heading, (IReadOnlyList<string>)values)
                            : throw new InvalidDataException("a column has no heading")
                    )
            )
        );

    private static void WriteCollection(ModelWriter file, ReferenceCollection collection)
    {
        file.Text(collection.Name);
        file.Texts(collection.Sets.Names);
        file.Numbers<int>(collection.Sets.Starts);
        file.Numbers<int>(collection.Sets.Members);
        file.Write((int)collection.Sign);
        file.Optional(collection.FeaturePairTypes, file.Texts);
        file.Write(collection.HighCorrFrac);
    }

    private static ReferenceCollection ReadCollection(ModelReader file, Origin origin)
    {
        string name = ReferenceCollection.CheckName(file.Text());
        var sets = new NameSets(file.Texts(), file.Numbers<int>(), file.Numbers<int>());
        ModelReader.Require(
            sets.Starts is [0, .., int last]
                && last == sets.Members.Length
                && sets.Starts.Zip(sets.Starts.Skip(1)).All(pair => pair.First < pair.Second)
                && !sets.Members.AsSpan().ContainsAnyExceptInRange(0, Math.Max(0, sets.Names.Length - 1))
                && sets.Names.Length > 0,
            "its gene sets are inconsistent"
        );
        return new ReferenceCollection(name, sets, origin)
        {
            Sign = (CorrSign)file.ReadInt32(),
            FeaturePairTypes = file.Optional(file.Texts),
            HighCorrFrac = file.ReadDouble(),
        };
    }

    private static void WritePreprocessor(ModelWriter file, Preprocessor preprocessor)
    {
        foreach (MedianOfRatios normalizer in preprocessor.Normalizers)
            file.Numbers<double>([.. normalizer.GeoMeans]);
        file.Numbers<double>([.. preprocessor.Winsorizer.LowerThresholds]);
        file.Numbers<double>([.. preprocessor.Winsorizer.UpperThresholds]);
        file.List(preprocessor.Covariates, covariate =>
        {
            file.Text(covariate.Name);
            file.Optional(covariate.Levels, file.Texts);
        });
        file.Numbers<double>(preprocessor.Coefficients.Values);
        file.Texts(preprocessor.Centerizer.Means.Samples);
        file.Numbers<double>(preprocessor.Centerizer.Means.Values.Values);
    }

    private static Preprocessor ReadPreprocessor(
        ModelReader file,
        FeatureAnnotation features,
        CorrAdjustOptions options
    )
    {
        MedianOfRatios[] normalizers =
        [
            .. (options.Counts ? features.RowsByType() : []).Select(rows => new MedianOfRatios(
                options.SizeFactors,
                new Ids(rows.Select(j => features.Ids[j]), "the model"),
                file.Numbers<double>(rows.Length)
            )),
        ];
        var winsorizer = new Winsorizer(
            options.Winsorize,
            features.Index,
            file.Numbers<double>(features.Count),
            file.Numbers<double>(features.Count)
        );
        Covariate[] covariates = file.List(() => new Covariate(file.Text(), file.Optional(file.Texts)));
        ModelReader.Require(covariates.All(covariate => covariate.Terms > 0), "a covariate has no levels");
        int terms = covariates.Sum(covariate => covariate.Terms);
        var coefficients = new Columns(terms, features.Count, file.Finite((long)terms * features.Count));
        var groups = new Ids(file.Texts(), "the model");
        ModelReader.Require(groups.Count > 0, "it has no groups");
        var means = new FeatureMatrix(
            groups,
            features.Index,
            new Columns(groups.Count, features.Count, file.Finite((long)groups.Count * features.Count)),
            Origin.InMemory("the means")
        );
        return new Preprocessor(normalizers, winsorizer, covariates, coefficients, new MeanCenterizer(means));
    }
}
