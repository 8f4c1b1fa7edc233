namespace CorrAdjustNet;

/// <summary>The sections of a model file that it takes to apply the model.</summary>
internal static class ModelSections
{
    private static readonly Section Features = new("features", 1);
    private static readonly Section Excluded = new("excluded-samples", 1);
    private static readonly Section Subjects = new("subjects", 1);

    private static readonly Section BuiltIn = new("built-in-sets", 1);

    public static void Write(SectionWriter sections, ModelSetup setup, FittedModel model)
    {
        sections.Add(DataSections.Options, file => DataSections.WriteOptions(file, setup.Options));
        sections.AddOptional(DataSections.Annotation, setup.Features, DataSections.WriteFeatures);
        sections.Add(DataSections.Collections, file => DataSections.WriteCollections(file, setup.Collections));
        if (setup.ExplainsByBuiltIn || setup.Collections.Any(collection => collection.BuiltInVersion is not null))
            sections.Add(BuiltIn, file => WriteBuiltIn(file, setup));
        sections.Add(Features, file => WriteFeatures(file, setup, model));
        sections.Add(PreprocessingSection.Section, file => PreprocessingSection.Write(file, model.Preprocessor));
        sections.AddOptional(
            PreprocessingSection.Imputing,
            model.Preprocessor.Imputer,
            PreprocessingSection.WriteImputer
        );
        sections.Add(Excluded, file =>
        {
            file.Texts(model.Exclusions.Named);
            file.Texts(model.Exclusions.Unchosen);
        });
        sections.AddOptional(Subjects, model.Subjects.Column is null ? null : model.Subjects, (file, subjects) =>
        {
            file.Text(subjects.Column!);
            file.Write((int)subjects.Variation);
        });
        CorrectionSections.Write(sections, model.Pca, model.Correction);
    }

    public static (ModelSetup Setup, FittedModel Model) Read(SectionReader sections, Origin origin)
    {
        CorrAdjustOptions options = sections.Required(DataSections.Options, DataSections.ReadOptions);
        FeatureAnnotation? annotation = sections.Optional(DataSections.Annotation, DataSections.ReadFeatures);
        ReferenceCollection[] collections = sections.Required(DataSections.Collections, file =>
            DataSections.ReadCollections(file, origin)
        );
        var (features, dropped, groupColumn) = sections.Required(Features, file => ReadFeatures(file, annotation));
        Preprocessor preprocessor = sections.Required(PreprocessingSection.Section, file =>
            PreprocessingSection.Read(file, features, options)
        );
        preprocessor = preprocessor with
        {
            Imputer = sections.Optional(PreprocessingSection.Imputing, file =>
                PreprocessingSection.ReadImputer(file, features.Count)
            ),
        };
        PcaModel pca = sections.Required(CorrectionSections.Pca, file =>
            CorrectionSections.ReadPca(file, features.Index)
        );

        var model = new FittedModel(features, dropped, groupColumn, preprocessor, pca)
        {
            Exclusions = sections.Optional(Excluded, file => new Exclusions(file.Texts(), file.Texts()))
                ?? Exclusions.None,
            Subjects = sections.Optional(Subjects, file => new SubjectChoice(
                file.Text(),
                OptionProblem.CheckDefined((Variation)file.ReadInt32())
            )) ?? new(),
        };
        Correction? correction = CorrectionSections.Read(sections, pca, model.Groups);
        var setup = new ModelSetup(annotation, collections, options);
        return (
            sections.Optional(BuiltIn, file => ReadBuiltIn(file, setup)) ?? setup,
            model with
            {
                Correction = correction,
            }
        );
    }

    public static FeatureChoice ReadFeatures(ModelReader file, FeatureAnnotation? annotation)
    {
        FeatureAnnotation? features = file.Optional(() => DataSections.ReadFeatures(file)) ?? annotation;
        return new FeatureChoice(
            features ?? throw new InvalidDataException("it has no features"),
            Dropped: file.Texts(),
            GroupColumn: file.Optional(file.Text)
        );
    }

    /// <summary>
    /// The fitted features, unless they are the whole annotation; the ids dropped; the column of groups.
    /// </summary>
    /// <summary>The sets themselves are saved like any others, so a later version of them changes no model.</summary>
    private static void WriteBuiltIn(ModelWriter file, ModelSetup setup)
    {
        file.Write(setup.ExplainsByBuiltIn);
        foreach (ReferenceCollection collection in setup.Collections)
            file.Optional(collection.BuiltInVersion, file.Text);
    }

    private static ModelSetup ReadBuiltIn(ModelReader file, ModelSetup setup)
    {
        bool wereUnasked = file.ReadBoolean();
        ReferenceCollection[] collections = Array.ConvertAll(setup.Collections, saved =>
            saved.With(saved.Sets, file.Optional(file.Text))
        );
        return setup with
        {
            Collections = collections,
            GivenCollections = wereUnasked ? [] : collections,
            ExplainsByBuiltIn = wereUnasked,
        };
    }

    private static void WriteFeatures(ModelWriter file, ModelSetup setup, FittedModel model)
    {
        FeatureAnnotation? own = model.Features == setup.Features ? null : model.Features;
        file.Optional(own, features => DataSections.WriteFeatures(file, features));
        file.Texts(model.Dropped);
        file.Optional(model.GroupColumn, file.Text);
    }

    internal sealed record FeatureChoice(FeatureAnnotation Features, string[] Dropped, string? GroupColumn);
}
