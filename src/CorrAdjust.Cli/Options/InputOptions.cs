using System.CommandLine;
using System.Text;

namespace CorrAdjustNet.Cli;

/// <summary>The options that say how to read the data and the sample annotation, which every command has.</summary>
internal sealed class InputOptions
{
    private readonly Option<string> samples = Flags.Text(
        "--samples",
        "FILE",
        "Sample annotation: ids, then group and any further columns. Default: the labels in the data file."
    );
    private readonly Option<string> groupColumn = Flags.Text(
        "--group-column",
        "NAME|none",
        "The column of --samples that holds the groups. Default: group."
    );
    private readonly Option<string> subject = Flags.Text(
        "--subject",
        "NAME|none",
        "The column of --samples that says which samples belong together. Default: one headed subject, patient or donor."
    );
    private readonly Option<string> sampleIdColumn = Flags.Text(
        "--sample-id-column",
        "NAME",
        "The column of --samples that holds the ids. Default: the one that matches the data."
    );
    private readonly Option<string> samplesSheet = Flags.Text(
        "--samples-sheet",
        "NAME",
        "The sheet of an .xlsx file that holds the sample annotation. Default file: --data."
    );
    private readonly Option<string[]> excluded = Flags.List("--exclude-samples", "A,B", "Leave out these samples.");
    private readonly Option<string[]> kept = Flags.Files(
        "--keep-samples",
        "COLUMN=A,B",
        "Use only the samples with these values in --samples."
    );
    private readonly Option<bool> dropIncomplete = Flags.Switch(
        "--drop-incomplete",
        "Leave out samples that lack a row in --samples, a group or a covariate."
    );
    private readonly Option<string[]> sumBy = Flags.List(
        "--sum-by",
        "A,B",
        "Add up the counts of cells or lanes by these columns. --samples and --keep-samples are then about the cells."
    );
    private readonly Option<int?> minCells = Flags.Whole(
        "--min-cells",
        "Leave out sums of fewer. Default: 10 for single cells, 1 for lanes."
    );

    private readonly Option<bool> bulk = Flags.Switch(
        "--bulk",
        "The table holds whole samples, although it is as sparse as single cells."
    );

    private readonly Option<TableOrientation?> orientation = Flags.Choice(
        "--orientation",
        "How the data is laid out. Default: decided by its ids.",
        ("features-in-rows", TableOrientation.FeaturesInRows),
        ("samples-in-rows", TableOrientation.SamplesInRows)
    );
    private readonly Option<string> idColumn = Flags.Text(
        "--id-column",
        "NAME",
        "The data's column of ids. Default: the first that holds ids."
    );
    private readonly Option<string> nameColumn = Flags.Text(
        "--name-column",
        "NAME",
        "The column of feature names. Default: the one that matches the gene sets."
    );
    private readonly Option<string[]> ignored = Flags.List(
        "--ignore-columns",
        "A,B",
        "Columns of the data that are not to be read."
    );
    private readonly Option<string> prefix = Flags.Text(
        "--sample-prefix",
        "TEXT",
        "Only columns that start with this are samples, such as 'LFQ intensity '."
    );
    private readonly Option<DuplicateFeatures?> duplicates = Flags.Choice<DuplicateFeatures>(
        "--duplicates",
        "What becomes of features that share an id. Default: separate."
    );
    private readonly Option<string> sheet = Flags.Text(
        "--sheet",
        "NAME",
        "The sheet of an .xlsx data file, if several hold a table."
    );
    private readonly Option<string> layer = Flags.Text(
        "--layer",
        "NAME",
        "The layer of an .h5ad data file. Default: X."
    );
    private readonly Option<string> countColumn = Flags.Text(
        "--count-column",
        "NAME",
        "With a file for each sample: the column to take, such as stranded_second. Default: the counts."
    );
    private readonly Option<string> transcripts = Flags.Text(
        "--transcripts",
        "FILE",
        "A table of transcripts and their genes, by which the data's rows are added up."
    );
    private readonly Option<string> encoding = Flags.Text(
        "--encoding",
        "NAME",
        "For text files that are not UTF-8, such as windows-1252."
    );
    private readonly Option<char?> decimalMark = Flags.Choice(
        "--decimal",
        "The decimal mark, if values such as 1,204 leave it open.",
        ("point", '.'),
        ("comma", ',')
    );

