using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Shrinking and learned mixing as dense matrices of samples × samples, in double precision.</summary>
internal static class MixingOracle
{
    public static Matrix<double> Unit(Matrix<double> x) => Oracle.Centred(x).NormalizeColumns(2);

    public static Matrix<double> Shrinker(Matrix<double> x, int level)
    {
        Matrix<double> gram = Unit(x).TransposeAndMultiply(Unit(x));
        double ridge = gram.Svd().S[level];
        return level == 0 ? Identity(x) : Map(gram, value => Math.Sqrt(ridge / (value + ridge)));
    }

    /// <summary>The symmetric root of MᵀM, scaled so that its largest eigenvalue within the data's span is 1.</summary>
    public static Matrix<double> Mixer(Matrix<double> x, int level, Matrix<double> mix, Matrix<double> loadings)
    {
        Matrix<double> shrinker = Shrinker(x, level);
        Matrix<double> span = Map(Unit(x).TransposeAndMultiply(Unit(x)), value => value > 1e-8 ? 1 : 0);
        var svd = (shrinker * Unit(x) * loadings.Transpose()).Svd();
        int kept = svd.S.Count(value => value > 1e-7 * svd.S[0]);
        Matrix<double> basis = svd.U.SubMatrix(0, x.RowCount, 0, kept) * svd.VT.SubMatrix(0, kept, 0, mix.RowCount);
        Matrix<double> whole = (Identity(x) + basis * (mix - Identity(mix)) * basis.Transpose()) * shrinker * span;
        Matrix<double> root = Map(whole.TransposeThisAndMultiply(whole), value => value > 1e-12 ? Math.Sqrt(value) : 0);
        return root / root.L2Norm();
    }

    /// <summary>For an operator that includes the centring and any covariates.</summary>
    public static double SampleSize(Matrix<double> whole)
    {
        Matrix<double> square = whole.TransposeThisAndMultiply(whole);
        return 1 + Math.Pow(square.Trace(), 2) / (square * square).Trace();
    }

    /// <summary>What learning raises, for unit columns: a minibatch's rows, then its columns.</summary>
    public static double Objective(Minibatch minibatch, Matrix<double> units)
    {
        int rows = minibatch.Rows.Length;
        int columns = minibatch.Columns.Length;
        Matrix<double> r = units
            .SubMatrix(0, units.RowCount, 0, rows)
            .TransposeThisAndMultiply(units.SubMatrix(0, units.RowCount, rows, columns));
        double rms = r.FrobeniusNorm() / Math.Sqrt(rows * columns);
        Matrix<double> odds = r.Map(
            value => Math.Exp(PartnerObjective.Sharpness * Oracle.Key(minibatch.Sign, value) / rms),
            Zeros.Include
        );
        Matrix<double> weights = Matrix<double>.Build.Dense(rows, columns, (i, j) =>
            minibatch.Weights[i * columns + j]
        );
        return (SumOverRows(odds, weights) + SumOverRows(odds.Transpose(), weights.Transpose())) / (rows + columns);
    }

    private static double SumOverRows(Matrix<double> odds, Matrix<double> weights)
    {
        Matrix<double> picks = odds.NormalizeRows(1);
        Vector<double> totals = weights.RowSums();
        Matrix<double> predicted = totals.OuterProduct(weights.ColumnSums()) / totals.Sum();
        return Enumerable
            .Range(0, odds.RowCount)
            .Sum(i =>
            {
                double floor = Math.Max(PartnerObjective.LeastFloor, weights.Row(i).Average());
                double ratio = (picks.Row(i) * weights.Row(i) + floor) / (picks.Row(i) * predicted.Row(i) + floor);
                return Math.Pow(totals[i] / totals.Average(), 0.25) * Math.Log(ratio);
            });
    }

    private static Matrix<double> Identity(Matrix<double> like) => Matrix<double>.Build.DenseIdentity(like.RowCount);

    private static Matrix<double> Map(Matrix<double> symmetric, Func<double, double> change)
    {
        var eigen = symmetric.Evd(Symmetricity.Symmetric);
        Matrix<double> values = Matrix<double>.Build.DenseOfDiagonalArray([
            .. eigen.EigenValues.Select(value => change(value.Real)),
        ]);
        return eigen.EigenVectors * values * eigen.EigenVectors.Transpose();
    }
}
