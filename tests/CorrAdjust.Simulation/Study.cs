using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace CorrAdjustNet.Simulation;

/// <summary>
/// Simulated counts with planted pathways, miRNA targets and confounders. The tests, the benchmarks and data/ share it.
/// </summary>
public sealed class Study
{
    private static readonly string[] GroupNames = ["normal", "tumor", "metastasis"];
    private static readonly JsonSerializerOptions Json = new() { WriteIndented = true, NewLine = "\n" };
    private readonly Design design;
    private readonly MersenneTwister random;
    private readonly double[][] logs;
    private readonly string[] names;
    private readonly List<(
        string Name,
        CorrSign Sign,
        string PairType,
        double Fraction,
        List<int[]> Sets
    )> collections = [];

    public Study(Design design)
    {
        this.design = design;
        random = new MersenneTwister(design.Seed, threadSafe: false);
        names =
        [
            .. Enumerable.Range(0, design.MiRnas).Select(i => $"miR-{i + 1}"),
            .. Enumerable.Range(0, design.Genes).Select(i => $"GENE{i + 1}"),
        ];
        logs = [.. names.Select(_ => Noise(0.35))];
        foreach (SetDesign sets in design.Sets)
            PlantSets(sets);
        if (design.TargetingMiRnas > 0)
            PlantTargets();
        Dictionary<string, IReadOnlyList<string>> variables = design.Confounders.ToDictionary(
            confounder => confounder.Name,
            PlantConfounder
        );
        variables["age"] = [.. Enumerable.Range(0, design.Samples).Select(_ => Text(random.Next(30, 80)))];

        string[] sampleIds = [.. Enumerable.Range(1, design.Samples).Select(i => $"S{i:000}")];
        string[] ids = [.. names.Select((_, j) => $"F{j + 1:00000}")];
        Samples = new SampleAnnotation(
            sampleIds,
            design.Groups > 1 ? sampleIds.Select((_, i) => GroupNames[i * design.Groups / design.Samples]) : null,
            variables
        );
        Features = new FeatureAnnotation(ids, names, names.Select((_, j) => j < design.MiRnas ? "miRNA" : "mRNA"));
        Counts = new FeatureMatrix(sampleIds, ids, DrawCounts());
        Collections =
        [
            .. collections.Select(each => new ReferenceCollection(
                each.Name,
                each.Sets.Select(set => set.Select(j => names[j]))
            )
            {
                Sign = each.Sign,
                FeaturePairTypes = [each.PairType],
                HighCorrFrac = each.Fraction,
            }),
        ];
    }

    public FeatureMatrix Counts { get; }

    public FeatureAnnotation Features { get; }

    /// <summary>With a column for each confounder, and an unrelated age.</summary>
    public SampleAnnotation Samples { get; }

    public IReadOnlyList<ReferenceCollection> Collections { get; }

    /// <summary>Each collection's sets, as feature positions.</summary>
    public IReadOnlyList<IReadOnlyList<int[]>> Sets => [.. collections.Select(each => each.Sets)];

    /// <summary>
    /// Writes counts.tsv (samples in rows), features.tsv, samples.tsv, collections.json and the GMT files.
    /// </summary>
    public void Write(string folder)
    {
        Counts.Write(Path.Combine(folder, "counts.tsv"));
        Save(
            "features.tsv",
            Features
                .Ids.Select((id, j) => $"{id}\t{names[j]}\t{Features.Types[j]}")
                .Prepend("feature_id\tfeature_name\tfeature_type")
        );
        Save(
            "samples.tsv",
            Samples
                .Ids.Select(
                    (id, i) =>
                        string.Join(
                            '\t',
                            [id, Samples.Groups[i], .. Samples.ExtraColumns.Values.Select(column => column[i])]
                        )
                )
                .Prepend(string.Join('\t', ["sample", "group", .. Samples.ExtraColumns.Keys]))
        );
        foreach (var (name, _, _, _, sets) in collections)
        {
            Save(
                $"{name.ToLowerInvariant()}.gmt",
                sets.Select(
                    (set, n) =>
                        $"{(name == "Targets" ? names[set[0]] : $"{name}_{n + 1}")}\tsimulated\t{string.Join('\t', set.Select(j => names[j]))}"
                )
            );
        }
        Save(
            "collections.json",
            [
                JsonSerializer.Serialize(
                    collections.ToDictionary(
                        each => each.Name,
                        each => new
                        {
                            path = $"{each.Name.ToLowerInvariant()}.gmt",
                            sign = each.Sign.ToString().ToLowerInvariant(),
                            feature_pair_types = new List<string> { each.PairType },
                            high_corr_frac = each.Fraction,
                        }
                    ),
                    Json
                ),
            ]
        );

        void Save(string name, IEnumerable<string> lines) =>
            File.WriteAllText(Path.Combine(folder, name), string.Join('\n', lines) + "\n");
    }

