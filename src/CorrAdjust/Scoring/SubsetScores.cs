namespace CorrAdjustNet;

/// <summary>A score for each subset of pairs.</summary>
public sealed class SubsetScores
{
    internal SubsetScores(Func<PairSubset, double> score)
    {
        Training = score(PairSubset.Training);
        Validation = score(PairSubset.Validation);
        All = score(PairSubset.All);
    }

    /// <summary>On the training pairs.</summary>
    public double Training { get; }

    /// <summary>On the validation pairs.</summary>
    public double Validation { get; }

    /// <summary>On all eligible pairs.</summary>
    public double All { get; }

    /// <summary>The three scores.</summary>
    public override string ToString() => Invariant($"training {Training:g4}, validation {Validation:g4}, all {All:g4}");
}
