namespace CorrAdjustNet;

/// <summary>
/// With the same subjects in both groups, a pair's two correlations vary together by about c₁·c₂, where c is a feature's
/// correlation across the groups. That usually makes a difference more certain, and no credit is taken for it.
/// But if a treatment turns one feature round, it makes the difference less certain.
/// </summary>
internal sealed class PairedSubjects(float[] acrossGroups)
{
    /// <summary>Null if the groups share no subject.</summary>
    public static PairedSubjects? Of(Grouping? subjects, GroupData first, GroupData second, Execution execution)
    {
        if (subjects is null)
            return null;
        ILookup<int, int> inFirst = PositionsBySubject(first);
        ILookup<int, int> inSecond = PositionsBySubject(second);
        (int[] First, int[] Second)[] shared =
        [
            .. inFirst
                .Where(own => inSecond.Contains(own.Key))
                .Select(own => (own.ToArray(), inSecond[own.Key].ToArray())),
        ];
        if (shared.Length == 0)
            return null;

        float[] across = new float[first.Data.Count];
        var (rankedFirst, rankedSecond) = (
            first with
            {
                Kind = CorrelationKind.Spearman,
            },
            second with
            {
                Kind = CorrelationKind.Spearman,
            }
        );
        execution.ForBlocks(across.Length, Columns.Block, (start, end) =>
        {
            double[] a = new double[first.Depth];
            double[] b = new double[second.Depth];
            for (int j = start; j < end; j++)
            {
                rankedFirst.Standardize(j, a);
                rankedSecond.Standardize(j, b);
                across[j] = (float)shared.Sum(subject => Part(a, subject.First) * Part(b, subject.Second));
            }
        });
        return new PairedSubjects(across);

        ILookup<int, int> PositionsBySubject(GroupData group) =>
            group.Rows.Index().ToLookup(each => subjects.GroupOf[each.Item], each => each.Index);

        static double Part(double[] values, int[] positions) =>
            positions.Sum(position => values[position]) / Math.Sqrt(positions.Length);
    }

    public void Widen(int feature, int[] partners, Span<float> firstVariances, Span<float> secondVariances)
    {
        for (int n = 0; n < partners.Length; n++)
        {
            float factor = 1 - Math.Min(0, acrossGroups[feature] * acrossGroups[partners[n]]);
            firstVariances[n] *= factor;
            secondVariances[n] *= factor;
        }
    }
}
