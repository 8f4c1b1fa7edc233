using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet;

/// <summary>A column-major matrix of Count columns, each Rows long.</summary>
internal sealed class Columns(int rows, int count, double[] values)
{
    /// <summary>Columns per parallel work item.</summary>
    public const int Block = 128;

    /// <summary>A variance this far below the one before a removal is rounding error.</summary>
    public const double Rounding = 1e-20;

    // The product kernel works on whole tiles, which would be mostly empty for fewer columns.
    private const int ManyColumns = 32;

    public Columns(int rows, int count)
        : this(rows, count, HugePages.NewArray<double>(checked(rows * count))) { }

    public int Rows => rows;

    public int Count => count;

    public double[] Values => values;

    public Span<double> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.AsSpan(column * rows, rows);
    }

    public static Columns From(Matrix<double> matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.ToColumnMajorArray());

    /// <summary>From equally long vectors, which become the columns or the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Columns FromVectors(List<double[]> vectors, bool asColumns)
    {
        int length = vectors[0].Length;
        if (asColumns)
        {
            var copied = new Columns(length, vectors.Count);
            for (int j = 0; j < vectors.Count; j++)
                vectors[j].CopyTo(copied[j]);
            return copied;
        }

        // A few columns at a time stay in cache while every row is dealt out to them.
        var turned = new Columns(vectors.Count, length);
        for (int start = 0; start < length; start += 16)
        {
            for (int i = 0; i < vectors.Count; i++)
            {
                double[] row = vectors[i];
                for (int j = start; j < Math.Min(length, start + 16); j++)
                    turned.Values[j * turned.Rows + i] = row[j];
            }
        }

        return turned;
    }

    public static Columns Identity(int size) => new Columns(size, size).PlusIdentity(1);

    public Matrix<double> ToMatrix() => Matrix<double>.Build.Dense(rows, count, [.. values]);

    public Columns Copy() => new(rows, count, [.. values]);

    public void ForEach(Execution execution, Action<int> column) => execution.ForBlocks(count, Block, (start, end) =>
        {
            for (int j = start; j < end; j++)
                column(j);
        });

    public Columns SelectColumns(IReadOnlyList<int> columns)
    {
        var result = new Columns(rows, columns.Count);
        for (int j = 0; j < columns.Count; j++)
            this[columns[j]].CopyTo(result[j]);
        return result;
    }

    /// <summary>These columns, and then the other's.</summary>
    public Columns Beside(Columns other) => new(rows, count + other.Count, [.. values, .. other.Values]);

    public Columns SelectRows(int[] chosen)
    {
        var result = new Columns(chosen.Length, count);
        for (int j = 0; j < count; j++)
            Gather(j, chosen, result[j]);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int column, int[] chosen, Span<double> target)
    {
        var source = this[column];
        for (int i = 0; i < chosen.Length; i++)
            target[i] = source[chosen[i]];
    }

    /// <summary>The reverse of <see cref="Gather"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(ReadOnlySpan<double> source, int column, int[] chosen)
    {
        Span<double> target = this[column];
        for (int i = 0; i < chosen.Length; i++)
            target[chosen[i]] = source[i];
    }

    /// <summary>Returns the sum of squares.</summary>
    public double GatherCentred(int column, int[] chosen, Span<double> target)
    {
        Gather(column, chosen, target);
        Vectors.Centre(target);
        return Vectors.SumOfSquares(target);
    }

    /// <summary>A copy in which each block of rows has the mean 0. A column that is constant in each becomes exactly 0.</summary>
    public Columns CentredWithin(int[][] blocks)
    {
        Columns centred = Copy();
        foreach (int[] block in blocks)
        {
            double[] part = new double[block.Length];
            for (int j = 0; j < count; j++)
            {
                GatherCentred(j, block, part);
                if (IsConstant(j, block))
                    Array.Clear(part);
                centred.Scatter(part, j, block);
            }
        }

        return centred;
    }

    /// <summary>Each column's sum of squares about its mean, over some rows.</summary>
    public double[] Spread(int[] chosen, Execution execution)
    {
        double[] spread = new double[count];
        execution.ForBlocks(count, Block, (start, end) =>
        {
            double[] column = new double[chosen.Length];
            for (int j = start; j < end; j++)
                spread[j] = GatherCentred(j, chosen, column);
        });
        return spread;
    }

    /// <summary>The flagged columns, and those that a removal has left with no variance beyond rounding.</summary>
    public bool[] Flattened(int[] chosen, double[] spreadBefore, bool[] flagged, Execution execution) =>
        [.. Spread(chosen, execution).Select((spread, j) => flagged[j] || spread <= Rounding * spreadBefore[j])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsConstant(int column, int[] chosen)
    {
        var source = this[column];
        foreach (int row in chosen)
        {
            if (source[row] != source[chosen[0]])
                return false;
        }

        return true;
    }

    /// <summary>
    /// How often a column's commonest value occurs in some rows. That is exact if it fills over a third of them, and
    /// otherwise a lower bound (Misra and Gries 1982).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LargestTie(int column, int[] chosen)
    {
        ReadOnlySpan<double> source = this[column];
        var (first, second) = (double.NaN, double.NaN);
        var (ofFirst, ofSecond) = (0, 0);
        foreach (int row in chosen)
        {
            if (source[row] == first)
                ofFirst++;
            else if (source[row] == second)
                ofSecond++;
            else if (ofFirst == 0)
                (first, ofFirst) = (source[row], 1);
            else if (ofSecond == 0)
                (second, ofSecond) = (source[row], 1);
            else
                (ofFirst, ofSecond) = (ofFirst - 1, ofSecond - 1);
        }

        (ofFirst, ofSecond) = (0, 0);
        foreach (int row in chosen)
        {
            ofFirst += source[row] == first ? 1 : 0;
            ofSecond += source[row] == second ? 1 : 0;
        }
        return Math.Max(ofFirst, ofSecond);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Columns Transpose()
    {
        var result = new Columns(count, rows);
        for (int start = 0; start < count; start += 16)
        {
            for (int i = 0; i < rows; i++)
            {
                for (int j = start; j < Math.Min(count, start + 16); j++)
                    result.Values[i * count + j] = values[j * rows + i];
            }
        }

        return result;
    }

    /// <summary>this · other.</summary>
    public Columns Times(Columns other, Execution execution)
    {
        if (other.Count >= ManyColumns)
        {
            return MatrixProduct.OfLarge(this, other, execution);
        }

        var result = new Columns(rows, other.Count);
        execution.ForBlocks(other.Count, 10, (start, end) =>
        {
            for (int j = 0; j < count; j++)
            {
                for (int k = start; k < end; k++)
                    Vectors.AddScaled(result[k], other[k][j], this[j]);
            }
        });
        return result;
    }

    /// <summary>thisᵀ · other.</summary>
    public Columns TransposeTimes(Columns other, Execution execution)
    {
        if (other.Count >= ManyColumns)
        {
            return MatrixProduct.OfTransposed(other, this, execution).Transpose();
        }

        var result = new Columns(count, other.Count);
        execution.ForBlocks(count, 16, (start, end) =>
        {
            for (int k = 0; k < other.Count; k++)
            {
                for (int j = start; j < end; j++)
                    result[k][j] = Vectors.Dot(this[j], other[k]);
            }
        });
        return result;
    }

    /// <summary>this · diag(factors).</summary>
    public Columns ScaleColumns(double[] factors)
    {
        Columns result = Copy();
        for (int j = 0; j < count; j++)
            Vectors.Scale(result[j], factors[j]);
        return result;
    }

    /// <summary>diag(factors) · this.</summary>
    public Columns ScaleRows(double[] factors) => Transpose().ScaleColumns(factors).Transpose();

    /// <summary>this + factor · I.</summary>
    public Columns PlusIdentity(double factor)
    {
        Columns result = Copy();
        for (int j = 0; j < count; j++)
            result[j][j] += factor;
        return result;
    }
}
