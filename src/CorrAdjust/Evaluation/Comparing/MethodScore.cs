namespace CorrAdjustNet;

/// <summary>
/// How one method did on one group and collection, among features whose memberships it never saw: a mean over the
/// folds.
/// </summary>
public sealed class MethodScore
{
    internal MethodScore() { }

    /// <summary>Such as <c>raw</c> or <c>shrink</c>, or the name of a matrix from elsewhere.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The group of samples; <c>mean</c> in an overall row.</summary>
    public string Group { get; internal init; } = "";

    /// <summary>The collection's name; <c>mean</c> in an overall row.</summary>
    public string Collection { get; internal init; } = "";

    /// <summary>By the model's metric. A fold has few pairs, so it is lower than a fit's.</summary>
    public double Score { get; internal init; }

    /// <summary>The known pairs among the top pairs, over the number that chance would put there.</summary>
    public Interval Lift { get; internal init; } = null!;

    /// <summary>
    /// The same ratio over each feature's ten strongest partners, which a few large modules cannot dominate.
    /// </summary>
    public double NeighbourLift { get; internal init; }

    /// <summary>The lift less that of <c>raw</c>, paired feature by feature.</summary>
    public Interval LiftChange { get; internal init; } = null!;

    /// <summary>The lift less that of the method that is best overall, paired likewise.</summary>
    public Interval LiftAgainstBest { get; internal init; } = null!;

    /// <summary>The share of the variance of <c>raw</c> that is gone.</summary>
    public double VarianceRemoved { get; internal init; }

    /// <summary>What the method chose in each fold, in words.</summary>
    public string Corrections { get; internal init; } = "";

    /// <summary>The method and its lift.</summary>
    public override string ToString() => $"{Method}, {Group}, {Collection}: lift {Lift}";
}
