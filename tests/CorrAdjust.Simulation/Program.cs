using CorrAdjustNet.Simulation;

if (args is not [var name, var folder] || !Design.Presets.TryGetValue(name, out Design? design))
{
    Console.Error.WriteLine($"usage: CorrAdjust.Simulation {string.Join('|', Design.Presets.Keys)} FOLDER");
    return 2;
}

new Study(design).Write(folder);
return 0;
