namespace CorrAdjustNet;

/// <summary>Samples whose modules and features are tested against their traits.</summary>
/// <param name="Name">Of the study or, if there is only one, of the group.</param>
/// <param name="Samples">Their ids.</param>
/// <param name="Traits">Their traits.</param>
/// <param name="Values">On the <see cref="ActivityScale"/>.</param>
internal record TestedStudy(string Name, Ids Samples, TraitModels Traits, GroupData Values)
{
    /// <summary>For each feature of the network, the study's own; −1 if it lacks it.</summary>
    public int[] Own { get; init; } = [.. Enumerable.Range(0, Values.Data.Count)];

    /// <summary>Null for new samples, whose features are not tested.</summary>
    public ClippedValues? Clipped { get; init; }

    public AlignedGroup ForTraits => new(Values, Own);
}