    public Option<string> Samples => samples;

    public Option<string> Encoding => encoding;

    /// <summary>Those that would mean something else in each of several studies.</summary>
    public Option[] OfOneStudy => [samplesSheet, excluded, sumBy, minCells];

    public OptionGroup[] Groups =>
        [
            new(
                "Choosing samples",
                groupColumn,
                subject,
                sampleIdColumn,
                samplesSheet,
                excluded,
                kept,
                dropIncomplete,
                sumBy,
                minCells
            ),
            Reading,
        ];

    public OptionGroup Reading =>
        new(
            "Reading the data, where the file leaves it open",
            orientation,
            idColumn,
            nameColumn,
            ignored,
            prefix,
            duplicates,
            sheet,
            layer,
            countColumn,
            transcripts,
            bulk,
            encoding,
            decimalMark
        );

    /// <summary>Missing values are let through: the model knows whether it can take them.</summary>
    public ReadOptions ReadOptionsOf(Job job, string dataPath) =>
        new()
        {
            SumBy = job.GetList(sumBy) ?? [],
            Cells = job.Has(sumBy) ? ReadSheet(job, SheetFile(job, dataPath), group: SampleAnnotation.NoGroups) : null,
            Bulk = job.Get(bulk),
            MinCells = job.Get(minCells),
            Orientation = job.Get(orientation),
            Sheet = job.Get(sheet),
            Layer = job.Get(layer),
            CountColumn = job.Get(countColumn),
            Transcripts = job.Get(transcripts),
            Encoding = EncodingOf(job),
            DecimalMark = job.Get(decimalMark),
            IdColumn = job.Get(idColumn),
            NameColumn = job.Get(nameColumn),
            SamplePrefix = job.Get(prefix),
            IgnoreColumns = job.GetList(ignored) ?? [],
            ExcludeSamples = job.GetList(excluded) ?? [],
            Duplicates = job.Get(duplicates) ?? default,
            AllowMissing = true,
        };

    public System.Text.Encoding? EncodingOf(Job job)
    {
        if (job.Get(encoding) is not { } name)
            return null;
        System.Text.Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return System.Text.Encoding.GetEncoding(name);
        }
        catch (ArgumentException)
        {
            throw new UsageException($"--encoding does not know '{name}'. Try windows-1252, macintosh or utf-16.");
        }
    }

    /// <summary>The annotation given, or else the data's own. Sums have their own.</summary>
    public SampleAnnotation ReadSamples(Job job, string dataPath) => ReadSamplesFrom(job, SheetFile(job, dataPath));

    /// <summary>From a file, or with null from the data's own labels.</summary>
    public SampleAnnotation ReadSamplesFrom(Job job, string? file)
    {
        if (job.Has(minCells) && !job.Has(sumBy))
            throw new UsageException("--min-cells needs --sum-by.");
        SampleAnnotation annotation = job.Has(sumBy)
            ? SampleAnnotation.FromData(job.Get(groupColumn))
            : ReadSheet(job, file, job.Get(groupColumn));
        if (job.Get(subject) is { } subjects)
            annotation = annotation.WithSubjects(subjects);
        if (job.Get(dropIncomplete))
            annotation = annotation.DroppingIncomplete();
        return job.Get(decimalMark) is { } mark ? annotation.WithDecimalMark(mark) : annotation;
    }

    private string? SheetFile(Job job, string dataPath) =>
        job.Get(samples) ?? (job.Has(samplesSheet) ? dataPath : null);

    private SampleAnnotation ReadSheet(Job job, string? file, string? group)
    {
        SampleAnnotation annotation = file is not null
            ? SampleAnnotation.Read(file, group, EncodingOf(job), job.Get(samplesSheet))
            : SampleAnnotation.FromData(group);
        if (job.Get(sampleIdColumn) is { } ids)
            annotation = annotation.WithIdColumn(ids);
        foreach (string choice in job.GetList(kept) ?? [])
        {
            if (choice.Split('=', 2) is not [{ Length: > 0 } column, { Length: > 0 } values])
                throw new UsageException($"--keep-samples takes COLUMN=A,B, not '{choice}'.");
            annotation = annotation.Keeping(column, values.Split(',', StringSplitOptions.TrimEntries));
        }

        return job.Get(dropIncomplete) ? annotation.DroppingIncomplete() : annotation;
    }
}
