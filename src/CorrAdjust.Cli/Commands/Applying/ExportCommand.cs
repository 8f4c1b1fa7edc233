using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class ExportCommand : ModelCommand
{
    private const int UsualNeighbours = 20;

    private readonly Option<int?> top = Flags.Whole(
        "--top",
        "Only the N strongest pairs. Without any filter, 10,000 features make over 5 GB of text."
    );
    private readonly Option<double?> minCorr = Flags.Number("--min-abs-corr", "Only pairs with at least this |r|.");
    private readonly Option<double?> maxAdjusted = Flags.Number(
        "--max-padj",
        "Only pairs with at most this Benjamini-Hochberg adjusted p-value."
    );
    private readonly Option<string[]> pairTypes = Flags.List(
        "--pair-types",
        "A-B,...",
        "Only these pair types, such as miRNA-mRNA."
    );
    private readonly Option<CorrSign?> sign = Flags.Sign("Only pairs of this sign. Default: absolute, which is both.");

    private readonly Option<CorrSign?> keep = Flags.Choice(
        "--keep",
        "The same as --sign.",
        ("positive", CorrSign.Positive),
        ("negative", CorrSign.Negative)
    );

    private readonly Option<PairKind?> only = Flags.Choice<PairKind>(
        "--only",
        "Only the pairs that some collection knows, or only the others."
    );
    private readonly Option<bool> adjusted = Flags.Switch("--padj", "Add p-values that are adjusted over all pairs.");
    private readonly Option<string[]> around = Flags.List(
        "--around",
        "A,B",
        "List the strongest partners of these features, given by id or name."
    );
    private readonly Option<int?> neighbours = Flags.Whole(
        "--neighbours",
        "Partners to list for each feature, or for those of --around. Default: 20."
    );

    private readonly Option<int?> resamples = Flags.Whole(
        "--resamples",
        "Subsets of the samples from which a neighbour's support is counted. Default: 20."
    );

    public ExportCommand()
        : base("export", "Write correlations as a table or a network: of all pairs, the strongest, or neighbours.")
    {
        neighbours.Arity = ArgumentArity.ZeroOrOne;
        Out = Flags.Text(
            "--out",
            "FILE",
            "Ends in .tsv or .csv (either with .gz), .parquet or .graphml.",
            required: true
        );
    }

    protected override Option[] OwnUsualOptions => [Group, top, around, neighbours];

    protected override OptionGroup[] OwnFurtherOptions =>
        [
            new("Which pairs", minCorr, maxAdjusted, only, pairTypes, sign, keep),
            new("Their statistics", Correlation, adjusted, resamples),
        ];

    protected override string Execute(Job job)
    {
        var options = new ExportOptions
        {
            Top = job.Get(top),
            MinAbsCorr = job.Get(minCorr),
            MaxAdjustedPValue = job.Get(maxAdjusted),
            FeaturePairTypes = job.GetList(pairTypes),
            Sign = job.Get(sign),
            Keep = job.Get(keep),
            Only = job.Get(only),
            AdjustedPValues = job.Get(adjusted),
            Around = job.GetList(around),
            Neighbours = job.Has(neighbours) ? job.Get(neighbours) ?? UsualNeighbours : null,
            Correlation = job.Get(Correlation) ?? default,
            Mode = Mode(job),
        };
        options = options with { Resamples = job.Get(resamples) ?? options.Resamples };
        var (model, data, samples) = Load(job, null, (saved, size) => saved.EstimateMemory(size, options));
        string path = job.Get(Out)!;
        long written = model.ExportCorrs(data, path, samples, job.Get(Group), options, job.Progress, job.Cancellation);
        return $"Wrote {written:N0} pairs to {path}.";
    }
}
