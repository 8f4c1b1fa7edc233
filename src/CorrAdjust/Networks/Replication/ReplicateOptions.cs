namespace CorrAdjustNet;

/// <summary>Options of Replicate.</summary>
public sealed record ReplicateOptions : StudiesOptions
{
    /// <summary>The modules to test. By default those that a network of the first study has.</summary>
    public ModuleList? Modules { get; init; }

    /// <summary>The random sets that each module is held against. 1,000 by default.</summary>
    public int Permutations
    {
        get;
        init => field = OptionProblem.Check(value, value is >= 20 and <= 100_000, "from 20 to 100000");
    } = 1000;
}
