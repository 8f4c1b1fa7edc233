namespace CorrAdjustNet;

/// <summary>One of several studies, for Replicate and Consensus. The groups of one data set can be studies.</summary>
/// <param name="Name">For the results.</param>
/// <param name="Data">The study's table.</param>
public sealed record StudyData(string Name, FeatureMatrix Data)
{
    /// <summary>The fitted model that cleans it. Without one, the study is fitted first.</summary>
    public CorrAdjust? Model { get; init; }

    /// <summary>Needed if the model has groups, covariates or subjects. Its other columns are tested.</summary>
    public SampleAnnotation? Samples { get; init; }

    /// <summary>Needed if the data has several groups.</summary>
    public string? Group { get; init; }

    /// <summary>The table that named it, if one did.</summary>
    internal Origin? Origin { get; private init; }

    /// <summary>
    /// Reads a table with the columns <c>study</c> and <c>data</c>, and optionally <c>model</c>, <c>samples</c> and <c>group</c>,
    /// and then the files that it names. Paths start from the table's folder.
    /// </summary>
    /// <param name="path">The table.</param>
    /// <param name="options">How to read each study's data.</param>
    /// <param name="readSamples">Reads a sample annotation. It gets null for a study that names none.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="CorrAdjustException">A file is missing or broken.</exception>
    public static IReadOnlyList<StudyData> ReadTable(
        string path,
        ReadOptions? options = null,
        Func<string?, SampleAnnotation?>? readSamples = null,
        CancellationToken cancellationToken = default
    )
    {
        // Whether missing values can be taken is for each model to say.
        ReadOptions reading = (options ?? new ReadOptions()) with { AllowMissing = true };
        readSamples ??= file => file is null ? null : SampleAnnotation.Read(file, encoding: reading.Encoding);
        StudyFiles[] rows = StudyFiles.Read(path, reading.Encoding);

        if (reading.MemoryOfJob is { } ofOne)
        {
            reading = reading with { MemoryOfJob = size => rows.Length * ofOne(size) };
        }

        var models = ReadEachOnce(rows.Select(row => row.Model), file => file is null ? null : CorrAdjust.Load(file));
        var samples = ReadEachOnce(rows.Select(row => row.Samples), readSamples);
        var data = ReadEachOnce(rows.Select(row => row.Data), file =>
            FeatureMatrix.Read(file!, reading, cancellationToken)
        );
        return
        [
            .. rows.Select(
                (row, n) =>
                    new StudyData(row.Name, data[n])
                    {
                        Model = models[n],
                        Samples = samples[n],
                        Group = row.Group,
                        Origin = Origin.OfFile(path),
                    }
            ),
        ];
    }

    private static T[] ReadEachOnce<T>(IEnumerable<string?> paths, Func<string?, T> read)
    {
        Dictionary<string, T> known = [];
        return [.. paths.Select(Read)];

        T Read(string? path)
        {
            string key = path is null ? "" : Path.GetFullPath(path);
            return known.TryGetValue(key, out T? content) ? content : known[key] = read(path);
        }
    }
}
