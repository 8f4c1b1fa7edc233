using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class CompareCommand()
    : FitCommand("compare", "Find which correction is best for your data, on features that no method has seen.")
{
    private readonly Option<string[]> methods = Flags.List(
        "--methods",
        "A,B",
        "Of covariates, top-pcs, first-n, greedy, weighted, shrink, learned. Default: all but first-n."
    );
    private readonly Option<string[]> with = Flags.Files(
        "--with",
        "NAME=FILE",
        "Matrices corrected elsewhere, such as combat=combat.tsv."
    );
    private readonly Option<string[]> judgeBy = Flags.Files(
        "--judge-by",
        "FILE",
        "Further GMT files, or a collections JSON, that no method may fit to."
    );

    protected override OptionGroup[] OwnOptions => [new("What to compare", methods, with, judgeBy)];

    protected override bool TakesOneMethod => false;

    protected override string Execute(Job job)
    {
        var options = new CompareOptions
        {
            Fit = ChooseFit(job),
            Methods = job.GetList(methods),
            CommandLine = job.CommandLine,
        };
        OrderedDictionary<string, string> external = ParseExternal(job.GetList(with) ?? []);
        var (model, data, samples) = Load(job, (fresh, size) => fresh.EstimateMemory(size, options));
        options = options with
        {
            With = new OrderedDictionary<string, FeatureMatrix>(
                external.Select(each =>
                    KeyValuePair.Create(
                        each.Key,
                        FeatureMatrix.Read(
                            each.Value,
                            new ReadOptions
                            {
                                AllowMissing = true,
                                Encoding = EncodingOf(job),
                                MaxMemory = job.Get(MaxMemory),
                            },
                            job.Cancellation
                        )
                    )
                )
            ),
            JudgeBy = [.. (job.GetList(judgeBy) ?? []).SelectMany(path => ReadJudges(job, path))],
        };
        ComparisonTable comparison = model.Compare(data, samples, options, job.Progress, job.Cancellation);
        return $"{comparison}\nReport: {Path.Combine(job.Get(Out)!, "compare.html")}";
    }

    private static OrderedDictionary<string, string> ParseExternal(string[] items)
    {
        OrderedDictionary<string, string> paths = [];
        foreach (string item in items)
        {
            if (item.Split('=', 2) is not [not "" and var name, not "" and var path])
                throw new UsageException($"--with takes NAME=FILE, not '{item}'.");
            if (!paths.TryAdd(name, path))
                throw new UsageException($"--with names two matrices '{name}'.");
        }

        return paths;
    }

    private IReadOnlyList<ReferenceCollection> ReadJudges(Job job, string path) =>
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? ReferenceCollection.ReadJson(path, EncodingOf(job))
            : [FromGmt(job, path)];
}
