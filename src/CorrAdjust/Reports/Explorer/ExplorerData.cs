using System.IO.Compression;
using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>
/// What the explorer shows, as gzipped JSON in Base64. types.d.ts describes it. A page gets passed around, so it has no sample
/// ids, only the variables that were tested, and only the hubs' values.
/// </summary>
internal sealed class ExplorerData(NetworkResult network, Membership[] collections)
{
    private const int RelatedModules = 4;
    private const int HubsDrawn = 20;
    private const int SamplesDrawn = 150;

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web);

    public string Pack()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            JsonSerializer.Serialize(gzip, Content(), Style);
        return Convert.ToBase64String(packed.GetBuffer(), 0, (int)packed.Length);
    }

    /// <summary>JSON has no NaN.</summary>
    private static double? Known(double value, int? digits = null) =>
        !double.IsFinite(value) ? null
        : digits is { } places ? Math.Round(value, places)
        : value;

    private static int? Hundredths(double value) => double.IsFinite(value) ? (int)Math.Round(100 * value) : null;

    private object Described(TraitTest test) =>
        new
        {
            test.Variable,
            Effect = test.PositiveLevel is { } level ? $"{test.InWords} for {level}" : test.InWords,
            Strength = Known(
                test.Test == TestKind.Cox ? test.Estimate
                    : test.Test == TestKind.Anova ? test.RSquared
                    : test.Correlation,
                3
            ),
            Traits = NamesInStudies(test),
            Padj = Known(test.AdjustedPValue),
            Verdict = TraitTest.Word(test.Verdict),
            test.HigherIn,
            test.LevelsThatDiffer,
        };

    private object Described(StudyLinks study)
    {
        int[] modules = [.. Enumerable.Range(0, study.Activity.Count)];
        int[] shown = Spaced.Indices(study.Activity.Rows, SamplesDrawn);
        var links = modules
            .SelectMany(study.Of, (module, link) => (Module: module, link.Model, link.Test))
            .GroupBy(link => link.Model.Term.Trait);
        return new
        {
            study.Study.Name,
            Activity = modules.Select(module => Array.ConvertAll(study.Activity[module].ToArray(), Hundredths)),
            Shown = shown,
            Hubs = network.Modules.Select(module =>
                module.Members.Take(HubsDrawn).Select(hub => Tenths(study.Study.ForTraits, hub.Feature, shown))
            ),
            Traits = links.Select(trait => new
            {
                trait.Key.Name,
                Term.AllOf(trait.Key)[0].Levels,
                Values = trait.Key.Censoring is null
                    ? Term.AllOf(trait.Key)[0].Values.Select(value => Known(value))
                    : null,
                IsNumeric = trait.Key.Numbers is not null,
                Tests = trait.ToDictionary(link => link.Module + 1, link => Described(link.Test)),
                Curves = trait
                    .Where(link => link.Model is CoxModel)
                    .ToDictionary(
                        link => link.Module + 1,
                        link => Described(((CoxModel)link.Model).Curves(study.Activity[link.Module]))
                    ),
            }),
        };
    }

    /// <summary>Studies may spell a trait differently.</summary>
    private Dictionary<string, string> NamesInStudies(TraitTest pooled)
    {
        var traits = network
            .Links.ByStudy.Where(study => pooled.Studies.Contains(study.Study.Name))
            .SelectMany(study => study.Models, (study, model) => (Study: study.Study.Name, model.Term.Trait))
            .ToArray();
        string? meaning = Array.Find(traits, each => each.Trait.Name == pooled.Variable).Trait?.Meaning;
        return traits
            .Where(each => each.Trait.Meaning == meaning)
            .DistinctBy(each => each.Study)
            .ToDictionary(each => each.Study, each => each.Trait.Name);
    }

    /// <summary>A feature in some samples, in tenths of its standard deviation. Null if the study lacks it.</summary>
    private static int[]? Tenths(AlignedGroup study, int feature, int[] samples)
    {
        if (!study.Has(feature))
            return null;
        double[] values = new double[study.Depth];
        study.Standardize(feature, values);
        return Array.ConvertAll(samples, sample => (int)Math.Round(10 * Math.Sqrt(values.Length - 1) * values[sample]));
    }

    /// <summary>Only the steps, and the end of the follow-up.</summary>
    private static object[] Described((SurvivalCurve Low, SurvivalCurve High) curves) =>
        [
            .. from curve in new[] { curves.Low, curves.High }
            let steps = Enumerable
                .Range(0, curve.Times.Length)
                .DistinctBy(n => Hundredths(curve.Shares[n]))
                .Append(curve.Times.Length - 1)
            select new
            {
                curve.Count,
                Times = steps.Select(n => Known(curve.Times[n], 3)),
                Shares = steps.Select(n => Hundredths(curve.Shares[n])),
            },
        ];

    private object Content()
    {
        ModuleMembers features = network.Features;

        // Of a trait's two tests with one verdict, that with a sign says more.
        ILookup<int, ModuleAssociation> tests = network
            .Associations.OrderBy(test => (test.Rank.Item1, test.Test == TestKind.Anova, test.Rank.Item2))
            .DistinctBy(test => (test.Module, test.Variable, string.Join(',', test.Studies)))
            .ToLookup(test => test.Module);
        ILookup<int, EnrichedSet> sets = network.Enrichment.ToLookup(set => set.Module);
        Columns eigengenes = network.Eigengenes.Values;
        return new
        {
            Ids = features.Select(row => row.FeatureId),
            Names = features.Select(row => row.FeatureName),
            Module = features.Select(row => row.Module),
            Confidence = features.Select(row => Hundredths(row.Confidence)),
            Membership = features.Select(row => Hundredths(row.CorrEigengene)),
            Partners = Partners(),
            Modules = network.Modules.Select(module => new
            {
                module.Number,
                Label = string.Join(
                    "; ",
                    new[] { module.GivenName, module.Meaning.ToString() }.Where(text => text?.Length > 0)
                ),
                Members = module.Members.Select(member => member.Feature),
                ByStudy = module.CorrByStudy.Select(r => Known(r, 2)),
                Stability = Known(module.Stability, 2),
                Related = RelatedTo(module.Number - 1, eigengenes),
                Links = tests[module.Number].Select(Described),
                Sets = sets[module.Number]
                    .Select(set => new
                    {
                        set.Collection,
                        Name = set.Set,
                        Shared = set.Shared.Count,
                        Size = set.SetSize,
                        Padj = double.Parse(
                            Invariant($"{set.AdjustedPValue:g3}"),
                            System.Globalization.CultureInfo.InvariantCulture
                        ),
                    }),
            }),
            Studies = network.Links.ByStudy.Select(Described),
        };
    }

    private object Partners()
    {
        Neighbour[] rows = [.. network.Neighbours];
        var shared = new SharedSets(
            Array.FindAll(collections, each => !each.Collection.IsUnasked),
            network.Features.Count
        );
        int[] counts = new int[network.Features.Count];
        Array.ForEach(rows, row => counts[row.Link.Feature]++);
        (int Count, int[] Named)[] sets = Array.ConvertAll(rows, row => shared.Of(row.Link));
        return new
        {
            Counts = counts,
            Partner = Array.ConvertAll(rows, row => row.Link.Partner),
            R = Array.ConvertAll(rows, row => Hundredths(float.IsNaN(row.CorrClean) ? row.CorrRaw : row.CorrClean)),
            Low = Array.ConvertAll(rows, row => Hundredths(row.CorrLow)),
            High = Array.ConvertAll(rows, row => Hundredths(row.CorrHigh)),
            Support = Array.ConvertAll(rows, row => Hundredths(row.Support)),
            ByStudy = network.Studies.Select(
                (_, study) => Array.ConvertAll(rows, row => Hundredths(row.CorrByStudy[study]))
            ),
            RankRaw = Array.ConvertAll(rows, row => row.RankRaw),
            SharedCount = Array.ConvertAll(sets, own => own.Count),
            Shared = Array.ConvertAll(sets, own => own.Named),
            SetNames = shared.Names,
        };
    }

    /// <summary>By the correlation of the eigengenes, over the samples that have both.</summary>
    private static IEnumerable<object> RelatedTo(int module, Columns eigengenes)
    {
        return Enumerable
            .Range(0, eigengenes.Count)
            .Where(other => other != module)
            .Select(other => new { Module = other + 1, R = Known(CorrelationWith(other), 2) ?? 0 })
            .OrderByDescending(each => Math.Abs(each.R))
            .Take(RelatedModules);

        double CorrelationWith(int other)
        {
            PairedSums sums = default;
            for (int row = 0; row < eigengenes.Rows; row++)
            {
                if (!double.IsNaN(eigengenes[module][row] + eigengenes[other][row]))
                    sums += PairedSums.Of(eigengenes[module][row], eigengenes[other][row]);
            }

            return sums.Correlation;
        }
    }
}
