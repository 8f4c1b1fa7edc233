namespace CorrAdjustNet;

/// <summary>
/// What a correction took: in all and, if it is no list of PCs, from each PC and from what each variable explains.
/// </summary>
internal static class RemovedVariance
{
    public const string ByPc = "removed_pcs";
    public const string ByVariable = "removed_variables";
    private const int LeastPcsShown = 20;

    /// <summary>The share of all variance that removing these PCs takes from the training data.</summary>
    public static double Share(PcaModel pca, Confounders confounders) =>
        confounders
            .PCs.Zip(confounders.Weights, (pc, weight) => pca.ExplainedVarianceRatio[pc] * weight * (2 - weight))
            .Sum();

    /// <summary>The share of the groups' variance that is gone.</summary>
    public static double Share(IEnumerable<GroupData> raw, IEnumerable<GroupData> clean, Execution execution)
    {
        return Math.Max(0, 1 - Total(clean) / Total(raw));

        double Total(IEnumerable<GroupData> groups) =>
            groups.Sum(group => group.Data.Spread(group.Rows, execution).Sum());
    }

    public static IEnumerable<FitTable> Tables(
        CleanedData data,
        PcaModel pca,
        int candidates,
        SampleDesign design,
        Execution execution
    )
    {
        yield return OfPcs(
            data.Clean!,
            pca,
            Math.Min(pca.ComponentCount, Math.Max(LeastPcsShown, candidates)),
            execution
        );
        if (VariablesOf(design) is [_, ..] some)
            yield return OfVariables(data.Raw.Data.Values, data.Clean!.Values, some, execution);
    }

    /// <summary>The variables that explain clearly more than chance, and of whose effect cleaning took over half.</summary>
    public static (string Variable, double Share)[] MostlyRemoved(
        CleanedData data,
        SampleDesign design,
        Execution execution
    )
    {
        return [.. execution.Map(VariablesOf(design), Removed).Where(each => each.Share > 0.5)];

        (string Variable, double Share) Removed(Variable variable)
        {
            var (before, total) = Explained(data.Raw.Data.Values, variable);
            bool isBeyondChance = before > 2 * variable.ShareByChance * total;
            return (variable.Name, isBeyondChance ? 1 - Explained(data.Clean!.Values, variable).Explained / before : 0);
        }

        static (double Explained, double Total) Explained(Columns values, Variable variable)
        {
            double[] centred = new double[variable.Present.Length];
            double explained = 0;
            double total = 0;
            for (int feature = 0; feature < values.Count; feature++)
            {
                total += values.GatherCentred(feature, variable.Present, centred);
                explained += variable.Explained(centred);
            }
            return (explained, total);
        }
    }

    /// <summary>A censored time explains no variance that could be measured.</summary>
    private static Variable[] VariablesOf(SampleDesign design) =>
        [
            .. design
                .Traits.Where(trait => trait.Censoring is null)
                .Select(Term.FullestOf)
                .Where(term => term.VariesAmong(term.Present))
                .Select(term => new Variable(term.Trait.Name, term.Present, term.RegressionAmong(term.Present))),
        ];

    private static FitTable OfPcs(FeatureMatrix clean, PcaModel pca, int count, Execution execution)
    {
        int[] pcs = [.. Enumerable.Range(0, count)];
        Columns left = pca.Project(clean, pcs, execution).Values;
        var chart = new FitChart(
            "What was removed of each PC",
            "The share of each PC's variance that cleaning took away.",
            [("Share removed", ["share_removed"])]
        );
        return new FitTable(ByPc, ["PC", "variance_share", "share_removed"], pcs.Select(Row), chart);

        (string, double[]) Row(int pc)
        {
            double kept = Vectors.SumOfSquares(left[pc]) / (clean.SampleCount - 1) / pca.ExplainedVariance[pc];
            return (Invariant($"{pc}"), [pca.ExplainedVarianceRatio[pc], Math.Max(0, 1 - kept)]);
        }
    }

    private static FitTable OfVariables(Columns raw, Columns clean, Variable[] variables, Execution execution)
    {
        (string Label, double[] Values)[] rows = execution.Map(variables, Row);
        var chart = new FitChart(
            "What each variable has to do with what was removed",
            "The share of the variance that each column of the sample annotation explains: in the Raw data, "
                + "in the part that cleaning removed, and in the Clean data. "
                + "A column that has no bearing explains the share called chance, on average.",
            [("Share explained", ["raw", "removed", "clean", "chance"])]
        );
        return new FitTable(
            ByVariable,
            ["variable", "raw", "removed", "clean", "chance"],
            rows.OrderByDescending(row => row.Values[1] - row.Values[3]),
            chart
        );

        (string, double[]) Row(Variable variable)
        {
            double[][] parts = Jagged.New<double>(3, variable.Present.Length);
            double[] explained = new double[parts.Length];
            double[] total = new double[parts.Length];
            for (int feature = 0; feature < raw.Count; feature++)
            {
                raw.GatherCentred(feature, variable.Present, parts[0]);
                clean.GatherCentred(feature, variable.Present, parts[2]);
                parts[0].CopyTo(parts[1], 0);
                Vectors.AddScaled(parts[1], -1, parts[2]);
                for (int part = 0; part < parts.Length; part++)
                {
                    total[part] += Vectors.SumOfSquares(parts[part]);
                    explained[part] += variable.Explained(parts[part]);
                }
            }

            return (
                variable.Name,
                [.. explained.Zip(total, (some, all) => all > 0 ? some / all : 0), variable.ShareByChance]
            );
        }
    }

    private sealed record Variable(string Name, int[] Present, LeastSquares Regression)
    {
        public double ShareByChance => (Regression.Rank - 1.0) / (Present.Length - 1);

        /// <summary>The sum of squares that it explains of centred values, which are overwritten.</summary>
        public double Explained(double[] values)
        {
            double total = Vectors.SumOfSquares(values);
            Regression.RemoveFit(values);
            return Math.Max(0, total - Vectors.SumOfSquares(values));
        }
    }
}
