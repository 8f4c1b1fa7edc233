using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class NormalizeCommand : Subcommand
{
    private readonly Option<string> reference = Flags.Text(
        "--reference",
        "FILE",
        "The counts that give each feature's geometric mean. Default: --data."
    );
    private readonly Option<SizeFactorEstimator?> sizeFactors = Flags.Choice<SizeFactorEstimator>(
        "--size-factors",
        "positive-counts suits sparse data."
    );

    public NormalizeCommand()
        : base("normalize", "Only divide counts by their size factors, the median of ratios.") =>
        Out = Flags.Text("--out", "FILE", "Ends in .tsv or .csv (either with .gz), or .bin.", required: true);

    protected override Option[] UsualOptions => [Data, reference, sizeFactors, Out];

    protected override OptionGroup[] FurtherOptions => [];

    protected override IEnumerable<OptionGroup> InputGroups => [Input.Reading];

    protected override string Execute(Job job)
    {
        if (job.Get(reference) is { } given && Path.GetFullPath(given) == Path.GetFullPath(job.Get(Out)!))
        {
            throw new UsageException("--out would replace --reference. Give it another name.");
        }

        FeatureMatrix counts = ReadMatrix(job, job.Get(Data)!, job.Cancellation);
        FeatureMatrix training = job.Get(reference) is { } path ? ReadMatrix(job, [path], job.Cancellation) : counts;

        FeatureMatrix normalized = new MedianOfRatios(job.Get(sizeFactors) ?? default).Fit(training).Transform(counts);

        normalized.Write(job.Get(Out)!, job.Cancellation);
        return string.Concat(counts.DescribeReading(job.Spelling).Select(note => note + "\n"))
            + $"Normalised {counts.SampleCount:N0} samples × {counts.FeatureCount:N0} features into {job.Get(Out)}.";
    }
}
