using System.Text;

namespace CorrAdjustNet;

public sealed partial class ReferenceCollection
{
    /// <summary>
    /// Reads the sets from a GMT or GMX file, a table of sets and members, or a list of pairs; plain or gzip.
    /// </summary>
    /// <exception cref="CorrAdjustException">
    /// The file is missing or broken, or the name is empty or <c>mean</c>.
    /// </exception>
    public ReferenceCollection(string name, string path, Encoding? encoding = null)
        : this(CheckName(name), SetFile.Read(path, encoding)) { }

    private ReferenceCollection(string name, (NameSets Sets, Origin Origin) read)
        : this(name, read.Sets, read.Origin) { }

    /// <summary>
    /// Reads the Python package's configuration as JSON: for each name, its <c>path</c> (relative to the JSON file) and
    /// optionally <c>sign</c>, <c>feature_pair_types</c> and <c>high_corr_frac</c>.
    /// </summary>
    /// <exception cref="CorrAdjustException">A file is missing or broken.</exception>
    public static IReadOnlyList<ReferenceCollection> ReadJson(string path, Encoding? encoding = null) =>
        CollectionsFile.Read(path, encoding);
}
