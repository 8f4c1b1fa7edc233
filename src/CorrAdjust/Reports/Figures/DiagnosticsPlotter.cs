using ScottPlot;

namespace CorrAdjustNet;

/// <summary>Figures for the weighted search, the two checks and the associations.</summary>
public static class DiagnosticsPlotter
{
    /// <summary>
    /// The figure <c>weights.png</c>: the share removed of each candidate PC, and the score at each accepted step.
    /// </summary>
    internal static Figure PlotWeights(FitResult fit, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        options ??= new FigureOptions();
        var weights = new Chart(options, "Weights", "PC", "Share removed");
        weights.Bars(fit.ConfounderPCs.Zip(fit.Weights, (pc, weight) => ((double)pc, weight)), weights.Colour(0));
        double[] greedy = [.. fit.Trajectory.Skip(1).Take(fit.Trajectory.Peak).Select(step => (double)step.PC!.Value)];
        if (greedy.Length > 0)
            weights.Line(greedy, Array.ConvertAll(greedy, _ => 1.04), weights.Colour(1), markerSize: 7).LineWidth = 0;
        weights.Key("Final weight", weights.Colour(0), null);
        weights.Key("Chosen by the greedy stage", weights.Colour(1), null);
        weights.CountTicks(0, fit.CandidateCount - 1);
        Chart.Ticks(weights.Plot.Axes.Left, Enumerable.Range(0, 5).Select(n => (n / 4.0, Chart.Number(n / 4.0))));

        SubsetScores[] scores =
        [
            fit.Trajectory[fit.Trajectory.Peak].GetScores(),
            .. fit.WeightSteps?.Select(step => step.Scores) ?? [],
        ];
        var course = new Chart(
            options,
            "From the greedy result",
            "Accepted step",
            Chart.ScoreName(fit.Trajectory.Metric)
        );
        double[] steps = [.. scores.Select((_, n) => (double)n)];
        double[] all = [.. scores.SelectMany(score => new[] { score.Training, score.Validation })];
        course.Line(steps, Array.ConvertAll(scores, score => score.Training), course.Colour(0), markerSize: 4);
        course.Line(steps, Array.ConvertAll(scores, score => score.Validation), course.Colour(0), Chart.Dotted, 4);
        course.Key("Training pairs", course.Colour(0), LinePattern.Solid);
        course.Key("Validation pairs", course.Colour(0), Chart.Dotted);
        course.CountTicks(0, steps.Length - 1);
        return new Figure(
            [
                weights.Finish(-1, fit.CandidateCount, 0, 1.09),
                course.Finish(-0.5, steps.Length - 0.5, 0, all.Max() * 1.06),
            ],
            2,
            options
        );
    }

    /// <summary>The figure <c>splits.png</c>: each split's held-out score, Raw beside Clean.</summary>
    internal static Figure PlotSplits(SplitCheck splits, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(splits);
        options ??= new FigureOptions();
        var chart = new Chart(
            options,
            "Does the correction help on unseen samples?",
            "Split",
            "Score on the held-out half"
        );
        chart.Bars(splits.Select(split => (split.Split - 0.19, split.RawScore)), chart.Colour(1), 0.36);
        chart.Bars(splits.Select(split => (split.Split + 0.19, split.CleanScore)), chart.Colour(0), 0.36);
        chart.Key(Invariant($"Raw: mean {splits.MeanRawScore:g3}"), chart.Colour(1), null);
        chart.Key(Invariant($"Clean: mean {splits.MeanCleanScore:g3}"), chart.Colour(0), null);
        chart.CountTicks(1, splits[^1].Split);
        return new Figure(
            [
                chart.Finish(
                    0.3,
                    splits[^1].Split + 0.7,
                    0,
                    splits.Max(split => Math.Max(split.RawScore, split.CleanScore)) * 1.06
                ),
            ],
            1,
            options
        );
    }

    /// <summary>
    /// The figure <c>permutations.png</c>: the scores reached under shuffled names, and the true one.
    /// </summary>
    internal static Figure PlotPermutations(PermutationTest test, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(test);
        options ??= new FigureOptions();
        const int Bins = 30;
        double[] shuffled = [.. test.Select(row => row.ValidationScore).Where(double.IsFinite)];
        double least = shuffled.Append(test.ObservedScore).Min();
        double width = Math.Max(1e-6, (shuffled.Append(test.ObservedScore).Max() - least) / Bins);
        (double Position, double Height)[] bars =
        [
            .. shuffled
                .CountBy(score => Math.Min(Bins - 1, (int)((score - least) / width)))
                .Select(bin => (least + (bin.Key + 0.5) * width, (double)bin.Value)),
        ];
        var chart = new Chart(
            options,
            "Are the reference sets linked to the data?",
            "Validation score reached",
            "Shuffles"
        );
        chart.Bars(bars, Chart.Grey, width * 0.92);
        chart.Plot.Add.VerticalLine(test.ObservedScore, 2, chart.Colour(0));
        chart.Key("Shuffled names", Chart.Grey, null);
        chart.Key(Invariant($"True names: p = {test.PValue:g2}"), chart.Colour(0), LinePattern.Solid);
        ((ScottPlot.TickGenerators.NumericAutomatic)chart.Plot.Axes.Left.TickGenerator).IntegerTicksOnly = true;
        return new Figure(
            [
                chart.Finish(
                    least - width,
                    least + (Bins + 1) * width,
                    0,
                    bars.Select(bar => bar.Height).DefaultIfEmpty(1).Max() * 1.08
                ),
            ],
            1,
            options
        );
    }

    /// <summary>
    /// The figure <c>associations.png</c>: a heat map of the variance that each variable explains in each PC. The 40
    /// most significant variables are shown.
    /// </summary>
    public static Figure PlotAssociations(FitResult fit, FigureOptions? options = null)
    {
        AssociationTable table = fit?.Associations
            ?? throw new ArgumentException("The fit had no sample variables to test.", nameof(fit));
        options ??= SizedFor(fit);
        var chart = new Chart(
            options,
            "Variance of each PC explained by each variable",
            "PC (confounders in brackets)",
            ""
        );
        int[] pcs = [.. Enumerable.Range(0, fit.CandidateCount)];
        return new Figure([AssociationMap.Draw(chart, table, pcs, LabelOf)], 1, options);

        string LabelOf(int pc) => fit.ConfounderPCs.Contains(pc) ? Invariant($"[{pc}]") : Chart.Number(pc);
    }

    internal static FigureOptions SizedFor(FitResult fit) =>
        AssociationMap.SizedFor(fit.Associations!, fit.CandidateCount);
}
