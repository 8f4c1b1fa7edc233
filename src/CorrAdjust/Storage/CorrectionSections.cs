namespace CorrAdjustNet;

/// <summary>The PCs and the correction in a model file. Each kind of correction has a section of its own.</summary>
internal static class CorrectionSections
{
    public static readonly Section Pca = new("pca", 1);
    private static readonly Section Removal = new("pc-removal", 1);
    private static readonly Section Shrunk = new("shrinking", 1);
    private static readonly Section Learned = new("learned-mixing", 1);

    public static void Write(SectionWriter sections, PcaModel pca, Correction? correction)
    {
        sections.Add(Pca, file =>
        {
            file.Numbers<double>(pca.Pca.Variances);
            file.Write(pca.ComponentCount);
            file.Numbers<double>(pca.Pca.Loadings.Values);
        });
        sections.AddOptional(Removal, (correction as PcRemoval)?.Confounders, WriteConfounders);
        sections.AddOptional(Shrunk, correction as Shrinking, (file, shrinking) => file.Write(shrinking.Level));
        sections.AddOptional(Learned, correction as LearnedMixing, WriteLearned);
    }

    /// <summary>Null for a model that was saved after PCA alone.</summary>
    public static Correction? Read(SectionReader sections, PcaModel pca, Ids groups) =>
        sections.Optional<Correction>(Removal, file => new PcRemoval(ReadConfounders(file, pca.ComponentCount), pca))
        ?? sections.Optional<Correction>(Shrunk, file => new Shrinking(file.Index(int.MaxValue)))
        ?? sections.Optional(Learned, file => ReadLearned(file, pca, groups));

    public static PcaModel ReadPca(ModelReader file, Ids features)
    {
        double[] variances = file.Finite();
        int rank = variances.Count(variance => variance > 0);
        int kept = file.Index(rank + 1);
        ModelReader.Require(kept > 0, "it has no PCs");
        return new PcaModel(new Pca(variances, rank, file.Matrix(features.Count, kept)), features);
    }

    public static void WriteConfounders(ModelWriter file, Confounders confounders)
    {
        file.List(confounders.PCs, file.Write);
        file.Numbers<double>(confounders.Weights);
    }

    public static Confounders ReadConfounders(ModelReader file, int components)
    {
        int[] pcs = file.List(() => file.Index(components));
        ModelReader.Require(pcs.Distinct().Count() == pcs.Length, "a PC is repeated");
        return new Confounders(pcs, file.Finite(pcs.Length));
    }

    private static void WriteLearned(ModelWriter file, LearnedMixing mixing)
    {
        file.Write(mixing.Level);
        file.Write(mixing.Steps);
        foreach (var (mix, loadings) in mixing.Learned)
        {
            file.Write(mix.Rows);
            file.Numbers<double>(mix.Values);
            file.Numbers<double>(loadings.Values);
        }
    }

    private static LearnedMixing ReadLearned(ModelReader file, PcaModel pca, Ids groups)
    {
        return new LearnedMixing(
            level: file.Index(int.MaxValue),
            steps: file.Index(int.MaxValue),
            groups,
            [.. groups.Select(_ => ReadGroup())]
        );

        LearnedGroup ReadGroup()
        {
            int directions = file.ReadInt32();
            ModelReader.Require(directions > 0, "a group has no learned direction");
            return new LearnedGroup(
                file.Matrix(directions, directions),
                file.Matrix(directions, pca.Pca.Loadings.Rows)
            );
        }
    }
}
