using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class ChooseCommand : Subcommand
{
    private readonly Option<string> model = Flags.Text(
        "--model",
        "FILE",
        "The model.corradjust that pca, fit or run wrote, or its folder.",
        required: true
    );
    private readonly Option<string[]> removePCs = Flags.List(
        "--remove-pcs",
        "0,3|none",
        "The PCs to remove, numbered from 0."
    );

    public ChooseCommand()
        : base("choose", "Save a copy of a model that removes the PCs of your choice.")
    {
        removePCs.Required = true;
        Out = Flags.Text("--out", "FILE", "The new model.", required: true);
    }

    protected override Option[] UsualOptions => [model, removePCs, Out];

    protected override OptionGroup[] FurtherOptions => [];

    protected override IEnumerable<OptionGroup> InputGroups => [];

    protected override string Execute(Job job)
    {
        int[] pcs = Flags.ParsePCs(job.Get(removePCs)!, removePCs);
        if (File.Exists(job.Get(Out)))
        {
            throw new UsageException($"{job.Get(Out)} is there already. Give the new model another name.");
        }

        CorrAdjust chosen = CorrAdjust.Load(job.Get(model)!);
        int known = chosen.PcaModel.ComponentCount;
        if (pcs.Any(pc => pc >= known) || pcs.Distinct().Count() < pcs.Length)
        {
            throw new UsageException($"--remove-pcs takes PCs from 0 to {known - 1} for this model, each once.");
        }

        chosen.ConfounderPCs = pcs;
        chosen.Save(job.Get(Out)!);
        return $"{chosen}\nModel: {job.Get(Out)}";
    }
}
