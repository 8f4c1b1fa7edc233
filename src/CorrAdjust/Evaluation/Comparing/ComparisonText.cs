namespace CorrAdjustNet;

/// <summary>Puts a comparison into words.</summary>
internal static class ComparisonText
{
    public static IEnumerable<string> Sentences(ComparisonTable table)
    {
        MethodScore recommended = table.OverallOf(table.Recommended);
        MethodScore best = table.OverallOf(table.Best);
        string name = Wording.Printable(recommended.Method);
        if (table.IsShuffled)
            yield return EvidenceText.Shuffled;

        yield return recommended.Method == best.Method
            ? $"Recommended: {name}. It has the highest "
                + $"lift{(recommended == table.Overall[0] ? "" : ", and every simpler choice is clearly worse")}."
            : $"Recommended: {name}, the simplest choice that is not clearly worse than the best, "
                + $"{Wording.Printable(best.Method)}. "
                + $"The difference in lift, with its 95% interval, is {recommended.LiftAgainstBest.Signed()}.";
        yield return Figures(recommended, table.OverallOf(CandidateMethods.Raw));
        if (Losses(table) is { } losses)
            yield return losses;

        bool isLinked = table.Overall.Any(row => row.Lift.Low > 1);
        if (!isLinked)
        {
            yield return "The reference shows no link to this data under any method, so this comparison says little. "
                + "Check the coverage and the names.";
        }
        yield return NextStep(recommended.Method);
    }

    /// <summary>Rows for people to read.</summary>
    public static PlainTable InWords(IReadOnlyList<MethodScore> rows) =>
        new PlainTable()
            .Text("Method", rows.Select(row => row.Method))
            .Text("Lift (95% interval)", rows.Select(row => row.Lift.ToString()))
            .Text(
                "Change from raw",
                rows.Select(row => row.Method == CandidateMethods.Raw ? "" : row.LiftChange.Signed())
            )
            .Text("Neighbour lift", rows.Select(row => Invariant($"{row.NeighbourLift:0.00}")))
            .Text("Score", rows.Select(row => Invariant($"{row.Score:0.000}")))
            .Text("Variance removed", rows.Select(row => Invariant($"{100 * row.VarianceRemoved:0}%")));

    private static string Figures(MethodScore chosen, MethodScore raw)
    {
        string lift = Invariant(
            $"Among features whose memberships no method saw, "
                + $"its top pairs hold {chosen.Lift.Value:0.00} times as many known pairs as chance would put there"
        );
        if (chosen == raw)
            return lift + ".";
        return Invariant(
            $"{lift}, against {raw.Lift.Value:0.00} without cleaning: a change of {chosen.LiftChange.Signed()}. "
                + $"It removes {100 * chosen.VarianceRemoved:0}% of the variance."
        );
    }

    /// <summary>A mean can hide a group or a collection that lost.</summary>
    private static string? Losses(ComparisonTable table)
    {
        MethodScore? worst = table.Where(row => row.Method == table.Recommended).MinBy(row => row.LiftChange.Value);
        if (worst is not { LiftChange.Value: < 0 })
            return null;
        string group = worst.Group == SampleDesign.DefaultGroup ? "" : $" in the group {Wording.Quote(worst.Group)}";
        return $"It is worse than no cleaning for {Wording.Quote(worst.Collection)}{group}, "
            + $"by {worst.LiftChange.Signed()}.";
    }

    private static string NextStep(string method)
    {
        if (method == CandidateMethods.Raw)
            return "Next: use the data without a correction.";
        if (method == CandidateMethods.Covariates)
            return $"Next: remove only the covariates, by {Option("Run")} with {Option("RemovePCs", "none")} and the same options.";
        if (method == CandidateMethods.ChosenPcs)
            return $"Next: {Option("Run")} with the same options, which also checks the gain on unseen samples.";
        SearchMethod[] ours = [.. Methods.BySimplicity.Where(each => each.Name() == method)];
        if (ours is not [var chosen])
            return "Next: keep using that matrix. If it was made with these collections, its lift here is circular.";

        return $"Next: {Option("Run")} with {Option("Method", chosen)}, which also checks the gain on unseen samples.";
    }
}
