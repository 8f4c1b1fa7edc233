namespace CorrAdjustNet;

/// <summary>
/// What pipelines call the columns and rows that are no measurements. Case and punctuation are ignored.
/// </summary>
internal static class KnownHeadings
{
    // A word that is a gene's symbol, as IDS is, belongs in neither of these two lists.
    private static readonly HashSet<string> FeatureIds = Words(
        "id idref name names gene genes geneid geneids genename genenames symbol symbols genesymbol genesymbols "
            + "feature featureid featurename hugosymbol hgncsymbol mgisymbol hgncid externalgenename approvedsymbol "
            + "entrez entrezid entrezgene entrezgeneid ncbigeneid ensembl ensemblid ensemblgene ensemblgeneid "
            + "ensemblgeneidversion genestableid genestableidversion phenotypeid trackingid geneshortname "
            + "transcript transcriptid transcriptids targetid txid probe probeid probeset probesetid "
            + "protein proteinid proteinids proteingroup majorityproteinids accession uniprot uniprotid refseq "
            + "mirna mirnaid"
    );

    private static readonly HashSet<string> Attributes = Words(
        "chr chrom chromosome chromosomename seqname seqnames contig start end stop strand "
            + "chromstart chromend startposition endposition genestart geneend genestartbp geneendbp txstart txend "
            + "startpos endpos position pos tss locus length genelength effectivelength efflength exonlength "
            + "transcriptlength lengthbp width sequencelength molweightkda mwkda gccontent genegccontent "
            + "percentagegenegccontent "
            + "description genedescription proteinname proteinnames biotype genebiotype genetype featuretype "
            + "version geneversion taxid taxonid basemean aveexpr log2foldchange logfc lfcse pvalue padj adjpval "
            + "qvalue "
            + "peptides uniquepeptides razoruniquepeptides sequencecoverage numberofproteins numberpsm"
    );

    // Each is also some gene's symbol, or could be a sample's id.
    private static readonly HashSet<string> LikelyAttributes = Words("gc len score stat fdr max min sd var coverage");

    private static readonly HashSet<string> SampleIds = Words("sample samples sampleid samplename");

    private static readonly HashSet<string> UsualIds = Words(
        "id idref name gene genes geneid genename symbol genesymbol feature featureid"
    );

    private static readonly HashSet<string> RowNumbers = Words("x index unnamed0 row rownames no nr indexlevel0");

    // HTSeq's, with or without their underscores, and STAR's.
    private static readonly HashSet<string> Counters = Words(
        "nofeature ambiguous toolowaqual notaligned alignmentnotunique nunmapped nmultimapping nnofeature nambiguous"
    );

    private static readonly HashSet<string> Summaries = Words(
        "total totals grandtotal sum rowsum rowsums colsum colsums totalcounts totalreads librarysize mean "
            + "average median"
    );

    public static bool IsFeatureId(string heading) => Has(FeatureIds, heading);

    /// <summary>One of the usual headings above the ids of either side.</summary>
    public static bool IsId(string heading) => Has(UsualIds, heading) || IsSampleId(heading);

    public static bool IsAttribute(string heading) => Has(Attributes, heading);

    public static bool IsLikelyAttribute(string heading) => Has(LikelyAttributes, heading);

    public static bool IsSampleId(string heading) => Has(SampleIds, heading);

    public static bool IsRowNumber(string heading) => heading.Length == 0 || Has(RowNumbers, heading);

    /// <summary>R puts an X before a name that starts with an underscore.</summary>
    public static bool IsCounter(string id) =>
        Has(Counters, id.StartsWith("X_", StringComparison.Ordinal) ? id[1..] : id);

    public static bool IsNoMeasurement(string id) => IsCounter(id) || Has(Summaries, id);

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];

    /// <summary>Asked for every id of a table, so it makes no string.</summary>
    private static bool Has(HashSet<string> words, string text)
    {
        Span<char> plain = stackalloc char[32];
        int length = 0;
        foreach (char letter in text)
        {
            if (length == plain.Length)
                return false;
            if (char.IsLetterOrDigit(letter))
                plain[length++] = char.ToLowerInvariant(letter);
        }

        return words.GetAlternateLookup<ReadOnlySpan<char>>().Contains(plain[..length]);
    }
}
