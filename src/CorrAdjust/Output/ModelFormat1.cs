namespace CorrAdjustNet;

/// <summary>
/// Reads format 1, of release 1.0.0: the first versions of what are now sections, one after another without names or
/// lengths. This file is frozen.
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
        var pca = PcaModel.Read(file, features.Index);
        Correction? correction = file.Optional(() => new PcRemoval(Confounders.Read(file, pca.ComponentCount), pca));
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
        var trajectory = Trajectory.Read(file, model.Groups, setup.CollectionNames, candidates, setup.Options.Metric);
        WeightSteps? steps = file.Optional(() => WeightSteps.Read(file, trajectory, candidates));
        ScoreGrid scores = steps is [.., var last] ? last.Grid : trajectory[trajectory.Peak].Grid;
        var finding = new Finding(correction, trajectory, scores) { WeightSteps = steps };
        return new FitResult(options, samples, candidates, finding, FitSections.ReadCoverage(file, setup))
        {
            IsShuffled = setup.Options.ShuffleFeatureNames,
            VarianceRemoved = RemovedVariance.Share(model.Pca, correction.Confounders!),
            Splits = file.Optional(() => SplitCheck.Read(file)),
            Permutations = file.Optional(() => PermutationTest.Read(file)),
            Associations = file.Optional(() => AssociationTable.Read(file, candidates)),
            Warnings = FitSections.ReadWarnings(file),
        };
    }
}
