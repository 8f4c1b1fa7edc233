using CorrAdjustNet.Benchmarks;

string[] known = ["gtex", "geuvadis", "genome", "pca", "reading", "kernels"];
if (args.Except(known).Any())
{
    Console.Error.WriteLine(
        $"usage: CorrAdjust.Benchmarks [{string.Join('|', known)}]...   (default: all but kernels)"
    );
    return 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {new CorrAdjustNet.Execution().Width}, .NET {Environment.Version}"
);
using var workloads = new Workloads();
foreach (string name in args.Length > 0 ? args : known[..^1])
{
    Console.WriteLine($"\n== {name}");
    if (name == "kernels")
        Kernels.Run();
    else if (name == "pca")
        Workloads.TimePca();
    else if (name == "reading")
        workloads.TimeReading();
    else
        workloads.TimeStudy(name);
}

return 0;
