using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class CandidatesCommand()
    : ModelCommand("candidates", "Rank features by their tie to a gene set, and measure how well sets are recovered.")
{
    private readonly Option<string> set = Flags.Text(
        "--set",
        "NAME",
        "A gene set of the model, or of --gmt. Without a set or genes, every set is assessed."
    );
    private readonly Option<string[]> genes = Flags.List("--genes", "A,B", "A set of your own, by ids or names.");
    private readonly Option<string[]> gmt = Flags.Files(
        "--gmt",
        "FILE",
        "Further gene sets. Without --set, only these are assessed."
    );

    protected override Option[] OwnUsualOptions => [Group, set, genes, gmt];

    protected override OptionGroup[] OwnFurtherOptions => [new("The ties", Correlation)];

    protected override string Execute(Job job)
    {
        var options = new CandidateOptions
        {
            Set = job.Get(set),
            Genes = job.GetList(genes),
            Collections = ReadCollections(job, gmt),
            Correlation = job.Get(Correlation) ?? default,
            Mode = Mode(job),
        };
        var (model, data, samples) = Load(job, job.Get(Out), (saved, size) => saved.EstimateMemory(size, options));
        CandidateResult result = model.FindCandidates(
            data,
            samples,
            job.Get(Group),
            options,
            job.Progress,
            job.Cancellation
        );
        return $"{result}\nTable: {Path.Combine(job.Get(Out)!, result.Candidates.Count > 0 ? "candidates.tsv" : "set_recovery.tsv")}";
    }
}
