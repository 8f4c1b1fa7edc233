namespace CorrAdjustNet;

/// <summary>What a model is made from, before it sees data.</summary>
/// <param name="Features">Null if the data's ids are the names.</param>
/// <param name="Collections">Perhaps none, if the correction needs none.</param>
/// <param name="Options">The settings.</param>
internal sealed record ModelSetup(
    FeatureAnnotation? Features,
    ReferenceCollection[] Collections,
    CorrAdjustOptions Options
)
{
    /// <summary>The file that the model was loaded from, if it was.</summary>
    public Origin? Source { get; init; }

    /// <summary>As the caller gave them. A fit may translate them, or take built-in ones in place of none.</summary>
    public ReferenceCollection[] GivenCollections { get; init; } = Collections;

    /// <summary>Whether the caller brought no sets, so that modules are explained by the built-in ones.</summary>
    public bool ExplainsByBuiltIn { get; init; }

    /// <summary>What gives the training data's ids their symbols, if the sets needed that. It is not saved.</summary>
    public GeneCatalogue? Genes { get; init; }

    public Ids CollectionNames => new(Collections.Select(collection => collection.Name), "the collections");

    /// <param name="job">To start a sentence.</param>
    public void RequireCollections(string job)
    {
        if (Collections.Length > 0)
            return;
        throw new CorrAdjustException(
            $"{job} needs known pairs, but the model has no collection. "
                + $"Fit it with gene sets ({Option("Collections")})."
        );
    }
}
