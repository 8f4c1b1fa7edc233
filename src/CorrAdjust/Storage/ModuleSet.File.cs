namespace CorrAdjustNet;

public sealed partial class ModuleSet
{
    internal const string UsualName = "modules.corradjust";

    private static readonly Section Modules = new("modules", 1);
    private static readonly Section Scoring = new("module-scores", 1);

    /// <summary>Opens a saved set, of this release or of any earlier one.</summary>
    /// <param name="path">A <c>modules.corradjust</c>, or its folder.</param>
    /// <exception cref="CorrAdjustException">The file is missing, damaged, or of a newer release.</exception>
    public static ModuleSet Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string file = Directory.Exists(path) ? Path.Combine(path, UsualName) : path;
        if (file != path && !File.Exists(file))
            throw new CorrAdjustException($"{path} has no {UsualName}. Give the folder of a run or of a network.");
        return Envelope.OfModules.Open(file, (_, content) => Read(new SectionReader(content), Origin.OfFile(file)));
    }

    /// <summary>Saves the set. It holds no sample's id or values, but for each feature's extremes.</summary>
    /// <param name="path">The file, by custom <c>modules.corradjust</c>.</param>
    public void Save(string path) => Envelope.OfModules.Save(path, likelySize: 100 * Basis.Features.Count, sections =>
        {
            sections.Add(DataSections.Options, file => DataSections.WriteOptions(file, Basis.Options));
            sections.Add(DataSections.Annotation, file => DataSections.WriteFeatures(file, Basis.Features));
            sections.Add(PreprocessingSection.Section, file => PreprocessingSection.Write(file, Basis.Scale.Steps));
            sections.Add(Modules, WriteMembers);
            sections.Add(Scoring, WriteScores);
        });

    private static ModuleSet Read(SectionReader sections, Origin origin)
    {
        CorrAdjustOptions options = sections.Required(DataSections.Options, DataSections.ReadOptions);
        FeatureAnnotation features = sections.Required(DataSections.Annotation, DataSections.ReadFeatures);
        Preprocessor steps = sections.Required(PreprocessingSection.Section, file =>
            PreprocessingSection.Read(file, features, options)
        );
        TestedModules members = sections.Required(Modules, ReadMembers);
        ModuleSet set = sections.Required(Scoring, file =>
        {
            int compared = Spaced.Indices(features.Count, MainProgrammes.FeaturesUsed).Length;
            var programmes = new MainProgrammes(file.Matrix(compared, file.Index(MainProgrammes.Most + 1)));
            var scale = new ActivityScale(steps, programmes, file.Finite(steps.Coefficients.Rows))
            {
                Ranges = [.. file.Finite(features.Count).Zip(file.Finite(features.Count))],
            };
            ModuleScore?[] scores = Array.ConvertAll(members.Names, _ =>
                file.Optional(() => ReadScore(file, features.Count))
            );
            return new ModuleSet(members, new ScoringBasis(features, options, scale), scores) { Origin = origin };
        });
        sections.RequireAllRead();
        return set;
    }

    private static TestedModules ReadMembers(ModelReader file)
    {
        string[] names = file.Texts();
        return new(
            names,
            file.List(() =>
                new TestedMember(file.Text(), file.Text(), names[file.Index(names.Length)], file.ReadDouble())
            )
        );
    }

    private static ModuleScore ReadScore(ModelReader file, int features)
    {
        int[] members = file.List(() => file.Index(features));
        return new ModuleScore(members, file.Finite(members.Length), file.Finite(members.Length))
        {
            Mean = file.ReadDouble(),
            Deviation = file.ReadDouble(),
        };
    }

    private void WriteMembers(ModelWriter file)
    {
        var names = new Ids(Members.Names, "the modules");
        file.Texts(names);
        file.List(Members, member =>
        {
            file.Text(member.FeatureId);
            file.Text(member.FeatureName);
            file.Write(names.IndexOf(member.Module));
            file.Write(member.CorrEigengene);
        });
    }

    private void WriteScores(ModelWriter file)
    {
        file.Write(Basis.Scale.Programmes.Directions.Count);
        file.Numbers<double>(Basis.Scale.Programmes.Directions.Values);
        file.Numbers<double>(Basis.Scale.UsualTerms);
        file.Numbers<double>([.. Basis.Scale.Ranges.Select(range => range.Least)]);
        file.Numbers<double>([.. Basis.Scale.Ranges.Select(range => range.Most)]);
        foreach (ModuleScore? each in Scores)
        {
            file.Optional(each, score =>
            {
                file.List(score.Members, file.Write);
                file.Numbers<double>(score.Weights);
                file.Numbers<double>(score.Shares);
                file.Write(score.Mean);
                file.Write(score.Deviation);
            });
        }
    }
}
