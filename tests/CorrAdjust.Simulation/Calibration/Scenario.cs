namespace CorrAdjustNet.Simulation;

/// <summary>How a scenario's samples repeat.</summary>
public enum Repetition
{
    None,

    /// <summary>One to four samples of each subject, all in one group.</summary>
    Unequal,

    /// <summary>Two of each, which are in different groups if there are two.</summary>
    Paired,
}

/// <summary>One combination of a study's faults and of the options that it is analysed with.</summary>
public sealed record Scenario(int Seed)
{
    /// <summary>Null to remove nothing.</summary>
    public SearchMethod? Method { get; init; }

    public DataScale Scale { get; init; } = DataScale.Log;

    /// <summary>Of each group.</summary>
    public int Samples { get; init; } = 60;

    public int Groups { get; init; } = 1;

    public bool HasCovariate { get; init; }

    public bool Protects { get; init; }

    public Repetition Repetition { get; init; }

    public bool HasGaps { get; init; }

    /// <summary>A tenth of the samples is much noisier or, in counts, the depths differ a hundredfold.</summary>
    public bool HasPoorSamples { get; init; }

    public CorrelationKind Correlation { get; init; }

    public static Scenario Draw(int seed)
    {
        var random = new Random(seed);
        SearchMethod?[] methods =
        [
            null,
            .. Enum.GetValues<SearchMethod>().Except([SearchMethod.Auto]).Cast<SearchMethod?>(),
        ];
        return new Scenario(seed)
        {
            Method = OneOf(methods),
            Scale = OneOf(Enum.GetValues<DataScale>()),
            Samples = OneOf([20, 30, 45, 60, 100]),
            Groups = OneOf([1, 2]),
            HasCovariate = OneOf([false, true]),
            Protects = OneOf([false, false, true]),
            Repetition = OneOf([Repetition.None, .. Enum.GetValues<Repetition>()]),
            HasGaps = OneOf([false, false, true]),
            HasPoorSamples = OneOf([false, true]),
            Correlation = OneOf(Enum.GetValues<CorrelationKind>()),
        };

        T OneOf<T>(T[] choices) => choices[random.Next(choices.Length)];
    }

    public override string ToString()
    {
        (bool Holds, string Word)[] faults =
        [
            (HasCovariate, "covariate"),
            (Protects, "protect"),
            (Repetition != Repetition.None, $"{Repetition} subjects"),
            (HasGaps, "gaps"),
            (HasPoorSamples, "poor samples"),
        ];
        string[] words =
        [
            $"{Method?.ToString() ?? "Raw"}",
            $"{Scale}",
            $"{Groups} × {Samples}",
            $"{Correlation}",
            .. faults.Where(each => each.Holds).Select(each => each.Word),
        ];
        return $"{Seed}: {string.Join(", ", words)}";
    }
}
