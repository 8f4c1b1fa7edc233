using System.Buffers;

namespace CorrAdjustNet;

/// <summary>
/// An orthonormal basis of a few columns, for least squares. A column that adds no direction is set aside.
/// </summary>
internal sealed class Basis
{
    private const double Negligible = 1e-10;

    // From here on, matrix products are faster than one direction after the other.
    private const int ManyDirections = 32;
    private readonly List<double[]> directions = [];
    private readonly List<int> independent = [];
    private readonly List<int> dependent = [];
    private readonly List<double[]> coordinates = [];

    public Basis(Columns columns)
    {
        for (int c = 0; c < columns.Count; c++)
        {
            double[] rest = columns[c].ToArray();
            double[] along = new double[columns.Count];
            double[] again = new double[columns.Count];
            double length = Math.Sqrt(Vectors.SumOfSquares(rest));

            // Twice is enough for orthogonality to rounding.
            Remove(rest, along);
            Remove(rest, again);
            Vectors.AddScaled(along, 1, again);
            coordinates.Add(along);
            double left = Math.Sqrt(Vectors.SumOfSquares(rest));
            if (left <= Negligible * length)
            {
                dependent.Add(c);
                continue;
            }

            along[directions.Count] = left;
            Vectors.Scale(rest, 1 / left);
            directions.Add(rest);
            independent.Add(c);
        }
    }

    public int Rank => directions.Count;

    public IReadOnlyList<double[]> Directions => directions;

    private Columns AsMatrix => field ??= Columns.FromVectors(directions, asColumns: true);

    /// <summary>The columns that are combinations of earlier ones.</summary>
    public IReadOnlyList<int> Dependent => dependent;

    /// <summary>One of the original columns in this basis.</summary>
    public ReadOnlySpan<double> Coordinates(int column) => coordinates[column].AsSpan(0, Rank);

    /// <summary>The degrees of freedom that a fit spends in these rows. Over all rows that is the rank.</summary>
    public double Leverage(int[] rows) => directions.Sum(direction => rows.Sum(row => direction[row] * direction[row]));

    /// <summary>
    /// Leaves the residual in <paramref name="values"/> and the Rank coordinates removed in <paramref name="along"/>.
    /// </summary>
    public void Remove(Span<double> values, Span<double> along)
    {
        for (int k = 0; k < directions.Count; k++)
        {
            along[k] = Vectors.Dot(directions[k], values);
            Vectors.AddScaled(values, -along[k], directions[k]);
        }
    }

    /// <summary>As <see cref="Remove"/> does, for columns that lie one after the other. Returns their coordinates.</summary>
    public Columns RemoveFromEach(Memory<double> block, int count, Execution execution)
    {
        int rows = block.Length / count;
        var along = new Columns(Rank, count);
        if (Rank < ManyDirections)
        {
            for (int j = 0; j < count; j++)
            {
                Remove(block.Span.Slice(j * rows, rows), along[j]);
            }

            return along;
        }

        var basis = new VectorSet<double>(AsMatrix.Values, Rank, rows, rows);
        MatrixProduct.Dots(basis, new VectorSet<double>(block, count, rows, rows), along.Values, Rank, execution);
        double[] fitted = ArrayPool<double>.Shared.Rent(block.Length);
        MatrixProduct.Dots(
            basis.Transposed(),
            new VectorSet<double>(along.Values, count, Rank, Rank),
            fitted,
            rows,
            execution
        );
        Vectors.AddScaled(block.Span, -1, fitted);
        ArrayPool<double>.Shared.Return(fitted);
        return along;
    }

    /// <summary>The least-squares coefficient of each original column; 0 for a dependent one.</summary>
    public double[] Solve(ReadOnlySpan<double> values)
    {
        double[] along = new double[Rank];
        double[] coefficients = new double[coordinates.Count];
        for (int k = 0; k < Rank; k++)
            along[k] = Vectors.Dot(directions[k], values);
        for (int k = Rank - 1; k >= 0; k--)
        {
            double[] column = coordinates[independent[k]];
            double coefficient = along[k] / column[k];
            coefficients[independent[k]] = coefficient;
            Vectors.AddScaled(along.AsSpan(0, k), -coefficient, column);
        }

        return coefficients;
    }
}
