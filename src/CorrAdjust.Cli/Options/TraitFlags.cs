using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>The options that say how the columns of the sample annotation are tested.</summary>
internal sealed class TraitFlags
{
    public Option<string[]> Adjust { get; } =
        Flags.List(
            "--adjust",
            "A,B",
            "Columns of --samples that the tests of traits allow for, beside the fit's covariates."
        );

    public Option<string[]> Survival { get; } =
        Flags.List(
            "--survival",
            "TIME,EVENT",
            "Columns of --samples for a Cox model, or none. EVENT=VALUE names the event. Default: the usual headings."
        );

    public Option<string[]> Categorical { get; } =
        Flags.List("--categorical", "A,B", "Columns of --samples whose numbers are labels.");

    public Option<string[]> Numeric { get; } =
        Flags.List(
            "--numeric",
            "A,B",
            "Columns of --samples that are plain amounts, although they have only a few values."
        );

    public OptionGroup Group => new("Traits", Adjust, Survival, Categorical, Numeric);
}
