namespace CorrAdjustNet;

/// <summary>One group of samples, cleaned, with what it takes to describe modules in it.</summary>
/// <param name="Name">Of its study or, if there is only one, of the group.</param>
/// <param name="Cleaned">Ready for tests.</param>
/// <param name="Samples">The group's.</param>
/// <param name="Traits">Its traits.</param>
internal sealed record StudyGroup(string Name, CleanedGroup Cleaned, Ids Samples, TraitModels Traits)
{
    /// <summary>For each feature of the network, the study's own; −1 if it lacks it.</summary>
    public int[] Own { get; init; } = [.. Enumerable.Range(0, Cleaned.Raw.Data.Count)];

    /// <summary>Its share in a consensus.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The group cleaned without the learning; null if nothing was learned.</summary>
    public Lazy<GroupData>? WithoutLearning { get; private init; }

    /// <summary>The Raw data with every sample counting alike, so that a user can repeat the tests of traits.</summary>
    public required GroupData Unweighted { get; init; }

    public AlignedGroup ForTraits => new(Unweighted, Own);

    public AlignedGroup Unlearned => new(WithoutLearning?.Value ?? Cleaned.Best, Own);

    public AlignedGroup Raw => new(Cleaned.Raw, Own);

    public AlignedGroup Best => new(Cleaned.Best, Own);

    public static StudyGroup Of(
        CleanedData data,
        SampleDesign design,
        string? name,
        CorrelationKind kind,
        CorrAdjustOptions options,
        Execution execution,
        Reporter reporter
    )
    {
        CleanedGroup group = data.Of(name, reporter, kind).ForTests(options, execution);
        if (group.Best.SampleSize < 3)
        {
            throw new CorrAdjustException(
                $"The group {Wording.Quote(group.Name)} has {group.Best.Depth} samples, "
                    + $"and confounders and covariates leave fewer than 3 of them, too few for a network. "
                    + $"Use more samples, or remove fewer PCs."
            );
        }

        int[] rows = group.Best.Rows;
        var samples = new Ids(rows.Select(row => data.Raw.Data.Samples[row]), "the samples");
        return new StudyGroup(group.Name, group, samples, new TraitModels(design.Select(rows)))
        {
            Unweighted = group.Raw with { Data = data.Unweighted, Kind = CorrelationKind.Pearson },
            WithoutLearning = data.HasLearned
                ? new(() => data.Unlearned!.Of(name, Reporter.Silent, kind).ForTests(options, execution).Best)
                : null,
        };
    }
}
