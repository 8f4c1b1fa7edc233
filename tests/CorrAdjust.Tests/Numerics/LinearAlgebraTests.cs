using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class LinearAlgebraTests
{
    [Theory]
    [InlineData(5, 3)]
    [InlineData(30, 500)]
    [InlineData(131, 140)]
    [InlineData(420, 129)]
    public void PcaMatchesTheSingularValueDecomposition(int rows, int columns)
    {
        Matrix<double> x = Oracle.Centred(Oracle.Noise(rows, columns, rows));
        Pca pca = Pca.Fit(Columns.From(x), null, new Execution());
        var svd = x.Svd();
        Assert.Equal(Math.Min(rows - 1, columns), pca.Rank);
        Assert.Equal(Math.Min(100, pca.Rank), pca.Loadings.Count);
        Assert.All(pca.Variances.Zip(svd.S), pair =>
            Oracle.Close(pair.Second * pair.Second / (rows - 1), pair.First, 1e-9, 1e-12)
        );
        for (int k = 0; k < pca.Loadings.Count; k++)
        {
            Vector<double> expected = svd.VT.Row(k) * Math.Sign(svd.VT[k, svd.VT.Row(k).AbsoluteMaximumIndex()]);
            Oracle.Close(expected.ToColumnMatrix(), pca.Loadings.SelectColumns([k]).ToMatrix(), 1e-8);
        }
    }

    [Fact]
    public void PcaIsTheSameForAnyThreadCountAndWidth()
    {
        var x = Columns.From(Oracle.Centred(Oracle.Noise(640, 700, 1)));
        Pca one = Pca.Fit(x, 5, new Execution { Threads = 1, Width = VectorWidth.Bits128 });
        Pca two = Pca.Fit(x, 5, new Execution { Threads = 2, Width = VectorWidth.Bits256 });
        Assert.Equal(one.Loadings.Values, two.Loadings.Values);
        Matrix<double> data = x.ToMatrix();
        Matrix<double> v = one.Loadings.ToMatrix();
        Oracle.Close(
            v * Matrix<double>.Build.DiagonalOfDiagonalArray(one.Variances[..100]),
            data.TransposeThisAndMultiply(data * v) / 639,
            1e-10
        );
    }

    [Fact]
    public void EqualAndVanishingEigenvaluesGetOrthogonalLoadings()
    {
        Matrix<double> q = Oracle.Centred(Oracle.Noise(40, 6, 2)).QR().Q;
        Matrix<double> x =
            q
            * Matrix<double>.Build.DiagonalOfDiagonalArray([3, 3, 3, 1, 1, 1e-3])
            * Oracle.Noise(60, 6, 3).QR().Q.Transpose();
        Pca pca = Pca.Fit(Columns.From(x), null, new Execution());
        Matrix<double> v = pca.Loadings.ToMatrix();
        Assert.Equal(6, pca.Rank);
        Oracle.Close(Matrix<double>.Build.DenseIdentity(6), v.TransposeThisAndMultiply(v), 1e-9);
        Oracle.Close(x, x * v * v.Transpose(), 1e-9);
    }

    [Fact]
    public void TheKneeIsWhereTheCurveBends()
    {
        Assert.Equal(3, Knee.Find([40, 30, 20, .. Enumerable.Repeat(1.0, 17)]));
        Assert.Null(Knee.Find([.. Enumerable.Repeat(1.0, 20)]));
        Assert.Null(Knee.Find([5, 1]));
    }

    [Fact]
    public void VectorLoopsMatchScalarOnesAtEveryLength()
    {
        double[] a = Oracle.Noise(70, 1, 1).ToColumnMajorArray();
        double[] b = Oracle.Noise(70, 1, 2).ToColumnMajorArray();
        for (int length = 0; length <= 70; length++)
        {
            double[] sum = a[..length];
            Vectors.AddScaled(sum, 0.3, b);
            Oracle.Close(a.Zip(b, (x, y) => x * y).Take(length).Sum(), Vectors.Dot(a.AsSpan(0, length), b), 0, 1e-13);
            Assert.All(sum.Index(), item => Oracle.Close(a[item.Index] + 0.3 * b[item.Index], item.Item, 0, 1e-15));
        }
    }

    [Fact]
    public void SelectionAndSortingAgreeWithAFullSort()
    {
        var random = new Random(1);
        for (int length = 1; length < 300; length++)
        {
            double[] values =
            [
                .. Enumerable
                    .Range(0, length)
                    .Select(_ => length % 2 == 0 ? random.Next(1, 5) : Math.Pow(random.NextDouble(), 30)),
            ];
            double[] sorted = [.. values.Order()];
            int k = random.Next(length);
            Assert.Equal(sorted[k], OrderStatistics.Select<double>([.. values], k));
            Assert.Equal((sorted[length / 2] + sorted[(length - 1) / 2]) / 2, OrderStatistics.Median([.. values]));
            OrderStatistics.SortPositive(values);
            Assert.Equal(sorted, values);
        }
    }

    [Fact]
    public void RegressionMatchesLeastSquaresEvenWithARepeatedRegressor()
    {
        Matrix<double> y = Oracle.Noise(30, 7, 1);
        Matrix<double> x = Oracle.Noise(30, 3, 2);
        Matrix<double> design = x.Append(Matrix<double>.Build.Dense(30, 1, 1));
        Matrix<double> expected = y - design * design.QR().Solve(y);
        var (residuals, rSquareds) = CorrUtils.RegressOutColumns(y, x.Append(2 * x.Column(0).ToColumnMatrix()));
        Oracle.Close(expected, residuals, 1e-12);
        Oracle.Close(
            1 - Math.Pow(expected.Column(4).L2Norm() / Oracle.Centred(y).Column(4).L2Norm(), 2),
            rSquareds[4],
            1e-10
        );
    }

    [Fact]
    public void PearsonColumnsMatchDoublePrecision()
    {
        Matrix<double> x = Oracle.Noise(401, 261, 1) * 1e9 + 1e12;
        x.SetColumn(1, [.. Enumerable.Repeat(0.1, 401)]);
        float[] corrs = CorrUtils.ComputePearsonColumns(x);
        foreach (var ((first, second), expected, actual) in Oracle.AllPairs(261).Zip(Oracle.Correlations(x), corrs))
            Oracle.Close(first == 1 || second == 1 ? double.NaN : expected, actual, 0, 1e-6);
        Assert.Equal([1f, 2, 12], CorrUtils.FlattenCorrs(Matrix<double>.Build.Dense(3, 3, (i, j) => 10 * i + j)));
    }

    [Fact]
    public void TheSeededGeneratorIsSplitMix64()
    {
        // The algorithm's first output for the seed 0 is 0xE220A8397B1DCDAF.
        Assert.Equal((0xE220A8397B1DCDAF >> 11) / Math.Pow(2, 53), new SeededRandom(0).NextDouble());
    }

    [Fact]
    public void EigenvaluesThatCannotConvergeEndInAnError() =>
        Assert.Throws<ArithmeticException>(() => new Tridiagonal([1, double.NaN, 3], [1, 1, 0]).Eigenvalues());

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(130, 7, 259)]
    [InlineData(5, 400, 128)]
    public void MatrixProductsMatchMathNets(int rows, int depth, int columns)
    {
        Matrix<double> left = Oracle.Noise(rows, depth, 1);
        Matrix<double> right = Oracle.Noise(depth, columns, 2);
        Columns[] products =
        [
            MatrixProduct.Of(Columns.From(left), Columns.From(right), new Execution()),
            MatrixProduct.OfTransposed(Columns.From(left.Transpose()), Columns.From(right), new Execution()),
            MatrixProduct.WithTransposed(Columns.From(left), Columns.From(right.Transpose()), new Execution()),
        ];
        Assert.All(products, product => Oracle.Close(left * right, product.ToMatrix(), 1e-11));
    }
}
