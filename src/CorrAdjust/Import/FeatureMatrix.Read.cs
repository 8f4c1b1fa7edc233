using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

public sealed partial class FeatureMatrix
{
    /// <summary>The same as <see cref="FromDataFrame"/>.</summary>
    public static implicit operator FeatureMatrix(DataFrame frame) => FromDataFrame(frame);

    /// <summary>
    /// Reads delimited text (plain or gzip), GCT, featureCounts output, a GEO series matrix, .xlsx, .h5ad or Parquet,
    /// known by content. The format, the first heading or the shape tells which side the samples are on. If none does,
    /// only a model can use the matrix, unless <see cref="ReadOptions.Orientation"/> says it.
    /// </summary>
    /// <exception cref="CorrAdjustException">The file is missing, broken or ambiguous.</exception>
    public static FeatureMatrix Read(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MatrixImport.Read([path], options ?? new ReadOptions(), cancellationToken);

    /// <summary>
    /// Merges a file for each sample by feature id, as <see cref="Read"/> does for a folder of them. A sample is named by the
    /// part of its path that differs. One file is read as a table.
    /// </summary>
    /// <exception cref="CorrAdjustException">A file is missing or broken, or has other features than the first.</exception>
    public static FeatureMatrix ReadFiles(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        paths?.ToArray() is [_, ..] files
            ? MatrixImport.Read(files, options ?? new ReadOptions(), cancellationToken)
            : throw new ArgumentException("Give at least one path.", nameof(paths));

    /// <summary>What the reader decided, a line each. A model says these itself.</summary>
    /// <param name="spelling">How to name options. By default as in code.</param>
    public IReadOnlyList<string> DescribeReading(OptionSpelling? spelling = null) =>
        [.. Origin.Notes.Select(note => Spell(note, spelling))];

    /// <summary>
    /// Takes sample ids from the first column and a feature from each other one, of any numeric type.
    /// </summary>
    /// <exception cref="CorrAdjustException">A column is not numeric, or a value is null, NaN or infinite.</exception>
    public static FeatureMatrix FromDataFrame(DataFrame frame) => DataFrames.ToMatrix(frame).RequireFinite();

    /// <summary>
    /// As <see cref="FromDataFrame"/>, but null and NaN are missing values, for a model with
    /// <see cref="CorrAdjustOptions.Missing"/>.
    /// </summary>
    public static FeatureMatrix AllowingMissing(DataFrame frame) =>
        DataFrames.ToMatrix(frame).RequireFinite(allowsMissing: true);
}
