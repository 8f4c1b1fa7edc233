namespace CorrAdjustNet;

/// <summary>How a file lays out its samples and features.</summary>
public enum TableOrientation
{
    /// <summary>A row per sample and a column per feature.</summary>
    SamplesInRows,

    /// <summary>A row per feature and a column per sample, as most expression tables have it.</summary>
    FeaturesInRows,
}

/// <summary>What becomes of features that share an id.</summary>
public enum DuplicateFeatures
{
    /// <summary>They stay separate features with one name: TP53, TP53#2.</summary>
    Separate,

    /// <summary>Their values are added, which suits counts and not logarithms.</summary>
    Sum,

    /// <summary>The one with the highest mean is kept.</summary>
    Highest,
}

/// <summary>Options of <see cref="FeatureMatrix.Read"/>.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// By default the format, the first heading or the shape tells, and a model that is given the matrix turns it if the
    /// ids prove otherwise. An orientation given here is final.
    /// </summary>
    public TableOrientation? Orientation { get; init; }

    /// <summary>The sheet of an .xlsx workbook. Needed only if several hold a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>'.' or ','. Needed only if values such as 1,204 could also have a thousands separator.</summary>
    public char? DecimalMark
    {
        get;
        init => field = OptionProblem.Check(value, value is null or '.' or ',', "'.' or ','");
    }

    /// <summary>For text that is not UTF-8 and has no byte-order mark.</summary>
    public System.Text.Encoding? Encoding { get; init; }

    /// <summary>The layer of an .h5ad file to read in place of X.</summary>
    public string? Layer { get; init; }

    /// <summary>With a file for each sample: the heading of the column to take. By default that of the counts, if it is clear.</summary>
    public string? CountColumn { get; init; }

    /// <summary>The path of a table of transcripts and their genes, by which the data's rows are added up.</summary>
    public string? Transcripts { get; init; }

    /// <summary>
    /// The heading of the rows' ids. By default the first column, unless that holds coordinates or row numbers.
    /// </summary>
    public string? IdColumn { get; init; }

    /// <summary>
    /// The heading of the features' names, here or in the feature annotation. By default whichever matches the gene
    /// sets.
    /// </summary>
    public string? NameColumn { get; init; }

    /// <summary>
    /// Only columns whose heading starts with this are samples, and the rest of the heading is the id.
    /// </summary>
    public string? SamplePrefix { get; init; }

    /// <summary>The headings of columns that are not to be read.</summary>
    public IReadOnlyList<string> IgnoreColumns
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The ids of samples that are not to be read.</summary>
    public IReadOnlyList<string> ExcludeSamples
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Features that share an id stay separate by default.</summary>
    public DuplicateFeatures Duplicates
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// Read a missing value as NaN, for a model with <see cref="CorrAdjustOptions.Missing"/>. By default it is an
    /// error.
    /// </summary>
    public bool AllowMissing { get; init; }

    /// <summary>
    /// Adds up the counts of the cells, or lanes, that have the same values in these columns of their annotation. A sparse
    /// .h5ad file or a 10x folder is then read piece by piece.
    /// </summary>
    public IReadOnlyList<string> SumBy
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>For <see cref="SumBy"/>: the cells' annotation, with any choice among them. By default the file's own.</summary>
    public SampleAnnotation? Cells { get; init; }

    /// <summary>The table holds whole samples, although it is as large and as sparse as one of single cells.</summary>
    public bool Bulk { get; init; }

    /// <summary>Sums of fewer are left out. By default 10 for single cells, and 1 for a bulk table.</summary>
    public int? MinCells
    {
        get;
        init => field = OptionProblem.Check(value, value is null or > 0, "at least 1");
    }

    /// <summary>A table that would take more bytes to read is refused. The default is that of a model.</summary>
    public long? MaxMemory
    {
        get;
        init => field = OptionProblem.Check(value, value is null or > 0, "above 0");
    }

    /// <summary>
    /// If reading is refused, this is told the table's size and gives the budget of the job that was to follow, for the message.
    /// The table's longer side is taken for the features.
    /// </summary>
    public Func<StudySize, long>? MemoryOfJob { get; init; }

    /// <summary>Hears how far the reading of a text file has come, if that takes more than a second.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    internal bool? FeaturesInRows => Orientation is null ? null : Orientation == TableOrientation.FeaturesInRows;
}
