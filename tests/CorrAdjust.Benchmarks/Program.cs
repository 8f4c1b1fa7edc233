using CorrAdjustNet.Benchmarks;

string[] known = ["targets", "growth", "budgets", "kernels"];
if (args.Except(known).Any())
{
    Console.Error.WriteLine($"usage: CorrAdjust.Benchmarks [{string.Join('|', known)}]... (default: targets)");
    return 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {new CorrAdjustNet.Execution().Width}, .NET {Environment.Version}"
);
bool passes = true;
foreach (string name in args.Length > 0 ? args : known[..1])
{
    Console.WriteLine($"\n== {name}");
    DirectoryInfo folder = Directory.CreateTempSubdirectory("corradjust-benchmarks-");
    try
    {
        if (name == "targets")
            new Targets(folder.FullName).Run();
        else if (name == "growth")
            new Growth(folder.FullName).Run();
        else if (name == "budgets")
            passes = new Budgets(folder.FullName).Check();
        else
            Kernels.Run();
    }
    finally
    {
        folder.Delete(recursive: true);
    }
}

return passes ? 0 : 1;
