using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>
/// An immutable samples × features matrix with the ids of both. Its numbers are finite, unless it was made to allow
/// missing values, which are NaN.
/// </summary>
[TypeFormatterSource(typeof(NotebookDisplay))]
public sealed partial class FeatureMatrix : IDisplayable
{
    /// <summary>Copies a samples × features matrix.</summary>
    /// <exception cref="CorrAdjustException">An id is empty or repeated, or a value is NaN or infinite.</exception>
    public FeatureMatrix(IEnumerable<string> sampleIds, IEnumerable<string> featureIds, Matrix<double> values)
        : this(
            new Ids(sampleIds, "the sample ids"),
            new Ids(featureIds, "the feature ids"),
            Columns.From(values ?? throw new ArgumentNullException(nameof(values))),
            Origin.InMemory("the data")
        )
    {
        if (values.RowCount != SampleCount || values.ColumnCount != FeatureCount)
        {
            throw new ArgumentException(
                Invariant(
                    $"The matrix is {values.RowCount} × {values.ColumnCount}, "
                        + $"but the ids call for {SampleCount} samples × {FeatureCount} features."
                ),
                nameof(values)
            );
        }
        RequireFinite();
    }

    /// <summary>Copies an array indexed [sample, feature].</summary>
    /// <exception cref="CorrAdjustException">An id is empty or repeated, or a value is NaN or infinite.</exception>
    public FeatureMatrix(IEnumerable<string> sampleIds, IEnumerable<string> featureIds, double[,] values)
        : this(
            sampleIds,
            featureIds,
            Matrix<double>.Build.DenseOfArray(values ?? throw new ArgumentNullException(nameof(values)))
        ) { }

    internal FeatureMatrix(Ids samples, Ids features, Columns values, Origin origin)
    {
        Samples = samples;
        Features = features;
        Values = values;
        Origin = origin;
    }

    /// <summary>The ids of the rows.</summary>
    public IReadOnlyList<string> SampleIds => Samples;

    /// <summary>The ids of the columns.</summary>
    public IReadOnlyList<string> FeatureIds => Features;

    /// <summary>The number of rows.</summary>
    public int SampleCount => Samples.Count;

    /// <summary>The number of columns.</summary>
    public int FeatureCount => Features.Count;

    internal Ids Samples { get; }

    internal Ids Features { get; }

    internal Columns Values { get; }

    internal Origin Origin { get; }

    internal long Bytes => (long)SampleCount * FeatureCount * sizeof(double);

    /// <summary>The value at a row and a column, from 0.</summary>
    public double this[int sample, int feature] =>
        (uint)sample < SampleCount && (uint)feature < FeatureCount
            ? Values[feature][sample]
            : throw new ArgumentOutOfRangeException((uint)sample < SampleCount ? nameof(feature) : nameof(sample));

    /// <summary>The value of a feature in a sample.</summary>
    public double this[string sampleId, string featureId] =>
        Samples.Has(sampleId) && Features.Has(featureId)
            ? this[Samples.IndexOf(sampleId), Features.IndexOf(featureId)]
            : throw new KeyNotFoundException(
                Samples.Has(sampleId)
                    ? $"No feature {Wording.Quote(featureId)}."
                    : $"No sample {Wording.Quote(sampleId)}."
            );

    /// <summary>
    /// As the constructor, but NaN is a missing value, for a model with <see cref="CorrAdjustOptions.Missing"/>.
    /// </summary>
    public static FeatureMatrix AllowingMissing(
        IEnumerable<string> sampleIds,
        IEnumerable<string> featureIds,
        Matrix<double> values
    )
    {
        ArgumentNullException.ThrowIfNull(values);
        var shape = new FeatureMatrix(
            sampleIds,
            featureIds,
            Matrix<double>.Build.Dense(values.RowCount, values.ColumnCount)
        );
        return shape.With(Columns.From(values)).RequireFinite(allowsMissing: true);
    }

    /// <summary>A column <c>sample</c> of ids, then a column per feature.</summary>
    public DataFrame ToDataFrame() => ToTable(SampleCount, FeatureCount).ToDataFrame();

    /// <summary>A copy of the values, samples × features.</summary>
    public Matrix<double> ToMatrix() => Values.ToMatrix();

    /// <summary>log2(value + pseudocount).</summary>
    /// <exception cref="CorrAdjustException">A sum is not positive.</exception>
    public FeatureMatrix Log2(double pseudocount = 1)
    {
        if (!double.IsFinite(pseudocount))
            throw new ArgumentOutOfRangeException(nameof(pseudocount), "The pseudocount must be finite.");
        int bad = Array.FindIndex(Values.Values, value => value + pseudocount <= 0);
        if (bad >= 0)
        {
            throw new CorrAdjustException(
                $"{Place(bad)}: {Values.Values[bad]} + {pseudocount} has no logarithm. "
                    + $"Use a larger pseudocount, or check whether the data is already on a log scale."
            );
        }
        var logs = new Columns(
            SampleCount,
            FeatureCount,
            Array.ConvertAll(Values.Values, value => Math.Log2(value + pseudocount))
        );
        return With(logs);
    }

    /// <summary>The given samples, in the order given.</summary>
    public FeatureMatrix SelectSamples(IEnumerable<string> sampleIds) =>
        SelectSamples(
            Samples.Locate([.. sampleIds], "sample", "the selection", Origin.Label, "Select only ids from SampleIds.")
        );

    /// <summary>The given features, in the order given.</summary>
    public FeatureMatrix SelectFeatures(IEnumerable<string> featureIds) =>
        SelectFeatures(
            Features.Locate(
                [.. featureIds],
                "feature",
                "the selection",
                Origin.Label,
                "Select only ids from FeatureIds."
            )
        );

