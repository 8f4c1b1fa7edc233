using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Counts each feature's pairs of at least some magnitude, the positive and the negative apart.</summary>
internal sealed class SignedCounts(TileLayout layout, float least, int workers) : ITileReducer
{
    // By worker, then twice the feature, plus 1 for the negative.
    private readonly int[][] counts = Jagged.New<int>(workers, 2 * layout.FeatureCount);

    public int Positive(int feature) => counts.Sum(own => own[2 * feature]);

    public int Negative(int feature) => counts.Sum(own => own[2 * feature + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        int[] own = counts[visit.Worker];
        var (rows, columns) = layout.FeaturesOf(visit.Tile);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = columns.Length - 1; column >= 0 && columns[column] > rows[row]; column--)
            {
                float value = visit.Values[row * Tile.Side + column];
                if (!(Math.Abs(value) >= least))
                    continue;
                int side = value < 0 ? 1 : 0;
                own[2 * rows[row] + side]++;
                own[2 * columns[column] + side]++;
            }
        }
    }
}
