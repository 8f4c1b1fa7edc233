using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>An annotation's rows as given, before repeats were merged, so that the data can be joined on any column.</summary>
internal sealed record AnnotationOrigin(Origin Source, TextTable Rows, int IdColumn) : Origin(Source)
{
    public static AnnotationOrigin Of(FeatureAnnotation annotation)
    {
        if (annotation.Origin is AnnotationOrigin read)
            return read;
        IEnumerable<TextColumn> columns = annotation
            .ToTable()
            .Columns.Select(column => new TextColumn(column.Name, (string[])column.Values));
        TextColumn[] declared =
        [
            .. columns.Where(column => annotation.DeclaresNames || column.Heading != FeatureAnnotation.NameHeading),
        ];
        return new AnnotationOrigin(annotation.Origin, TextTable.Of(declared), IdColumn: 0);
    }
}

public sealed partial class FeatureAnnotation
{
    /// <summary>The same as <see cref="FromDataFrame"/>.</summary>
    public static implicit operator FeatureAnnotation(DataFrame frame) => FromDataFrame(frame);

    /// <summary>
    /// Reads a table with <c>feature_id</c> (or else ids in the first column) and optionally <c>feature_name</c> and
    /// <c>feature_type</c>; or a table from BioMart or Bioconductor; or a GTF file. An id's repeated rows are merged.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="encoding">For text that is not UTF-8 and has no byte-order mark.</param>
    /// <exception cref="CorrAdjustException">The file is missing or broken.</exception>
    public static FeatureAnnotation Read(string path, System.Text.Encoding? encoding = null) =>
        InputFile.Read(path, file =>
        {
            TableSource source = TableSource.Of(file, path, sheet: null, encoding, sheetOption: "");
            GtfFile.RefuseGff3(source);
            TextTable table = GtfFile.Recognise(source)
                ? GtfFile.Read(source.Open('\t'))
                : TextTable.Read(source, Dialect.Sniff(source, IsHeading));
            return FromTable(table, Origin.OfFile(path));
        });

    /// <summary>Takes the columns that <see cref="Read"/> takes.</summary>
    public static FeatureAnnotation FromDataFrame(DataFrame frame) =>
        FromTable(DataFrames.ToText(frame), Origin.InMemory(Label));

    /// <summary>Further columns are kept unless their heading is empty, taken or one of our own.</summary>
    internal static FeatureAnnotation Of(
        Ids ids,
        IEnumerable<string> names,
        string[]? types,
        TextColumn[] further,
        Origin origin
    )
    {
        var extras = further
            .Where(column => column.Heading.Length > 0 && !IsOwnHeading(column.Heading))
            .DistinctBy(column => column.Heading)
            .Select(column => KeyValuePair.Create(column.Heading, (IReadOnlyList<string>)column.Texts));
        return new(ids, names, types, extras, origin.Plain());
    }

    private static FeatureAnnotation FromTable(TextTable text, Origin origin)
    {
        var table = new AnnotationTable(text, origin, Repeats.MergedAndEmptyIdsSkipped, idColumn: null, IdHeading);
        int name = table.Find(NameHeading);
        int type = table.Find(TypeHeading);
        string[]? types = type < 0 ? null : table.Agreed(type, [.. Enumerable.Range(0, table.Ids.Count)]);
        foreach (var (row, each) in (types ?? []).Index())
            CheckType(each, () => table.Place(row));
        return new(
            table.Ids,
            name < 0 ? null : table[name],
            types,
            table.Extras(name, type),
            new AnnotationOrigin(origin, text, table.IdColumn)
        );
    }

    private static bool IsOwnHeading(string cell) =>
        Wording.Heading(cell) is "featureid" or "featurename" or "featuretype";

    private static bool IsHeading(string cell) =>
        IsOwnHeading(cell) || Wording.Heading(cell) is "genestableid" or "genesymbol" or "entrezid";
}
