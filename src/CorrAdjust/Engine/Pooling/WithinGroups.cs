namespace CorrAdjustNet;

/// <summary>
/// Several groups as one, whose correlations are the means of theirs. Each feature is standardised within each group, so
/// that neither a difference of means nor one of spreads makes a pair.
/// </summary>
internal static class WithinGroups
{
    /// <summary>The rows are those of the groups, in the data's order.</summary>
    public static GroupData Of(GroupData[] groups, Grouping? subjects, Execution execution)
    {
        int[] rows = [.. groups.SelectMany(group => group.Rows).Order()];
        var values = new Columns(groups[0].Data.Rows, groups[0].Data.Count);
        values.ForEach(execution, j =>
        {
            foreach (GroupData group in groups.Where(group => !group.Undefined[j]))
            {
                double[] column = new double[group.Depth];
                group.Standardize(j, column);
                Vectors.Scale(column, Math.Sqrt(group.Depth));
                values.Scatter(column, j, group.Rows);
            }
        });

        IEnumerable<int> features = Enumerable.Range(0, values.Count);
        bool[] undefined = [.. features.Select(j => groups.All(group => group.Undefined[j]))];
        double varianceByChance = groups.Sum(group =>
            Math.Pow((double)group.Depth / rows.Length, 2) / (group.SampleSize - 1)
        );
        int[][] unmeasured = [.. features.Select(j => undefined[j] ? [] : Unmeasured(j))];
        var pooled = new GroupData(values, rows, undefined, 1 + 1 / varianceByChance)
        {
            Gaps = unmeasured.Any(missing => missing.Length > 0) ? new Gaps(values.Rows, unmeasured) : null,
            Subjects = subjects?.Select(rows) is { } own && own.Count < rows.Length ? own : null,
            IsAdjusted = groups.Any(group => group.IsAdjusted),
            Inflation = groups.Any(group => group.Inflation is not null) ? [.. features.Select(MostInflation)] : null,
        };
        return SubjectEffect.AddTo(pooled, execution);

        int[] Unmeasured(int j) =>
            [
                .. groups
                    .SelectMany(group => group.Undefined[j] ? group.Rows : group.Gaps?.Rows[j] ?? [])
                    .Distinct()
                    .Order(),
            ];

        float MostInflation(int j) => groups.Max(group => group.Inflation?[j] ?? 1);
    }
}
