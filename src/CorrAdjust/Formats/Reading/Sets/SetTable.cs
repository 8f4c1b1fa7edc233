using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Gene sets as a table: a set and one of its members on each row, or else a known pair.</summary>
/// <param name="First">The column of the sets' names, or of each pair's first feature.</param>
/// <param name="Second">The column of the members, or of each pair's other feature.</param>
/// <param name="IsPairs">Whether each row is a set of its own.</param>
/// <param name="Header">Null if there is none.</param>
internal sealed partial record SetTable(int First, int Second, bool IsPairs, string[]? Header)
{
    private const int MostTitleLines = 5;

    // Each list has the best heading first.
    private static readonly string[] SetHeadings =
    [
        "gsname",
        "term",
        "termid",
        "goid",
        "go",
        "pathwayid",
        "pathway",
        "geneset",
        "set",
        "setid",
        "setname",
        "termname",
        "pathwayname",
        "gotermaccession",
        "gsid",
        "complex",
        "complexname",
        "module",
        "signature",
        "ont",
    ];

    private static readonly string[] MemberHeadings =
    [
        "genesymbol",
        "symbol",
        "hgncsymbol",
        "genename",
        "featurename",
        "gene",
        "genes",
        "member",
        "members",
        "feature",
        "geneid",
        "ensemblgene",
        "ensembl",
        "entrezgene",
        "entrezid",
        "ncbigene",
    ];

    private static readonly string[][] PairHeadings =
    [
        ["featurename1", "featurename2"],
        ["gene1", "gene2"],
        ["genea", "geneb"],
        ["symbol1", "symbol2"],
        ["protein1", "protein2"],
        ["node1", "node2"],
        ["feature1", "feature2"],
        ["name1", "name2"],
        ["source", "target"],
        ["from", "to"],
        ["tf", "target"],
        ["regulator", "target"],
        ["mirna", "targetgene"],
        ["mirna", "target"],
        ["mirna", "gene"],
        ["mirna", "genesymbol"],
        ["mirna", "mrna"],
    ];

    /// <summary>Null if the first lines are those of a GMT or a GMX.</summary>
    public static SetTable? Recognise(string[][] head)
    {
        if (head.Take(MostTitleLines).Select(ByHeadings).FirstOrDefault(table => table is not null) is { } headed)
            return headed;
        if (head.Length == 0 || head.Any(line => line.Length != 2))
            return null;

        // No header says what the first column is. Genes may stand on either side of a pair, and terms are not spelled
        // as genes are.
        HashSet<string> seconds = [.. head.Select(line => line[1])];
        bool isSymmetric = head.Any(line => seconds.Contains(line[0]));
        bool hasTerms = 2 * head.Count(line => TermLike().IsMatch(line[0])) > head.Length;
        return new SetTable(0, 1, IsPairs: isSymmetric || !hasTerms, Header: null);
    }

    public (NameSets Sets, string[] Notes) Read(LineReader lines, Row row)
    {
        var reader = Header is null
            ? null
            : new TableReader(lines, cell => cell == Header[First] || cell == Header[Second]);
        OrderedDictionary<string, List<string>> membersOf = [];
        var sets = new NameSets.Builder();
        long count = 0;
        foreach (var (first, second) in reader is null ? BareRows(lines, row) : HeadedRows(reader))
        {
            count += 2;
            SetFile.CheckSize(lines, row, count);
            if (first is "" or "NA" || second is "" or "NA")
                continue;
            if (IsPairs)
                sets.AddSet("", [first, second]);
            else if (!membersOf.TryAdd(first, [second]))
                membersOf[first].Add(second);
        }

        foreach (var (label, members) in membersOf)
            sets.AddSet(label, members);
        if (sets.MemberCount == 0)
            throw new CorrAdjustException($"{lines.Path} has no gene sets. Check that it was saved or copied in full.");
        return (sets.Build(), [$"{lines.Path} is read as {Describe()}."]);
    }

    [GeneratedRegex(@"[ _:]|^(R-[A-Z]{3}-\d+|WP\d+|[a-z]{2,4}\d{5})$|^(?i)(set|pathway|term|module)[-.]?\d+$")]
    private static partial Regex TermLike();

    private static SetTable? ByHeadings(string[] header)
    {
        string[] plain = Array.ConvertAll(header, Wording.Heading);
        int set = Best(SetHeadings);
        int member = Best(MemberHeadings);
        if (set >= 0 && member >= 0)
            return new SetTable(set, member, IsPairs: false, header);
        return PairHeadings
            .Where(pair => plain.Contains(pair[0]) && plain.Contains(pair[1]))
            .Select(pair => new SetTable(
                Array.IndexOf(plain, pair[0]),
                Array.IndexOf(plain, pair[1]),
                IsPairs: true,
                header
            ))
            .FirstOrDefault(pairs => pairs.First < 4 && header.Length < 30);

        int Best(string[] headings) =>
            headings.Select(heading => Array.IndexOf(plain, heading)).FirstOrDefault(column => column >= 0, -1);
    }

    private static IEnumerable<(string, string)> BareRows(LineReader lines, Row row)
    {
        while (lines.Next())
        {
            if (row.Split(lines.Line).Used == 0 || SetFile.IsComment(row))
                continue;
            if (row.Used != 2)
            {
                throw lines.Error(
                    $"the row has {Wording.Count(row.Used, "cell")}, but those above have 2. Correct it or remove it."
                );
            }
            yield return (row.Text(0), row.Text(1));
        }
    }

    private IEnumerable<(string, string)> HeadedRows(TableReader reader)
    {
        int first = Array.IndexOf(reader.Header, Header![First]);
        int second = Array.IndexOf(reader.Header, Header[Second]);
        if (first < 0 || second < 0)
        {
            throw reader.Error(
                $"expected the header, with {Wording.Quote(Header[First])} and {Wording.Quote(Header[Second])}. "
                    + $"Remove the lines above it."
            );
        }
        while (reader.Next())
            yield return (reader.Name(reader.Dialect.Indent + first), reader.Name(reader.Dialect.Indent + second));
    }

    private string Describe() =>
        (Header, IsPairs) switch
        {
            (null, true) => "a list of known pairs; if its first column names sets, add the header \"term\", \"gene\"",
            (null, false) => "a set and a member on each line; if it lists pairs, add the header \"gene1\", \"gene2\"",
            ({ } header, true) =>
                $"a list of known pairs, from {Wording.Quote(header[First])} and {Wording.Quote(header[Second])}",
            ({ } header, false) =>
                $"a table of sets ({Wording.Quote(header[First])}) and their members ({Wording.Quote(header[Second])})",
        };
}
