namespace CorrAdjustNet;

/// <summary>The PCs to remove, in the order chosen, and the share of each.</summary>
internal sealed record Confounders(int[] PCs, double[] Weights)
{
    public static Confounders None { get; } = Whole([]);

    public int Count => PCs.Length;

    public static Confounders Whole(IEnumerable<int> pcs)
    {
        int[] all = [.. pcs];
        return new Confounders(all, Array.ConvertAll(all, _ => 1.0));
    }

    public static string Label(int pc) => Invariant($"PC_{pc}");

    /// <summary>A weight for each candidate.</summary>
    public double[] Spread(int candidates)
    {
        double[] weights = new double[candidates];
        for (int k = 0; k < Count; k++)
            weights[PCs[k]] = Weights[k];
        return weights;
    }

    public override string ToString() => Count == 0 ? "none" : string.Join(", ", PCs.Zip(Weights, Describe));

    private static string Describe(int pc, double weight) =>
        weight == 1 ? Invariant($"{pc}") : Invariant($"{pc} ({weight * 100:0.#}%)");
}
