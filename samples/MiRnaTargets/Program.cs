// miRNA-mRNA correlations in two groups of samples, with each assay normalised on its own.
using CorrAdjustNet;

string input = args.ElementAtOrDefault(0) ?? "data";
string output = args.ElementAtOrDefault(1) ?? "out/mirna";
var features = FeatureAnnotation.Read(Path.Combine(input, "features.tsv"));
var samples = SampleAnnotation.Read(Path.Combine(input, "samples.tsv"));
var counts = FeatureMatrix.Read(Path.Combine(input, "counts.tsv"));

// CorrAdjustOptions.Counts would do these steps too, and repeat them on later data.
var data = Normalize("miRNA").JoinFeatures(Normalize("mRNA"));

var targets = new ReferenceCollection("Targets", Path.Combine(input, "targets.gmt"))
{
    Sign = CorrSign.Negative,
    FeaturePairTypes = ["miRNA-mRNA"],
    HighCorrFrac = 0.05,
};

// Each miRNA is in some 1,000 training pairs and each gene in 20, so only the miRNAs are scored.
var model = new CorrAdjust(features, [targets], output, new CorrAdjustOptions { MinPairsToScore = 500 });
Console.WriteLine(model.Fit(data, samples, new FitOptions { NPCs = 10 }));

foreach (string group in samples.Groups.Distinct())
{
    var scores = model.ComputeFeatureScores(data, samples, group);
    Console.WriteLine($"\n{group}\n{scores}");
    model.MakeVolcanoPlot(scores, $"volcano.{group}.png");
    var strongest = new ExportOptions
    {
        Top = 5,
        Sign = CorrSign.Negative,
        FeaturePairTypes = ["miRNA-mRNA"],
    };
    foreach (CorrPair pair in model.EnumerateCorrs(data, samples, group, strongest))
        Console.WriteLine($"{pair}{(pair.GetFlag("Targets") == 1 ? ", a known target" : "")}");
}

FeatureMatrix Normalize(string type)
{
    var assay = counts.SelectFeatures(features.Ids.Where((_, j) => features.Types[j] == type));
    return new MedianOfRatios().Fit(assay).Transform(assay).Log2();
}
