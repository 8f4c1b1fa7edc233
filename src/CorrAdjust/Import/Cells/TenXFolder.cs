using System.Globalization;

namespace CorrAdjustNet;

/// <summary>Cell Ranger's folder: a Matrix Market file of features × cells, with a list of each.</summary>
internal static class TenXFolder
{
    /// <summary>The matrix, the features and the barcodes. Null if this is no such folder.</summary>
    public static string[]? FilesOf(string folder) =>
        Find(folder, "matrix.mtx") is { } matrix
        && (Find(folder, "features.tsv") ?? Find(folder, "genes.tsv")) is { } features
        && Find(folder, "barcodes.tsv") is { } barcodes
            ? [matrix, features, barcodes]
            : null;

    public static CellMatrix Open(string[] files, ReadOptions options, Execution execution, CellBudget budget)
    {
        TableSide features = ReadList(files[1], options, "gene_id", "gene_name", FeatureAnnotation.TypeHeading);
        TableSide cells = ReadList(files[2], options, "barcode");
        budget.CheckLabels(cells.Count, columns: 0, features.Count);

        // Genes are what the rest of the program calls mRNA. Antibodies and guides stay assays of their own.
        features = features with
        {
            Descriptions = Array.ConvertAll(features.Descriptions, column =>
                column with
                {
                    Texts = Array.ConvertAll(column.Texts, text => text == "Gene Expression" ? "mRNA" : text),
                }
            ),
        };
        return new CellMatrix(cells, features, visit =>
            InputFile.Read(files[0], file =>
                Visit(new TextSource(file, files[0], null).Open(' '), features.Count, cells.Count, visit, execution)
            )
        );
    }

    private static string? Find(string folder, string name) =>
        ((string[])[name, name + ".gz"]).Select(each => Path.Combine(folder, each)).FirstOrDefault(File.Exists);

    private static TableSide ReadList(string path, ReadOptions options, params string[] headings) =>
        InputFile.Read(path, file =>
        {
            RowReader rows = new TextSource(file, path, options.Encoding).Open('\t');
            List<string[]> lines = [];
            while (rows.Next())
            {
                if (lines.Count == Limits.IdsPerAxis)
                    throw rows.Error($"more than the limit of {Limits.IdsPerAxis:N0} rows. Use the filtered matrix.");
                if (rows.Used > 0)
                    lines.Add(rows.ToRow().Cells);
            }
            int width =
                lines.Count == 0
                    ? throw new CorrAdjustException($"{path} is empty. Check that it was copied in full.")
                    : lines.Min(cells => cells.Length);
            TextColumn[] columns =
            [
                .. headings
                    .Take(width)
                    .Select((heading, n) => new TextColumn(heading, [.. lines.Select(cells => cells[n])])),
            ];
            return TableSide.Numbered(columns[0].Texts, columns[1..], "row") with { Heading = headings[0] };
        });

    /// <summary>Returns the number of entries.</summary>
    private static long Visit(RowReader rows, int features, int cells, EntryVisitor visit, Execution execution)
    {
        while (rows.Next() && rows[0] is [] or ['%', ..])
            continue;
        if (Whole(0) != features || Whole(1) != cells)
        {
            throw rows.Error(
                $"expected the size {features} {cells}, since the folder lists so many features and barcodes. Use the three files of one run."
            );
        }

        long announced = Whole(2);
        long entries = 0;
        var numbers = new NumberReader('.');
        while (rows.Next())
        {
            if (rows.Used == 0)
                continue;
            var (feature, cell) = (Whole(0), Whole(1));
            if (
                feature < 1
                || feature > features
                || cell < 1
                || cell > cells
                || !numbers.TryRead(rows[2], out double value)
            )
            {
                throw rows.Error($"expected a feature's number, a cell's number and a count. Copy the file again.");
            }

            visit((int)cell - 1, (int)feature - 1, value);
            if (++entries % 65536 == 0)
                execution.Cancellation.ThrowIfCancellationRequested();
        }
        return entries == announced
            ? entries
            : throw rows.Error(
                $"found {entries:N0} of {announced:N0} entries, so the file may be cut off. Copy it again."
            );

        long Whole(int cell) => long.TryParse(rows[cell], CultureInfo.InvariantCulture, out long number) ? number : -1;
    }
}
