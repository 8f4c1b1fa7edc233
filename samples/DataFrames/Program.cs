// DataFrames in and out, where the Python package has pandas. The first column holds the ids.
using CorrAdjustNet;
using Microsoft.Data.Analysis;

string input = args.ElementAtOrDefault(0) ?? "data";

// Not DataFrame.LoadCsv: it reads numbers in single precision and by the locale, and turns the id 007 into 7.
DataFrame counts = FeatureMatrix.Read(Path.Combine(input, "counts.tsv")).ToDataFrame();
DataFrame features = FeatureAnnotation.Read(Path.Combine(input, "features.tsv")).ToDataFrame();
DataFrame samples = SampleAnnotation.Read(Path.Combine(input, "samples.tsv")).ToDataFrame();
DataFrame normal = counts.Filter(samples["group"].ElementwiseEquals("normal"));

var pathways = new ReferenceCollection("Pathways", Path.Combine(input, "pathways.gmt"));
var model = new CorrAdjust(features, [pathways], options: new CorrAdjustOptions { Counts = true });
FitResult fit = model.Fit(normal, samples, new FitOptions { NPCs = 10 });

DataFrame associations = fit.Associations!.ToDataFrame();
Console.WriteLine(associations.Filter(associations["padj"].ElementwiseLessThan(0.001)));

DataFrame scores = model.ComputeFeatureScores(normal, samples).Clean["Pathways"].ToDataFrame();
Console.WriteLine(new DataFrame(scores["feature_name"], scores["ref_pairs_at_k"], scores["pairs_at_k"]).Head(5));

DataFrame clean = model.Transform(normal, samples).Clean.ToDataFrame();
Console.WriteLine($"Cleaned {clean.Rows.Count} samples and {clean.Columns.Count - 1} features.");
