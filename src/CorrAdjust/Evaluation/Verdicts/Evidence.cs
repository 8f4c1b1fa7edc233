namespace CorrAdjustNet;

/// <summary>Whether the correction helped on data that the fit had not seen. Later releases may add outcomes.</summary>
public enum HeldOutOutcome
{
    /// <summary>There were no test samples, and no splits could be made or none were asked for.</summary>
    NotChecked,

    /// <summary>Nothing was removed, so there is no gain to check.</summary>
    NothingRemoved,

    /// <summary>The check did not show a gain. That is not proof of harm.</summary>
    NoGain,

    /// <summary>The lift is above 1 and rose, both beyond their 95% intervals, and the score rose too.</summary>
    Gain,
}

/// <summary>Why the evidence does not show a gain.</summary>
internal enum Shortfall
{
    None,
    NotLinked,
    LiftFell,
    LiftUnclear,
    ScoreDidNotRise,
    AlreadyPrecise,
}

/// <summary>
/// The figures behind the verdict, from test samples or splits: the table <c>evidence.tsv</c>. It has a row for each
/// group and collection, then their mean.
/// </summary>
public sealed class Evidence : ResultTable<EvidenceRow>
{
    // Top pairs that are this often known ones hold few false links, so a change among them trades one pathway for
    // another.
    private const double HighPrecision = 0.8;
    private const double LeastRiseFromHigh = 1.02;

    internal Evidence(EvidenceRow[] rows, int checks, bool onUnseenFeatures)
        : base(rows)
    {
        Checks = checks;
        OnUnseenFeatures = onUnseenFeatures;
    }

    /// <summary>The mean over groups and collections, which the verdict rests on.</summary>
    public EvidenceRow Overall => this[^1];

    /// <summary>
    /// Whether the top pairs hold more known pairs than chance, before or after cleaning, beyond the interval.
    /// </summary>
    public bool IsLinked => Overall.RawLift.Low > 1 || Overall.CleanLift.Low > 1;

    /// <summary>How many splits, or 1 for test samples.</summary>
    internal int Checks { get; }

    internal bool OnUnseenFeatures { get; }

    internal IEnumerable<EvidenceRow> Parts => this.SkipLast(1);

    internal Shortfall Shortfall
    {
        get
        {
            HeldOutScores scores = Overall.Scores;
            if (!IsLinked)
                return Shortfall.NotLinked;
            if (Overall.LiftChange.High < 0)
                return Shortfall.LiftFell;
            if (Overall.LiftChange.Low <= 0 || Overall.CleanLift.Low <= 1)
                return Shortfall.LiftUnclear;
            if (scores.Clean <= scores.Raw || scores.Significant == 0)
                return Shortfall.ScoreDidNotRise;
            bool wasPrecise =
                scores.RawPrecision >= HighPrecision && scores.CleanPrecision < LeastRiseFromHigh * scores.RawPrecision;
            return wasPrecise ? Shortfall.AlreadyPrecise : Shortfall.None;
        }
    }

    internal static HeldOutOutcome OutcomeOf(Correction correction, Evidence? evidence)
    {
        if (correction.RemovesNothing)
            return HeldOutOutcome.NothingRemoved;
        if (evidence is null)
            return HeldOutOutcome.NotChecked;
        return evidence.Shortfall == Shortfall.None ? HeldOutOutcome.Gain : HeldOutOutcome.NoGain;
    }

    /// <param name="checks">Each split's results, or the test samples'.</param>
    /// <param name="groups">The model's, for the order of the rows.</param>
    /// <param name="onUnseenFeatures">Whether the fit saw neither the samples nor the features.</param>
    internal static Evidence Of(IReadOnlyList<BeforeAndAfter[]> checks, Ids groups, bool onUnseenFeatures)
    {
        BeforeAndAfter[] all = [.. checks.SelectMany(check => check).OrderBy(part => groups.IndexOf(part.Group))];
        IEnumerable<EvidenceRow> rows = all.GroupBy(part => (part.Group, part.Collection))
            .Select(parts => EvidenceRow.Of(parts.Key.Group, parts.Key.Collection, [.. parts]));
        return new Evidence(
            [.. rows, EvidenceRow.Of(SampleDesign.Mean, SampleDesign.Mean, all)],
            checks.Count,
            onUnseenFeatures
        );
    }

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable()
            .Text("group", this.Select(row => row.Group))
            .Text("collection", this.Select(row => row.Collection));
        Interval.AddColumns(table, "lift_raw", this.Select(row => row.RawLift));
        Interval.AddColumns(table, "lift_clean", this.Select(row => row.CleanLift));
        Interval.AddColumns(table, "lift_change", this.Select(row => row.LiftChange));
        return table
            .Number("score_raw", this.Select(row => row.RawScore))
            .Number("score_clean", this.Select(row => row.CleanScore))
            .Number("precision_raw", this.Select(row => row.Scores.RawPrecision))
            .Number("precision_clean", this.Select(row => row.Scores.CleanPrecision));
    }
}
