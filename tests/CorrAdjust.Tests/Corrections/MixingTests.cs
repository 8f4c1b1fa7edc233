using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>The arithmetic of shrink and learned, against dense matrices.</summary>
public class MixingTests : Sandbox
{
    [Theory]
    [InlineData(40, 3300, 0, 0)]
    [InlineData(40, 200, 4, 0)]
    [InlineData(40, 200, 16, 2)]
    [InlineData(40, 25, 2, 0)]
    public void ShrinkingMatchesItsFormula(int samples, int features, int level, int covariates)
    {
        var (x, projector) = Data(samples, features, covariates);
        Preprocessed work = AsRaw(x, covariates);
        Cleaning cleaning = new Shrinking(level).ApplyTo(work, TransformMode.Regress, new Execution());

        Matrix<double> whole = MixingOracle.Shrinker(x, level) * projector;
        Oracle.Close(whole * x, work.Data.ToMatrix(), 1e-9);
        Oracle.Close(MixingOracle.SampleSize(whole), samples - covariates - cleaning.DegreesSpent[0], 1e-8);
        Oracle.Close(
            1 - Math.Pow((whole * x).Column(3).L2Norm() / (projector * x).Column(3).L2Norm(), 2),
            cleaning.RSquareds[3],
            1e-8,
            1e-12
        );
    }

    [Fact]
    public void ShrinkingMoreSamplesThanFeaturesMatchesItsFormula()
    {
        var (x, _) = Data(Spectrum.MostInFull + 6, 30, 0);
        Preprocessed work = AsRaw(x, 0);
        new Shrinking(4).ApplyTo(work, TransformMode.Regress, new Execution());

        // The operator times Z is Z times the same function of ZᵀZ.
        Matrix<double> unit = MixingOracle.Unit(x);
        var evd = unit.TransposeThisAndMultiply(unit).Evd(Symmetricity.Symmetric);
        double ridge = evd.D[25, 25];
        var gains = Matrix<double>.Build.DenseDiagonal(30, 30, k => Math.Sqrt(ridge / (evd.D[k, k] + ridge)));
        Matrix<double> expected = unit * evd.EigenVectors * gains * evd.EigenVectors.Transpose();
        Oracle.Close(expected.NormalizeColumns(2), work.Data.ToMatrix().NormalizeColumns(2), 1e-9);
    }

    [Fact]
    public void ALargeGroupScoresAlikeAtAllLevelsTogetherAndOnceCleaned()
    {
        var execution = new Execution();
        var index = new PairIndex(new PairPlan(Small.Features, Small.Collections), Quiet, execution);
        Matrix<double> x = Oracle.Centred(Small.Counts.Log2().ToMatrix());
        var spectrum = new Spectrum(GroupData.Of(AsRaw(x, 0), 0), execution, mostInFull: 20, leading: 18);
        ShrunkGroup group = new ShrunkGroup(spectrum, spectrum.Coordinates(), []).At(0);
        using var scorer = new GroupScorer(index, execution);

        LevelTrial[] together = ShrinkLevels.Try([group], index, Pairs.Subsets, execution, null);

        Assert.True(spectrum.HasRest);
        Assert.All(together, trial =>
        {
            var cleaned = GroupData.Of(AsRaw(x, 0), 0);
            var mixing = new SampleOperator(
                spectrum.Directions,
                spectrum.Gains(trial.Level),
                spectrum.RestGain(trial.Level)
            );
            mixing.ApplyTo(cleaned, new double[x.ColumnCount], new double[x.ColumnCount], execution);
            Oracle.Close(scorer.Grid([cleaned], Pairs.Subsets).Validation, trial.Scores.Validation, 1e-3, 1e-6);
            Oracle.Close(
                scorer.Grid([group.At(trial.Level)], Pairs.Subsets).Training,
                trial.Scores.Training,
                1e-3,
                1e-6
            );
        });

        // The leading directions alone give nearly the correlations of the whole operator.
        Matrix<double> exact = MixingOracle.Unit(MixingOracle.Shrinker(x, 2) * x);
        Matrix<double> nearly = group.Coordinates.ScaleRows(group.At(2).Gains).ToMatrix().NormalizeColumns(2);
        Oracle.Close(exact.TransposeThisAndMultiply(exact), nearly.TransposeThisAndMultiply(nearly), 0.02);
    }

    [Theory]
    [InlineData(40, 3300, 12, 0)]
    [InlineData(40, 200, 12, 2)]
    [InlineData(20, 200, 30, 0)]
    public void LearnedMixingMatchesItsFormula(int samples, int features, int directions, int covariates)
    {
        var (x, projector) = Data(samples, features, covariates);
        Matrix<double> mix =
            Matrix<double>.Build.DenseIdentity(directions) + Oracle.Noise(directions, directions, 5) / 10;
        Matrix<double> loadings = Oracle.Noise(directions, features, 6);
        var correction = new LearnedMixing(
            4,
            1,
            new Ids([SampleAnnotation.DefaultGroup], ""),
            [new LearnedGroup(Columns.From(mix), Columns.From(loadings))]
        );
        Preprocessed work = AsRaw(x, covariates);
        Cleaning cleaning = correction.ApplyTo(work, TransformMode.Regress, new Execution());

        Matrix<double> whole = MixingOracle.Mixer(x, 4, mix, loadings) * projector;
        Oracle.Close(whole * x, work.Data.ToMatrix(), 1e-8);
        Oracle.Close(MixingOracle.SampleSize(whole), samples - covariates - cleaning.DegreesSpent[0], 1e-8);
    }

