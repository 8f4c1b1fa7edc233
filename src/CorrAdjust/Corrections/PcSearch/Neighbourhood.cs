namespace CorrAdjustNet;

/// <summary>Sets one PC's weight.</summary>
internal readonly record struct WeightChange(int PC, double Weight)
{
    public double[] AppliedTo(double[] weights)
    {
        double[] changed = [.. weights];
        changed[PC] = Weight;
        return changed;
    }
}

/// <summary>Removals that are each at most one change from the same weights, and so share most of their work.</summary>
/// <param name="Weights">The share removed of each candidate PC.</param>
/// <param name="Changes">One for each removal; null stands for the weights as they are.</param>
internal sealed record Neighbourhood(double[] Weights, params WeightChange?[] Changes)
{
    public static Neighbourhood Only(double[] weights) => new(weights, [null]);

    public bool IsSameAs(Neighbourhood other) =>
        Weights.SequenceEqual(other.Weights) && Changes.SequenceEqual(other.Changes);
}
