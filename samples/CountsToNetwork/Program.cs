// From counts to a cleaned gene network, fitted on half of the samples and checked on the other half.
using CorrAdjustNet;

string input = args.ElementAtOrDefault(0) ?? "data";
string output = args.ElementAtOrDefault(1) ?? "out/network";
var features = FeatureAnnotation.Read(Path.Combine(input, "features.tsv"));
var samples = SampleAnnotation.Read(Path.Combine(input, "samples.tsv"));
var counts = FeatureMatrix
    .Read(Path.Combine(input, "counts.tsv"))
    .SelectSamples(samples.Ids.Where((_, i) => samples.Groups[i] == "tumor"))
    .SelectFeatures(features.Ids.Where((_, j) => features.Types[j] == "mRNA"))
    .FilterLowCounts(minCount: 10);

// Everything is learned from the training half, the normalisation included.
var trainingCounts = counts.SelectSamples(counts.SampleIds.Where((_, i) => i % 2 == 0));
var testCounts = counts.SelectSamples(counts.SampleIds.Except(trainingCounts.SampleIds));
var normalizer = new MedianOfRatios().Fit(trainingCounts);
var training = normalizer.Transform(trainingCounts).Log2();
var test = normalizer.Transform(testCounts).Log2();

var pathways = new ReferenceCollection("Pathways", Path.Combine(input, "pathways.gmt"));
var model = new CorrAdjust(features, [pathways], output, new CorrAdjustOptions { Title = "Tumours" });
Console.WriteLine(model.Fit(training, options: new FitOptions { NPCs = 10 }));

var scores = model.ComputeFeatureScores(test);
Console.WriteLine(scores);
model.MakeVolcanoPlot(scores, "volcano.png");
model.MakeCorrDistrPlot(scores, "corr_distr.svg");
model.Transform(test).Write(output);
long edges = model.ExportCorrs(test, "network.graphml", options: new ExportOptions { MaxAdjustedPValue = 0.01 });
Console.WriteLine($"{edges} edges for Cytoscape in {Path.Combine(output, "network.graphml")}");
