namespace CorrAdjustNet;

/// <summary>Gives the data's features the names that the gene sets know, from wherever the files have them.</summary>
internal static class FeatureNaming
{
    private const int MostParts = 8;

    /// <summary>An annotation with a row for each of the data's features, and perhaps more.</summary>
    public static FeatureAnnotation Annotate(
        FeatureMatrix data,
        FeatureAnnotation? given,
        Ids setNames,
        ILookup<string, string> aliases,
        Reporter reporter,
        GeneCatalogue? genes = null
    )
    {
        bool isComplete =
            given is { DeclaresNames: true } && data.Features.All(given.Index.Has) && given.Names.Any(setNames.Has);
        if (isComplete && MatrixOrigin.Of(data).ReadWith?.NameColumn is null)
            return given!;

        TextColumn[] own = MatrixOrigin.Of(data).Describe(data.Features);
        TextColumn[] joined = given is null ? [] : AnnotationJoin.Columns(given, data, own[0].Texts, reporter);
        TextColumn[] columns = [.. joined, .. own];
        TextColumn? declared = Find(columns, FeatureAnnotation.NameHeading);
        Choice usual = declared is null ? new("their ids", own[0].Texts) : new(LabelOf(declared), declared.Texts);
        Choice chosen = MatrixOrigin.Of(data).ReadWith?.NameColumn is { } heading
            ? ChooseIn(heading, columns, data, setNames)
            : Choose(
                usual,
                isDeclared: declared is not null,
                columns.Where(MayHoldNames).Concat(Translated(own[0].Texts, aliases)),
                setNames
            );

        if (genes is not null && MatrixOrigin.Of(data).ReadWith?.NameColumn is null)
            chosen = WithSymbols(chosen, isDeclared: declared is not null, columns, genes, setNames);
        if (
            chosen == usual
            && given is not null
            && data.Features.All(given.Index.Has)
            && (declared is null || joined.Contains(declared))
        )
        {
            return given;
        }
        if (chosen != usual)
        {
            string matches = Invariant(
                $": {chosen.Matches(setNames):N0} of {data.FeatureCount:N0} are in the gene sets"
            );
            reporter.Note($"The features' names are taken from {chosen.Label}{(setNames.Count > 0 ? matches : "")}.");
        }

        TextColumn? types = Find(columns, FeatureAnnotation.TypeHeading);
        if (types is not null && own.Contains(types))
        {
            reporter.Note(
                $"The features' types are taken from {LabelOf(types)}: {Wording.Few(types.Texts.Distinct(), 8)}."
            );
        }
        IEnumerable<string> names = chosen.Names.Select(
            (name, j) => NumberReader.IsMissing(name) ? data.Features[j] : name
        );
        return FeatureAnnotation.Of(
            data.Features,
            names,
            types?.Texts,
            [.. joined, .. own.Skip(1)],
            given?.Origin ?? data.Origin
        );
    }

    /// <summary>Names that the files have stand, unless the built-in table finds clearly more symbols.</summary>
    private static Choice WithSymbols(
        Choice chosen,
        bool isDeclared,
        TextColumn[] columns,
        GeneCatalogue genes,
        Ids setNames
    )
    {
        if (isDeclared && (setNames.Count == 0 || chosen.Matches(setNames) > 0))
            return chosen;
        var (source, symbols) = columns
            .Where(column => MayHoldNames(column) && !GeneCatalogue.AreRowNumbers(column.Texts))
            .Select(column => (column, Symbols: Array.ConvertAll(column.Texts, genes.SymbolOf)))
            .DefaultIfEmpty((column: columns[0], Symbols: []))
            .MaxBy(each => each.Symbols.Count(symbol => symbol is not null));
        if (
            symbols.Count(symbol => symbol is not null)
            <= 1.05 * chosen.Names.Count(name => Spellings.Names(name).Any(each => genes.SymbolOf(each) == each))
        )
        {
            return chosen;
        }

        return new Choice(
            $"the built-in {genes.Species} symbols of {LabelOf(source)}",
            [.. symbols.Zip(chosen.Names, (symbol, name) => symbol ?? name)]
        );
    }

