using CorrAdjustNet.Simulation;

if (args is not [var name, var folder] || !Design.Presets.TryGetValue(name, out Design? design))
{
    Console.Error.WriteLine($"usage: CorrAdjust.Simulation {string.Join('|', Design.Presets.Keys)} FOLDER");
    return 2;
}

var study = new Study(design);
study.Write(folder);
FeatureCountsFile.Write(study, Path.Combine(folder, "featurecounts.txt"));
return 0;
