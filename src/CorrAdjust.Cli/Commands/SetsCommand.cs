using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class SetsCommand : Subcommand
{
    private readonly Option<string[]> gmt = Flags.List(
        "--gmt",
        "NAME,...",
        "The collections to list or write. Default: all."
    );
    private readonly Option<string> species = Flags.Text(
        "--species",
        "NAME",
        "Write them in this species' symbols. Default: human."
    );

    public SetsCommand()
        : base("sets", "List the built-in collections of gene sets, or write them as GMT files.") =>
        Out = Flags.Text("--out", "DIR", "Write a file for each into this folder.");

    protected override Option[] UsualOptions => [gmt, species, Out];

    protected override OptionGroup[] FurtherOptions => [];

    protected override IEnumerable<OptionGroup> InputGroups => [];

    protected override string Execute(Job job)
    {
        if (job.Has(species) && !job.Has(Out))
            throw new UsageException("--species applies to the files that are written. Give --out too.");

        IEnumerable<string> usual = ReferenceCollection.BuiltInNames.Where(name =>
            name != "positions" || job.Get(species) is null or "human"
        );
        ReferenceCollection[] collections =
        [
            .. (job.GetList(gmt) ?? usual).Select(name => new ReferenceCollection(name)),
        ];
        return string.Join(
            '\n',
            collections.Select(collection =>
                job.Get(Out) is { } folder ? Write(collection, folder) : Describe(collection)
            )
        );

        string Write(ReferenceCollection collection, string folder)
        {
            string path = Path.Combine(folder, collection.Name + ".gmt");
            if (File.Exists(path))
                throw new UsageException($"{path} is there already. Choose another folder.");
            collection.Write(path, job.Get(species));
            return $"Wrote {path}";
        }
    }

    private static string Describe(ReferenceCollection collection) =>
        $"{collection.Name, -12}{collection.SetCount, 7:N0} sets  {collection.BuiltInVersion}, CC BY 4.0";
}