    [Theory]
    [InlineData(CorrSign.Absolute, false)]
    [InlineData(CorrSign.Positive, false)]
    [InlineData(CorrSign.Negative, true)]
    public void TheGradientMatchesFiniteDifferences(CorrSign sign, bool twoTypes)
    {
        const int Directions = 5;
        ReferenceCollection collection = TwoGroups.Collections[twoTypes ? 1 : 0];
        Membership membership = new PairPlan(TwoGroups.Features, [collection]).Memberships[0];
        Minibatch minibatch = DrawMinibatch(membership) with { Sign = sign };
        var spectrum = new Spectrum(
            GroupData.Of(AsRaw(Oracle.Rows(TwoGroups.Counts.Log2().ToMatrix(), Enumerable.Range(0, 20)), 0), 0),
            new Execution()
        );
        var group = new ShrunkGroup(spectrum, spectrum.Coordinates(), spectrum.Gains(2));
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(Directions);
        Matrix<double> mix = identity + Oracle.Noise(Directions, Directions, 1) / 5;

        Columns gradient = new MixGradient(group.Depth, Directions, new Execution()).Of(
            minibatch,
            group,
            Columns.From(mix),
            jitter: 0,
            seed: 1
        );
        Matrix<double> expected = Matrix<double>.Build.Dense(Directions, Directions, (i, j) =>
            (ObjectiveAt(i, j, 1e-7) - ObjectiveAt(i, j, -1e-7)) / 2e-7
        );
        Oracle.Close(expected, gradient.ToMatrix(), 2e-4 * expected.Enumerate().Max(Math.Abs));

        Oracle.Close(
            ObjectiveAt(0, 0, 0),
            new MixGradient(group.Depth, Directions, new Execution())
                .Terms(minibatch, new MixedGroup(group, Columns.From(mix)))
                .Average(),
            1e-4,
            1e-6
        );

        double ObjectiveAt(int i, int j, double step)
        {
            Matrix<double> nudge = identity.Clone();
            nudge[i, j] += step;
            Matrix<double> shrunk = group
                .Coordinates.SelectColumns([.. minibatch.Rows, .. minibatch.Columns])
                .ScaleRows(group.Gains)
                .ToMatrix();
            shrunk.SetSubMatrix(0, 0, nudge * mix * shrunk.SubMatrix(0, Directions, 0, shrunk.ColumnCount));
            return MixingOracle.Objective(minibatch, shrunk.NormalizeColumns(2));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AMinibatchHoldsOnlyEligiblePairsWeighedByTheirSharedSets(int collection)
    {
        Minibatch minibatch = DrawMinibatch(
            new PairPlan(TwoGroups.Features, [TwoGroups.Collections[collection]]).Memberships[0]
        );
        int[] mask = Oracle.Mask(TwoGroups.Features, TwoGroups.Collections[collection]);
        (int Row, int Column)[] pairs =
        [
            .. minibatch.Rows.SelectMany(row => minibatch.Columns.Select(column => (row, column))),
        ];
        Assert.All(pairs, pair =>
            Assert.True(
                pair.Row != pair.Column
                    && mask[
                        Pairs.Index(
                            Math.Min(pair.Row, pair.Column),
                            Math.Max(pair.Row, pair.Column),
                            TwoGroups.Features.Count
                        )
                    ] >= 0
            )
        );
        Assert.Equal(
            pairs.Select(pair =>
                (float)TwoGroups.Sets[collection].Count(set => set.Contains(pair.Row) && set.Contains(pair.Column))
            ),
            minibatch.Weights[..pairs.Length]
        );
        Assert.Contains(minibatch.Weights, weight => weight > 0);
    }

    private static Minibatch DrawMinibatch(Membership membership) =>
        MinibatchSource.Of(membership, _ => true).Single().Draw(new SeededRandom(1));

    /// <summary>
    /// Data with strong directions and an offset, but none along the covariates; and what removes both.
    /// </summary>
    private static (Matrix<double> X, Matrix<double> Projector) Data(int samples, int features, int covariates)
    {
        Matrix<double> q = Oracle
            .Noise(samples, covariates + 1, 4)
            .MapIndexed((_, j, value) => j == 0 ? 1 : value)
            .QR()
            .Q;
        Matrix<double> projector = Matrix<double>.Build.DenseIdentity(samples) - q.TransposeAndMultiply(q);
        return (
            projector
                * (Oracle.Noise(samples, features, 1) + Oracle.Noise(samples, 3, 2) * Oracle.Noise(3, features, 3))
                + 0.3,
            projector
        );
    }

    private static Preprocessed AsRaw(Matrix<double> x, int covariates)
    {
        var data = new FeatureMatrix(
            Enumerable.Range(0, x.RowCount).Select(i => $"s{i}"),
            Enumerable.Range(0, x.ColumnCount).Select(j => $"g{j}"),
            x
        );
        return new Preprocessed(data, SampleAnnotation.GroupsOf(data, null), [new bool[x.ColumnCount]])
        {
            Removed = new Columns(x.RowCount, covariates),
        };
    }
}
