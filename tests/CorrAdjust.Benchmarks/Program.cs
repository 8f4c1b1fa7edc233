using CorrAdjustNet.Benchmarks;

string[] known = ["gtex", "geuvadis", "genome", "pca", "reading", "budgets", "kernels"];
if (args.Except(known).Any())
{
    Console.Error.WriteLine(
        $"usage: CorrAdjust.Benchmarks [{string.Join('|', known)}]...   (default: all but the last two)"
    );
    return 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {new CorrAdjustNet.Execution().Width}, .NET {Environment.Version}"
);
using var workloads = new Workloads();
bool passes = true;
foreach (string name in args.Length > 0 ? args : known[..^2])
{
    Console.WriteLine($"\n== {name}");
    if (name == "kernels")
        Kernels.Run();
    else if (name == "budgets")
        passes = workloads.CheckBudgets();
    else if (name == "pca")
        Workloads.TimePca();
    else if (name == "reading")
        workloads.TimeReading();
    else
        workloads.TimeStudy(name);
}

return passes ? 0 : 1;
