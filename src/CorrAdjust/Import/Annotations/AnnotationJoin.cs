namespace CorrAdjustNet;

/// <summary>Finds the data's features in an annotation that may have other versions, repeats and omissions.</summary>
internal static class AnnotationJoin
{
    /// <summary>Whether the annotation has this id in a column that could be joined on.</summary>
    public static Func<string, bool> Knows(FeatureAnnotation annotation)
    {
        AnnotationOrigin file = AnnotationOrigin.Of(annotation);
        var others = new Lazy<HashSet<string>>(() =>
            [.. KeyColumns(file).SelectMany(key => file.Rows.Columns[key]).Select(Spellings.WithoutVersion)]
        );
        return id => annotation.Index.Has(id) || others.Value.Contains(Spellings.WithoutVersion(id));
    }

    /// <summary>Each of the annotation's columns, with an entry for each of the data's features.</summary>
    /// <param name="annotation">As given.</param>
    /// <param name="data">For messages.</param>
    /// <param name="ids">The features' ids as their file has them.</param>
    /// <param name="reporter">Is told how they were joined.</param>
    public static TextColumn[] Columns(
        FeatureAnnotation annotation,
        FeatureMatrix data,
        string[] ids,
        Reporter reporter
    )
    {
        AnnotationOrigin file = AnnotationOrigin.Of(annotation);
        TextTable source = file.Rows;
        int key = file.IdColumn;
        int[][] rows = RowsOf(source.Columns[key], ids);
        foreach (int other in rows.Any(found => found.Length == 0) ? KeyColumns(file).Skip(1) : [])
        {
            int[][] rival = RowsOf(source.Columns[other], ids);
            if (Found(rival) > Found(rows))
                (key, rows) = (other, rival);
        }

        CheckAbsent(annotation, data, [.. data.Features.Where((_, j) => rows[j].Length == 0)], reporter);
        bool ignoresVersions = rows.Index()
            .Any(each => each.Item is [int row, ..] && source.Columns[key][row] != ids[each.Index]);
        if (key != file.IdColumn || ignoresVersions)
        {
            reporter.Note(
                $"{annotation.Origin} is joined to the data by its column "
                    + $"{Wording.Quote(source.Header[key])}{(ignoresVersions ? ", without the ids' versions" : "")}."
            );
        }
        return
        [
            .. source.Header.Select(
                (heading, column) => new TextColumn(heading, Array.ConvertAll(rows, found => Cell(column, found)))
            ),
        ];

        string Cell(int column, int[] found)
        {
            bool isType = Wording.Heading(source.Header[column]) == Wording.Heading(FeatureAnnotation.TypeHeading);
            return found switch
            {
                [] => isType ? annotation.Types[0] : "",
                [int only] => source.Columns[column][only],
                _ => RepeatedRows.Join(found.Select(row => source.Columns[column][row])),
            };
        }
    }

    private static int Found(int[][] rows) => rows.Count(found => found.Length > 0);

    /// <summary>The ids first.</summary>
    private static IEnumerable<int> KeyColumns(AnnotationOrigin file)
    {
        string[] header = file.Rows.Header;
        IEnumerable<int> named = Enumerable
            .Range(0, header.Length)
            .Where(column => KnownHeadings.IsFeatureId(header[column]));
        bool declaresIds = Wording.Heading(header[file.IdColumn]) == "featureid";
        return declaresIds ? [file.IdColumn] : named.Prepend(file.IdColumn).Distinct();
    }

    private static int[][] RowsOf(string[] keys, string[] ids)
    {
        Dictionary<string, int[]> exact = Lookup(keys);
        var versionless = new Lazy<Dictionary<string, int[]>>(() => Lookup(keys.Select(Spellings.WithoutVersion)));
        return Array.ConvertAll(ids, id =>
            id.Length == 0
                ? []
                : exact.GetValueOrDefault(id) ?? versionless.Value.GetValueOrDefault(Spellings.WithoutVersion(id), [])
        );

        static Dictionary<string, int[]> Lookup(IEnumerable<string> keys)
        {
            Grouping groups = Grouping.Of(keys);
            return groups.Names.Zip(groups.Rows).ToDictionary();
        }
    }

    /// <summary>
    /// With most features absent it is the wrong file, and with several types theirs would be a guess.
    /// </summary>
    private static void CheckAbsent(
        FeatureAnnotation annotation,
        FeatureMatrix data,
        string[] absent,
        Reporter reporter
    )
    {
        if (absent.Length == 0)
            return;
        if (2 * absent.Length > data.FeatureCount || annotation.Types.Distinct().Count() > 1)
        {
            Ids found = new(annotation.Ids.Union(data.Features.Except(absent)), annotation.Origin.Label);
            found.Locate(
                data.Features,
                "feature",
                data.Origin.Label,
                annotation.Origin.Label,
                "Add a row for each feature, or remove these from the data."
            );
        }

        reporter.Warn(
            WarningKind.LowCoverage,
            $"{annotation.Origin} lacks {absent.Length:N0} of the {Wording.Count(data.FeatureCount, "feature")} "
                + $"in {data.Origin}: "
                + $"{Wording.Few(absent)}. They are kept, with their ids as names."
        );
    }
}
