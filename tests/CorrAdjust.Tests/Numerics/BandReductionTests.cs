using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class BandReductionTests
{
    [Theory]
    [InlineData(3, 5)]
    [InlineData(49, 60)]
    [InlineData(50, 60)]
    [InlineData(97, 200)]
    [InlineData(128, 40)]
    [InlineData(301, 400)]
    public void TwoStagesGiveTheEigenpairsOfADenseSolver(int size, int depth)
    {
        Matrix<double> x = Oracle.Noise(size, depth, 3);
        Matrix<double> gram = x.TransposeAndMultiply(x);

        SymmetricEigen eigen = Solve(x, new Execution());
        Matrix<double> vectors = eigen.LeadingVectors(Math.Min(size, 25), new Execution()).ToMatrix();

        double[] expected =
        [
            .. gram.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending(),
        ];
        Assert.All(expected.Zip(eigen.Values), pair => Assert.Equal(pair.First, pair.Second, 1e-11 * expected[0]));
        Oracle.Close(
            gram * vectors,
            vectors * Matrix<double>.Build.DenseOfDiagonalArray(expected[..vectors.ColumnCount]),
            1e-10 * expected[0]
        );
        Oracle.Close(
            Matrix<double>.Build.DenseIdentity(vectors.ColumnCount),
            vectors.TransposeThisAndMultiply(vectors),
            1e-10
        );
        Assert.Equal(eigen.Values, Solve(x, new Execution { Threads = 1, Width = VectorWidth.Bits128 }).Values);
    }

    [Fact]
    public void ManyDirectionsAreRemovedFromABlockAsFromEachColumn()
    {
        var basis = new Basis(Columns.From(Oracle.Noise(150, 40, 1)));
        var block = Columns.From(Oracle.Noise(150, 7, 2));
        Columns each = block.Copy();
        var along = new Columns(40, 7);
        each.ForEach(new Execution(), j => basis.Remove(each[j], along[j]));

        Oracle.Close(along.ToMatrix(), basis.RemoveFromEach(block.Values, 7, new Execution()).ToMatrix(), 1e-12);
        Oracle.Close(each.ToMatrix(), block.ToMatrix(), 1e-12);
    }

    [Fact]
    public void TheInlinedExponentialIsAccurate() =>
        Assert.All(Enumerable.Range(-6000, 12001).Select(n => n / 100f), x =>
            Assert.Equal(1, Vectors.Exp(System.Runtime.Intrinsics.Vector256.Create(x))[0] / Math.Exp(x), 3e-6)
        );

    private static SymmetricEigen Solve(Matrix<double> x, Execution execution) =>
        new(new BandReduction(GramMatrix.Lower(Columns.From(x), ofRows: true, execution), execution, null));
}
