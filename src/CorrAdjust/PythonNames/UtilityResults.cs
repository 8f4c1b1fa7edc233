using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet;

/// <summary>The result of <see cref="CorrUtils.RegressOutColumns"/>.</summary>
public sealed class RegressionResult
{
    internal RegressionResult(Matrix<double> residuals, double[] rSquareds)
    {
        Residuals = residuals;
        RSquareds = rSquareds;
    }

    /// <summary>Shaped as the data.</summary>
    public Matrix<double> Residuals { get; }

    /// <summary>One per column; 0 for a constant one.</summary>
    public IReadOnlyList<double> RSquareds { get; }

    /// <summary>Both results.</summary>
    public void Deconstruct(out Matrix<double> residuals, out IReadOnlyList<double> rSquareds)
    {
        residuals = Residuals;
        rSquareds = RSquareds;
    }

    /// <summary>The size of the residuals.</summary>
    public override string ToString() =>
        Invariant($"Residuals of {Residuals.RowCount:N0} × {Residuals.ColumnCount:N0}");
}

/// <summary>The result of <see cref="CorrUtils.ComputeAggregatedScores"/>.</summary>
public sealed class AggregatedScores
{
    internal AggregatedScores(long hits, long drawn, long known, long all)
    {
        BalancedPrecision = CorrAdjustNet.Enrichment.BalancedPrecision(hits, drawn, known, all);
        Enrichment = drawn == 0 || known == 0 ? 1 : (double)hits / drawn / ((double)known / all);
        PValue = Hypergeometric.TailOfAnySize(hits, all, known, drawn);
    }

    /// <summary>
    /// The share of reference pairs among the highly ranked, over their share among all; 1 if either is undefined.
    /// </summary>
    public double Enrichment { get; }

    /// <summary>BP@K.</summary>
    public double BalancedPrecision { get; }

    /// <summary>The hypergeometric upper tail.</summary>
    public double PValue { get; }

    /// <summary>The three scores.</summary>
    public override string ToString() =>
        Invariant($"enrichment {Enrichment:g4}, BP@K {BalancedPrecision:g4}, p {PValue:g3}");
}