    /// <summary>The names that a table of sets itself gives to these ids.</summary>
    private static TextColumn[] Translated(string[] ids, ILookup<string, string> aliases) =>
        aliases.Count == 0
            ? []
            :
            [
                new(
                    "members of the gene sets",
                    Array.ConvertAll(ids, id => string.Join(Spellings.Also, aliases[Spellings.WithoutVersion(id)]))
                ),
            ];

    private static TextColumn? Find(TextColumn[] columns, string heading) =>
        Array.Find(columns, column => column.Heading == heading)
        ?? Array.Find(columns, column => Wording.Heading(column.Heading) == Wording.Heading(heading));

    private static string LabelOf(TextColumn column) =>
        column.Heading.Length > 0 ? $"the column {Wording.Quote(column.Heading)}" : "the ids";

    /// <summary>
    /// Lengths and coordinates would match Entrez ids by chance. GTEx has its symbols under Description.
    /// </summary>
    public static bool MayHoldNames(TextColumn column) =>
        !KnownHeadings.IsAttribute(column.Heading) || Wording.Heading(column.Heading) == "description";

    private static Choice ChooseIn(string heading, TextColumn[] columns, FeatureMatrix data, Ids setNames)
    {
        TextColumn column = Find(columns, heading)
            ?? throw new CorrAdjustException(
                $"Neither {data.Origin} nor the feature annotation has a column of text "
                    + $"{Wording.Quote(heading)} ({Option("NameColumn")}). "
                    + $"They have "
                    + $"{Wording.Few(columns.Select(each => each.Heading).Where(name => name.Length > 0), 12)}."
            );
        return Readings(column).MaxBy(reading => reading.Matches(setNames))!;
    }

    /// <summary>The usual names stand unless others match twice as often. Declared ones stand if any matches.</summary>
    private static Choice Choose(Choice usual, bool isDeclared, IEnumerable<TextColumn> columns, Ids setNames)
    {
        int matches = usual.Matches(setNames);
        if (isDeclared ? matches > 0 : 2 * matches >= usual.Names.Length)
            return usual;
        if (setNames.Count == 0)
            return isDeclared ? usual : ByHeading(columns) ?? usual;
        Choice? best = columns.SelectMany(Readings).MaxBy(reading => reading.Matches(setNames));
        return best?.Matches(setNames) > 2 * matches ? best : usual;
    }

    /// <summary>For want of gene sets to match.</summary>
    private static Choice? ByHeading(IEnumerable<TextColumn> columns) =>
        columns.FirstOrDefault(column =>
            Wording.Heading(column.Heading) is "symbol" or "genesymbol" or "genename" or "hgncsymbol"
        )
            is { } found
            ? new Choice(LabelOf(found), found.Texts)
            : null;

    private static IEnumerable<Choice> Readings(TextColumn column)
    {
        string label = LabelOf(column);
        yield return new(label, column.Texts);
        yield return new($"{label}, without versions", Array.ConvertAll(column.Texts, Spellings.WithoutVersion));
        yield return new($"{label}, split at semicolons", Array.ConvertAll(column.Texts, Spellings.AsList));

        string[][] parts = Array.ConvertAll(column.Texts, Spellings.Parts);
        foreach (int part in Enumerable.Range(0, Math.Min(MostParts, parts.Max(each => each.Length))))
        {
            string[] names =
            [
                .. parts.Select(
                    (each, j) => Spellings.WithoutVersion(each.ElementAtOrDefault(part) ?? column.Texts[j])
                ),
            ];
            yield return new(Invariant($"part {part + 1} of {label}"), names);
        }
    }

    private sealed record Choice(string Label, string[] Names)
    {
        public int Matches(Ids setNames) =>
            Names.Count(name => setNames.Has(name) || Spellings.Names(name).Any(setNames.Has));
    }
}
