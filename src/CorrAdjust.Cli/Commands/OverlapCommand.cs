using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class OverlapCommand()
    : Subcommand("overlap", "Test which modules of two sets share more features than chance gives.")
{
    private const string TableName = "module_overlaps.tsv";

    private readonly Option<string> modules = ModuleFlags.Given("The first set");
    private readonly Option<string> other = Flags.Text(
        "--other",
        "FILE",
        "The second set, in the same forms.",
        required: true
    );

    protected override Option[] UsualOptions => [Required(modules), other, Out];

    protected override OptionGroup[] FurtherOptions => [];

    protected override IEnumerable<OptionGroup> InputGroups => [new("Reading", Input.Encoding)];

    protected override string Execute(Job job)
    {
        var overlaps = ModuleOverlaps.Of(
            ModuleFlags.Read(job.Get(modules), EncodingOf(job))!,
            ModuleFlags.Read(job.Get(other), EncodingOf(job))!
        );
        string path = Path.Combine(job.Get(Out)!, TableName);
        overlaps.Write(path);
        int significant = overlaps.Count(pair => pair.AdjustedPValue <= 0.05);
        return $"{significant:N0} pairs of modules overlap more than by chance. "
            + $"Sizes and tests count only the features that are in a module in both sets.\nTable: {path}";
    }

    private static Option<string> Required(Option<string> option)
    {
        option.Required = true;
        return option;
    }
}
