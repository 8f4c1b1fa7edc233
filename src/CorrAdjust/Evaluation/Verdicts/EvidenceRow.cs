namespace CorrAdjustNet;

/// <summary>
/// What cleaning did to one group and collection, on data that the fit did not see. A lift is the number of known pairs
/// among the top pairs, over the number that chance would put there given how many partners each feature has.
/// </summary>
public sealed class EvidenceRow
{
    internal EvidenceRow(
        string group,
        string collection,
        Interval rawLift,
        Interval cleanLift,
        Interval liftChange,
        HeldOutScores scores
    )
    {
        Group = group;
        Collection = collection;
        RawLift = rawLift;
        CleanLift = cleanLift;
        LiftChange = liftChange;
        Scores = scores;
    }

    /// <summary>The group of samples, or <c>mean</c>.</summary>
    public string Group { get; }

    /// <summary>The collection's name, or <c>mean</c>.</summary>
    public string Collection { get; }

    /// <summary>The lift before cleaning; 1 for a meaningless reference.</summary>
    public Interval RawLift { get; }

    /// <summary>The lift after cleaning.</summary>
    public Interval CleanLift { get; }

    /// <summary>Clean less Raw, paired feature by feature.</summary>
    public Interval LiftChange { get; }

    /// <summary>The score before cleaning.</summary>
    public double RawScore => Scores.Raw;

    /// <summary>The score after cleaning.</summary>
    public double CleanScore => Scores.Clean;

    internal HeldOutScores Scores { get; }

    /// <summary>The lifts.</summary>
    public override string ToString() => $"{Group}, {Collection}: lift {RawLift} Raw, {CleanLift} Clean";

    /// <summary>
    /// The mean of the parts. A feature's influences are averaged too, so more splits narrow the intervals.
    /// </summary>
    internal static EvidenceRow Of(string group, string collection, BeforeAndAfter[] parts)
    {
        var raw = Estimate.Mean(parts.Select(part => part.Raw.Top.Estimate()));
        var clean = Estimate.Mean(parts.Select(part => part.Clean.Top.Estimate()));
        return new EvidenceRow(
            group,
            collection,
            new Interval(raw),
            new Interval(clean),
            new Interval(clean - raw),
            HeldOutScores.Of(parts)
        );
    }
}
