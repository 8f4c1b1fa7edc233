namespace CorrAdjustNet.Simulation;

/// <summary>A study's genes as featureCounts would report them, with made-up coordinates.</summary>
public static class FeatureCountsFile
{
    public static void Write(Study study, string path)
    {
        FeatureMatrix counts = study.Counts;
        string[] files = [.. counts.SampleIds.Select(id => $"bam/{id}.sorted.bam")];
        string[] head =
        [
            "# Simulated, in the layout of: featureCounts --extraAttributes gene_name",
            string.Join('\t', ["Geneid", "Chr", "Start", "End", "Strand", "Length", "gene_name", .. files]),
        ];
        IEnumerable<int> genes = Enumerable.Range(0, counts.FeatureCount).Where(j => study.Features.Types[j] == "mRNA");
        File.WriteAllText(path, string.Concat(head.Concat(genes.Select(Row)).Select(line => line + "\n")));

        string Row(int gene)
        {
            int start = 10_000 * gene;
            int length = 500 + gene * 37 % 3000;
            IEnumerable<long> values = Enumerable
                .Range(0, counts.SampleCount)
                .Select(sample => (long)counts[sample, gene]);
            return $"{counts.FeatureIds[gene]}\tchr1\t{start + 1}\t{start + length}\t+\t{length}\t{study.Features.Names[gene]}\t{string.Join('\t', values)}";
        }
    }
}
