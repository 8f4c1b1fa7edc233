using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Gene sets as a table: a set and one of its members on each row, or else a known pair.</summary>
/// <param name="First">The column of the sets' names, or of each pair's first feature.</param>
/// <param name="Second">The column of the members, or of each pair's other feature.</param>
/// <param name="IsPairs">Whether each row is a set of its own.</param>
/// <param name="Header">Null if there is none.</param>
internal sealed partial record SetTable(int First, int Second, bool IsPairs, Row? Header)
{
    private const int MostTitleLines = 5;
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    // Each list has the best heading first.
    private static readonly string[] SetHeadings = (
        "gsname term termid goid go pathwayid pathway geneset set setid setname termname pathwayname "
        + "gotermaccession gsid complex complexname module signature ont"
    ).Split(' ');

    private static readonly string[] MemberHeadings = (
        "genesymbol symbol hgncsymbol genename featurename gene genes member members feature geneid "
        + "ensemblgene ensembl entrezgene entrezid ncbigene"
    ).Split(' ');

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
    public static SetTable? Recognise(List<Row> rows)
    {
        string[][] head = [.. rows.Select(row => row.Cells)];
        if (
            rows.Take(MostTitleLines)
                .Select(AboveItsColumns)
                .Select(ByHeadings)
                .FirstOrDefault(table => table is not null) is
            { } headed
        )
        {
            return headed;
        }

        if (head.Length == 0 || head.Any(line => line.Length != 2))
            return null;

        // No header says what the first column is. Genes may stand on either side of a pair, and terms are not spelled
        // as genes are.
        if (2 * head.Count(line => AreTerms(line[1]) && !AreTerms(line[0])) > head.Length)
            return new SetTable(1, 0, IsPairs: false, Header: null);
        HashSet<string> seconds = [.. head.Select(line => line[1])];
        bool isSymmetric = head.Any(line => seconds.Contains(line[0]));
        bool hasTerms = 2 * head.Count(line => TermLike().IsMatch(line[0])) > head.Length;
        return new SetTable(0, 1, IsPairs: isSymmetric || !hasTerms, Header: null);

        // R writes no heading above its row names.
        Row AboveItsColumns(Row row) => rows[^1].Count == row.Count + 1 ? row with { Cells = ["", .. row.Cells] } : row;
    }

    /// <summary>One or more accessions of an ontology or a pathway database.</summary>
    public static bool AreTerms(string cell) => TermList().IsMatch(cell);

    public (NameSets Sets, HashSet<(string Id, string Name)> Aliases) Read(RowReader rows)
    {
        HashSet<(string, string)> aliases = [];
        int[] idColumns =
            IsPairs || Header is null
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, Header.Cells.Length)
                        .Where(column =>
                            column != Second && MemberHeadings.Contains(Wording.Heading(Header.Cells[column]))
                        ),
                ];
        OrderedDictionary<string, List<string>> membersOf = [];
        var sets = new NameSets.Builder();
        for (long count = 0; SetFile.Next(rows, count); count += 2)
        {
            if (rows.Line <= Header?.Line)
                continue;
            CheckWidth(rows);
            var (first, second) = (rows.Text(First), rows.Text(Second));
            if (first is "" or "NA" || second is "" or "NA")
                continue;
            if (IsPairs)
                sets.AddSet("", [first, second]);
            else
                AddMembers(first, second);
            aliases.UnionWith(
                idColumns.Select(rows.Text).Where(id => !NumberReader.IsMissing(id)).Select(id => (id, second))
            );
        }

        foreach (var (label, members) in membersOf)
            sets.AddSet(label, members);
        return sets.MemberCount > 0
            ? (sets.Build(), aliases)
            : throw new CorrAdjustException(
                $"{rows.Path} has no gene sets. Check that it was saved or copied in full."
            );

        // Either cell may be a list. The name of a set may hold a comma, but no gene's does.
        void AddMembers(string terms, string members)
        {
            foreach (string term in AreTerms(terms) ? terms.Split([',', ';', '|', ' '], Tidy) : [terms])
            {
                membersOf.TryAdd(term, []);
                membersOf[term].AddRange(Header is null ? members.Split([',', ';'], Tidy) : [members]);
            }
        }
    }

    [GeneratedRegex(@"[ _:]|^(R-[A-Z]{3}-\d+|WP\d+|[a-z]{2,4}\d{5})$|^(?i)(set|pathway|term|module)[-.]?\d+$")]
    private static partial Regex TermLike();

    [GeneratedRegex(@"^(([A-Za-z]{2,5}:[A-Za-z]*\d{4,}|R-[A-Z]{3}-\d+|(ko|map|hsa|mmu)\d{5}|IPR\d{6})([,;| ]+|$))+$")]
    private static partial Regex TermList();

    private static SetTable? ByHeadings(Row header)
    {
        string[] plain = Array.ConvertAll(header.Cells, Wording.Heading);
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
            .FirstOrDefault(pairs => pairs.First < 4 && plain.Length < 30);

        int Best(string[] headings) =>
            headings.Select(heading => Array.IndexOf(plain, heading)).FirstOrDefault(column => column >= 0, -1);
    }

    private void CheckWidth(RowReader rows)
    {
        int width = Header?.Cells.Length ?? 2;
        if (rows.Used > width || (Header is null ? rows.Used : rows.Count) < width)
        {
            throw rows.Error(
                $"the row has {Wording.Count(rows.Used, "cell")}, but those above have {width}. Correct it or remove it."
            );
        }
    }

    public override string ToString() =>
        (Header?.Cells, IsPairs) switch
        {
            (null, true) => "a list of known pairs; if its first column names sets, add the header \"term\", \"gene\"",
            (null, false) when First > Second => "a gene and its list of terms on each line",
            (null, false) => "a set and a member on each line; if it lists pairs, add the header \"gene1\", \"gene2\"",
            ({ } header, true) =>
                $"a list of known pairs, from {Wording.Quote(header[First])} and {Wording.Quote(header[Second])}",
            ({ } header, false) =>
                $"a table of sets ({Wording.Quote(header[First])}) and their members ({Wording.Quote(header[Second])})",
        };
}
