namespace CorrAdjustNet;

/// <summary>What a model file holds. Fit is null unless it describes the model's correction.</summary>
internal sealed record SavedModel(ModelSetup Setup, FittedModel Model, FitResult? Fit);

/// <summary>Saves and opens a model.</summary>
internal static class ModelFile
{
    public const string UsualName = "model.corradjust";
    public const int Version = 2;

    public static void Save(string path, SavedModel saved) => Envelope.OfModel.Save(path, LikelySize(saved), sections =>
        {
            ModelSections.Write(sections, saved.Setup, saved.Model);
            if (saved.Fit is not null)
                FitSections.Write(sections, saved.Fit);
        });

    /// <summary>
    /// The inputs that saving a model must not replace. A model that was loaded may be replaced by its successor.
    /// </summary>
    public static string[] Protected(IEnumerable<string> inputs) =>
        [.. inputs.Where(path => !Envelope.OfModel.Holds(path))];

    public static SavedModel Load(string path) => Envelope.OfModel.Open(path, (version, content) =>
        {
            var origin = new Origin("the model", [Path.GetFullPath(path)]);
            SavedModel saved = version == 1 ? ModelFormat1.Read(content, origin) : ReadSections(content, origin);
            saved.Setup.Options.CheckTogether();
            return saved;
        });

    private static int LikelySize(SavedModel saved)
    {
        long loadings = 8L * saved.Model.Pca.Pca.Loadings.Values.Length;
        long sets = 4L * saved.Setup.Collections.Sum(collection => (long)collection.Sets.Members.Length);
        return (int)Math.Min(1 << 30, loadings + sets + 200L * saved.Model.Features.Count);
    }

    private static SavedModel ReadSections(ArraySegment<byte> content, Origin origin)
    {
        var sections = new SectionReader(content);
        var (setup, model) = ModelSections.Read(sections, origin);

        // A fit without a correction that we know has one from a newer release.
        FitResult? fit = model.Correction is null ? null : FitSections.Read(sections, setup, model);
        sections.RequireAllRead();
        return new SavedModel(setup, model, fit);
    }
}
