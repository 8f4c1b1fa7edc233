namespace CorrAdjustNet;

public sealed partial class ModuleList
{
    private const string IdHeading = "feature_id";
    private const string ModuleHeading = "module";

    /// <summary>Reads a table with the columns <c>feature_id</c> and <c>module</c>, or with just these two under any headings.</summary>
    /// <param name="path">The file, or the folder of a network.</param>
    /// <param name="encoding">For text that is not UTF-8 and has no byte-order mark.</param>
    /// <exception cref="CorrAdjustException">The file is missing or broken.</exception>
    public static ModuleList Read(string path, System.Text.Encoding? encoding = null)
    {
        if (Directory.Exists(path))
            path = Path.Combine(path, "modules.tsv");
        var origin = Origin.OfFile(path);
        TextTable table = TextTable.Read(path, encoding, IdHeading, ModuleHeading);

        // R writes row numbers under an empty heading.
        int[] named =
        [
            .. Enumerable
                .Range(0, table.Header.Length)
                .Where(c => table.Header[c].Length > 0 || table.Header.Length == 2),
        ];
        int ids = table.Find(IdHeading, origin) is >= 0 and int headed ? headed : named.FirstOrDefault();
        int modules =
            named.Length == 2 && table.Find(ModuleHeading, origin) < 0
                ? named.First(c => c != ids)
                : table.Require(ModuleHeading, origin);
        return new ModuleList(
            table.Columns[ids == modules ? named.FirstOrDefault(c => c != modules) : ids],
            table.Columns[modules],
            origin
        )
        {
            FeatureNames = table.Find(FeatureAnnotation.NameHeading, origin) is >= 0 and int names
                ? table.Columns[names]
                : null,
        };
    }
}
