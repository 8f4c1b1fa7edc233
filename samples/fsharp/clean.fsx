// From the repository's root: dotnet fsi samples/fsharp/clean.fsx
#r "nuget: CorrAdjust, 3.0.0"

open CorrAdjustNet

let counts = FeatureMatrix.Read "data/counts.tsv"
let samples = SampleAnnotation.Read "data/samples.tsv"
let pathways = ReferenceCollection("Pathways", "data/pathways.gmt")
let model = CorrAdjust(FeatureAnnotation.Read "data/features.tsv", [ pathways ], "out/fsharp", CorrAdjustOptions(Counts = true))

let result = model.Run(counts, samples, RunOptions(Fit = FitOptions(NPCs = 10)))
printfn $"{result.Verdict}"

for pair in model.EnumerateCorrs(counts, samples, "tumor", ExportOptions(Top = 3L)) do
    printfn $"{pair}"

let clean, rSquareds = model.Transform(counts, samples).Deconstruct()
printfn $"{clean.FeatureCount} features cleaned; mean R² %.2f{Seq.average rSquareds}"