    private static string Text(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private double[] Noise(double spread) =>
        [.. Enumerable.Range(0, design.Samples).Select(_ => Normal.Sample(random, 0, spread))];

    private double Between(double least, double most) => least + (most - least) * random.NextDouble();

    private int[] Choose(int[] pool, int count)
    {
        for (int i = 0; i < count; i++)
        {
            int j = random.Next(i, pool.Length);
            (pool[i], pool[j]) = (pool[j], pool[i]);
        }

        return pool[..count];
    }

    private void Add(int feature, double[] factor, double loading)
    {
        for (int i = 0; i < factor.Length; i++)
            logs[feature][i] += loading * factor[i];
    }

    private void PlantSets(SetDesign sets)
    {
        int[] pool = Choose([.. Enumerable.Range(design.MiRnas, design.Genes)], (int)(design.Genes * sets.Coverage));
        List<int[]> lines =
        [
            .. Enumerable
                .Range(0, sets.Count)
                .Select(_ =>
                    Choose(
                        pool,
                        (int)
                            Math.Clamp(
                                sets.MedianSize * Math.Exp(Normal.Sample(random, 0, sets.SizeSpread)),
                                5,
                                sets.LargestSize
                            )
                    )
                ),
        ];
        foreach (int[] members in lines.Take(sets.Active))
            Regulate(members, Between(sets.Strength.Least, sets.Strength.Most));
        foreach (var (size, strength) in collections.Count == 0 ? design.LeadingPathways : [])
        {
            // Its genes are in no other active set, or it would confound those.
            lines.Insert(
                0,
                Choose(
                    [.. pool.Except(lines.Take(lines.Count - sets.Count + sets.Active).SelectMany(line => line))],
                    size
                )
            );
            Regulate(lines[0], strength);
        }

        // Quiet sets take in the other genes, so that the coverage is as designed.
        lines.AddRange(pool.Except(lines.SelectMany(line => line)).ToArray().Chunk(sets.MedianSize));
        collections.Add((sets.Name, CorrSign.Absolute, "mRNA-mRNA", sets.Fraction, lines));

        void Regulate(int[] members, double strength)
        {
            double[] activity = Noise(1);
            foreach (int member in members)
                Add(member, activity, strength * Between(0.4, 1));
        }
    }

    private void PlantTargets()
    {
        int[] genes = [.. Enumerable.Range(design.MiRnas, design.Genes)];
        List<int[]> lines = [];
        for (int miRna = 0; miRna < design.TargetingMiRnas; miRna++)
        {
            int[] targets = Choose(genes, design.Genes / 12);
            foreach (int target in targets.Take(targets.Length / (design.Genes < 5000 ? 3 : 8)))
                Add(target, logs[miRna], -Between(0.3, 1));
            lines.AddRange(targets.Select(target => new[] { miRna, target }));
        }

        collections.Add(("Targets", CorrSign.Negative, "miRNA-mRNA", 0.05, lines));
    }

    private IReadOnlyList<string> PlantConfounder(ConfounderDesign confounder)
    {
        double[] level = confounder.IsBatch ? [.. Noise(1).Select(value => value < 0 ? -1.0 : 1.0)] : Noise(1);
        for (int j = 0; j < names.Length; j++)
            Add(j, level, random.NextDouble() < confounder.Share ? Normal.Sample(random, 0, confounder.Strength) : 0);
        return
        [
            .. level.Select(value =>
                confounder.IsBatch
                    ? value < 0
                        ? "A"
                        : "B"
                    : Text(7 + value)
            ),
        ];
    }

    private Matrix<double> DrawCounts()
    {
        double[] depth = Noise(0.3);
        var counts = Matrix<double>.Build.Dense(design.Samples, names.Length);
        for (int j = 0; j < names.Length; j++)
        {
            double baseline = Between(6, 11);
            double[] shift = [.. Enumerable.Range(0, design.Groups).Select(_ => Normal.Sample(random, 0, 0.4))];
            for (int i = 0; i < design.Samples; i++)
            {
                // At these depths Poisson noise is close to normal.
                double mean = Math.Pow(2, logs[j][i] + baseline + shift[i * design.Groups / design.Samples] + depth[i]);
                counts[i, j] = Math.Max(0, Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean)))) + 0.0;
            }
        }

        return counts;
    }
}
