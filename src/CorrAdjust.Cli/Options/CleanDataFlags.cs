using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>The options that shape data_clean.tsv.</summary>
internal sealed class CleanDataFlags
{
    private readonly Option<bool> names = Flags.Switch("--feature-names", "Label the cleaned data by names, not ids.");
    private readonly Option<bool> inRows = Flags.Switch(
        "--features-in-rows",
        "Write the cleaned data with a row for each feature."
    );
    private readonly Option<bool> means = Flags.Switch(
        "--add-group-means",
        "Put each group's means back into the cleaned data."
    );

    private readonly Option<bool> binary = Flags.Switch(
        "--binary",
        "Write data_clean.bin too, which programs read faster."
    );

    public Option[] All => [names, inRows, means, binary];

    public CleanDataOptions Of(Job job) =>
        new()
        {
            FeatureNames = job.Get(names),
            FeaturesInRows = job.Get(inRows),
            AddGroupMeans = job.Get(means),
            Binary = job.Get(binary),
        };
}
