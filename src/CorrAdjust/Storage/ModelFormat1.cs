namespace CorrAdjustNet;

/// <summary>
/// Reads format 1, of release 1.0.0: the first versions of what are now sections, one after another without names or
/// lengths. This layout is frozen.
/// </summary>
internal static class ModelFormat1
{
    public static SavedModel Read(ArraySegment<byte> content, Origin origin)
    {
        using var file = new ModelReader(content, version: 1);
        CorrAdjustOptions options = DataSections.ReadFirstOptions(file);
        FeatureAnnotation? annotation = file.Optional(() => DataSections.ReadFeatures(file));
        var setup = new ModelSetup(annotation, DataSections.ReadCollections(file, origin), options);

        var (features, dropped, groupColumn) = ModelSections.ReadFeatures(file, annotation);
        Preprocessor preprocessor = PreprocessingSection.Read(file, features, options);
        var pca = CorrectionSections.ReadPca(file, features.Index);
        Correction? correction = file.Optional(() =>
            new PcRemoval(CorrectionSections.ReadConfounders(file, pca.ComponentCount), pca)
        );
        var model = new FittedModel(features, dropped, groupColumn, preprocessor, pca) { Correction = correction };

        FitResult? fit = file.Optional(() => ReadFit(file, setup, model));
        ModelReader.Require(file.IsAtEnd, "bytes are left over");
        return new SavedModel(setup, model, fit);
    }

    private static FitResult ReadFit(ModelReader file, ModelSetup setup, FittedModel model)
    {
        Correction correction = model.Correction ?? throw new InvalidDataException("its fit has no confounders");
        ModelReader.Require(file.ReadInt32() == 7, "an array has the wrong length");
        var options = new FitOptions
        {
            Method = (SearchMethod)file.Index(3),
            NPCs = file.CountOrNull(),
            NIters = file.CountOrNull(),
            Splits = file.ReadInt32(),
            Permutations = file.ReadInt32(),
            Plots = file.ReadInt32() != 0,
        };
        int samples = file.ReadInt32();
        options = options with { Covariates = file.Texts(), Categorical = file.Texts() };

        int candidates = file.Index(model.Pca.ComponentCount + 1);
        var trajectory = SearchSection.ReadTrajectory(file, setup, model, candidates);
        WeightSteps? steps = file.Optional(() => SearchSection.ReadWeightSteps(file, trajectory, candidates));
        ScoreGrid scores = steps is [.., var last] ? last.Grid : trajectory[trajectory.Peak].Grid;
        var finding = new Finding(correction, trajectory, scores) { WeightSteps = steps };
        return new FitResult(options, samples, candidates, finding, FitSections.ReadCoverage(file, setup))
        {
            IsShuffled = setup.Options.ShuffleFeatureNames,
            VarianceRemoved = RemovedVariance.Share(model.Pca, correction.Confounders!),
            Splits = file.Optional(() => CheckSections.ReadSplits(file)),
            Permutations = file.Optional(() => CheckSections.ReadPermutations(file)),
            Associations = file.Optional(() => CheckSections.ReadAssociations(file, candidates)),
            Warnings = FitSections.ReadWarnings(file),
        };
    }
}
