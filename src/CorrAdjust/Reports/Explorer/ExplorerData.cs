using System.IO.Compression;
using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>
/// What the explorer shows, as gzipped JSON in Base64. types.d.ts describes it. A page gets passed around, so it has no sample
/// ids, and only the variables that were tested.
/// </summary>
internal sealed class ExplorerData(NetworkResult network, Membership[] collections)
{
    private const int RelatedModules = 4;
    private const int SetsPerModule = 100;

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

    private static object Described(TraitTest test) =>
        new
        {
            test.Variable,
            Effect = test.InWords,
            Padj = Known(test.AdjustedPValue),
            Verdict = TraitTest.Word(test.Verdict),
            test.HigherIn,
            test.LevelsThatDiffer,
        };

    private static object Described(StudyLinks study)
    {
        int[] modules = [.. Enumerable.Range(0, study.Activity.Count)];
        var links = modules
            .SelectMany(study.Of, (module, link) => (Module: module, link.Model, link.Test))
            .GroupBy(link => link.Model.Term.Trait);
        return new
        {
            study.Study.Name,
            Activity = modules.Select(module => Array.ConvertAll(study.Activity[module].ToArray(), Hundredths)),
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
        ILookup<int, ModuleAssociation> tests = network
            .Associations.Ranked.Where(test => test.Verdict != LinkVerdict.None)
            .DistinctBy(test => (test.Module, test.Variable))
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
                Stability = Known(module.Stability, 2),
                Related = RelatedTo(module.Number - 1, eigengenes),
                Links = tests[module.Number].Select(Described),
                SetCount = sets[module.Number].Count(),
                Sets = sets[module.Number]
                    .Take(SetsPerModule)
                    .Select(set => new
                    {
                        set.Collection,
                        Name = set.Set,
                        Shared = set.Shared.Count,
                        Size = set.SetSize,
                        Padj = set.AdjustedPValue,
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