    /// <summary>
    /// This matrix's features, then another's. Samples are matched by id and keep this matrix's order.
    /// </summary>
    /// <exception cref="CorrAdjustException">The two have different samples, or share a feature id.</exception>
    public FeatureMatrix JoinFeatures(FeatureMatrix other)
    {
        ArgumentNullException.ThrowIfNull(other);
        RequireOrientation();
        other.RequireOrientation();
        const string Remedy = "Select the shared samples from both first.";
        Samples.Locate(other.Samples, "sample", "the second matrix", "The first matrix", Remedy);
        Columns added = other.Values.SelectRows(
            other.Samples.Locate(Samples, "sample", "the first matrix", "The second matrix", Remedy)
        );
        var features = new Ids(Features.Concat(other.Features), "the joined features");
        var origin = new Origin("the joined data", [.. Origin.Files.Union(other.Origin.Files)]);
        return new FeatureMatrix(
            Samples,
            features,
            new Columns(SampleCount, features.Count, [.. Values.Values, .. added.Values]),
            origin
        );
    }

    /// <summary>
    /// Keeps the features that reach <paramref name="minCount"/> in at least <paramref name="minFraction"/> of the
    /// samples.
    /// </summary>
    public FeatureMatrix FilterLowCounts(double minCount, double minFraction = 0.5)
    {
        RequireOrientation();
        if (!(minCount >= 0))
            throw new ArgumentOutOfRangeException(nameof(minCount), "The count must be 0 or more.");
        if (minFraction is not (> 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(minFraction), "The fraction must be above 0 and at most 1.");
        int[] kept =
        [
            .. Enumerable
                .Range(0, FeatureCount)
                .Where(j => Values[j].ToArray().Count(value => value >= minCount) >= minFraction * SampleCount - 1e-9),
        ];
        return kept.Length > 0
            ? SelectFeatures(kept)
            : throw new CorrAdjustException(
                $"{Origin}: no feature reaches a count of {minCount} in {minFraction:0.#%} of the samples. "
                    + $"Lower the threshold."
            );
    }

    /// <summary>Swaps samples and features.</summary>
    public FeatureMatrix Transpose() => new(Features, Samples, Values.Transpose(), Origin.Transposed());

    /// <summary>The first rows and columns.</summary>
    public override string ToString() =>
        Preview.Text(ToTable(Preview.Rows, Preview.Columns), SampleCount, FeatureCount);

    string IDisplayable.ToHtml() => Preview.Html(ToTable(Preview.Rows, Preview.Columns), SampleCount, FeatureCount);

    /// <summary>For whatever treats samples and features differently, and has no ids to tell them apart by.</summary>
    internal FeatureMatrix RequireOrientation() =>
        Origin.IsOriented
            ? this
            : throw new CorrAdjustException(
                $"{Origin}: nothing shows whether {Wording.Few(Samples)} or {Wording.Few(Features)} are the samples. "
                    + $"Say which with ReadOptions.Orientation, or head the column of ids \"sample\" or \"gene\"."
            );

    internal FeatureMatrix SelectSamples(int[] rows) =>
        new(new Ids(rows.Select(i => Samples[i]), "the selection"), Features, Values.SelectRows(rows), Origin);

    internal FeatureMatrix SelectFeatures(int[] columns) =>
        columns.SequenceEqual(Enumerable.Range(0, FeatureCount))
            ? this
            : new(
                Samples,
                new Ids(columns.Select(j => Features[j]), "the selection"),
                Values.SelectColumns(columns),
                Origin
            );

    internal FeatureMatrix With(Columns values) => new(Samples, Features, values, Origin);

    internal FeatureMatrix With(Origin origin) => new(Samples, Features, Values, origin);

    internal FeatureMatrix Renamed(Ids features) => new(Samples, features, Values, Origin);

    /// <summary>Names a position in Values.Values, for messages.</summary>
    internal string Place(int cell)
    {
        (int feature, int sample) = Math.DivRem(cell, SampleCount);
        var (sampleId, featureId) = (Samples[sample], Features[feature]);
        return $"{Origin.Place(sampleId, featureId)}, sample {Wording.Quote(sampleId)}, feature {Wording.Quote(featureId)}";
    }

    internal FeatureMatrix RequireFinite(bool allowsMissing = false)
    {
        if (SampleCount == 0 || FeatureCount == 0)
        {
            throw new CorrAdjustException(
                $"{Origin} has {SampleCount} samples and {FeatureCount} features. It needs at least one of each."
            );
        }
        if (Gaps.AreFinite(Values.Values))
            return this;
        int bad = Array.FindIndex(Values.Values, value =>
            allowsMissing ? double.IsInfinity(value) : !double.IsFinite(value)
        );
        return bad < 0
            ? this
            : throw new CorrAdjustException(
                $"{Place(bad)}: the value is {(double.IsNaN(Values.Values[bad]) ? "missing" : "infinite")}. "
                    + $"Fill it in, or remove its feature or sample. "
                    + $"Only a model can drop or impute missing values (FeatureMatrix.AllowingMissing, "
                    + $"CorrAdjustOptions.Missing)."
            );
    }

    private PlainTable ToTable(int rows, int columns)
    {
        string heading = "sample";
        while (Features.Has(heading))
            heading += "_id";
        var table = new PlainTable().Text(heading, Samples.Take(rows));
        for (int j = 0; j < Math.Min(columns, FeatureCount); j++)
            table.Number(Features[j], Values[j][..Math.Min(rows, SampleCount)].ToArray());
        return table;
    }
}
