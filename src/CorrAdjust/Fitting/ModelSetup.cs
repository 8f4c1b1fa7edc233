namespace CorrAdjustNet;

/// <summary>What a model is made from, before it sees data.</summary>
/// <param name="Features">Null if the data's ids are the names.</param>
/// <param name="Collections">At least one.</param>
/// <param name="Options">The settings.</param>
internal sealed record ModelSetup(
    FeatureAnnotation? Features,
    ReferenceCollection[] Collections,
    CorrAdjustOptions Options
)
{
    public Ids CollectionNames => new(Collections.Select(collection => collection.Name), "the collections");
}
