using CorrAdjustNet.Benchmarks;

string[] known = ["targets", "growth", "budgets", "kernels", "links", "calibration"];

// The calibrations can draw their studies from real ones.
string[] names = [.. args.TakeWhile(word => word != "--real")];
string[] files = [.. args.Skip(names.Length + 1)];
if (names.Except(known).Any() || files.Length == 1)
{
    Console.Error.WriteLine(
        $"usage: CorrAdjust.Benchmarks [{string.Join('|', known)}]... [--real GMT TABLE...] (default: targets)"
    );
    return 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {new CorrAdjustNet.Execution().Width}, .NET {Environment.Version}"
);
bool passes = true;
foreach (string name in names.Length > 0 ? names : known[..1])
{
    Console.WriteLine($"\n== {name}");
    DirectoryInfo folder = Directory.CreateTempSubdirectory("corradjust-benchmarks-");
    try
    {
        if (name == "targets")
        {
            new Targets(folder.FullName).Run();
        }
        else if (name == "growth")
        {
            new Growth(folder.FullName).Run();
        }
        else if (name == "budgets")
        {
            passes &= new Budgets(folder.FullName).Check();
        }
        else if (name == "links")
        {
            new Links(files.Length > 0 ? Cohort.Read(files[1], files[0], Links.Genes) : null).Run();
        }
        else if (name == "calibration")
        {
            passes &= new Calibration([
                .. files.Skip(1).Select(table => Cohort.Read(table, files[0], Calibration.Genes)),
            ]).Check();
        }
        else
        {
            Kernels.Run();
        }
    }
    finally
    {
        folder.Delete(recursive: true);
    }
}

return passes ? 0 : 1;
