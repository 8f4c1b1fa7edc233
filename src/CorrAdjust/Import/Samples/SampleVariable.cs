namespace CorrAdjustNet;

/// <summary>
/// A column of the sample annotation, for the data's samples. It is numeric if most of its values are numbers.
/// Traits and covariates are both read by this one rule.
/// </summary>
internal sealed class SampleVariable
{
    public const int MostLikelyLabels = 12;

    private readonly string[] bare;
    private readonly int ambiguous;

    /// <param name="samples">The annotation.</param>
    /// <param name="column">In its table.</param>
    /// <param name="rows">Of the data's samples.</param>
    /// <param name="isCategorical">The user's word, by which even "unknown" is a level.</param>
    public SampleVariable(SampleAnnotation samples, int column, int[] rows, bool isCategorical)
    {
        Name = samples.Table.NameOf(column);
        Place = i => $"{samples.Table.Place(rows[i])}, column {Wording.Quote(Name)}";
        IsDisputed = Array.Exists(rows, row => samples.Table.IsDisputed(column, row));
        Given = [.. rows.Select(row => samples.Table[column][row])];

        string[] values = SheetCells.WithoutKey(Given);
        bare = SheetCells.BareNumbers(Array.ConvertAll(values, value => SheetCells.IsNoNumber(value) ? "" : value));
        (Numbers, ambiguous) = ColumnNumbers.Of(bare, samples.DecimalMark);
        bool hasCodes = Array.Exists(values, text => text is ['0', _, ..] && text.All(char.IsAsciiDigit));
        bool isMostlyNumbers = 2 * Numbers.Count(double.IsFinite) > bare.Count(text => text.Length > 0);
        IsNumeric = isMostlyNumbers && !hasCodes && !isCategorical && !SheetCells.AreBins(values);

        Func<string, bool> isMissing =
            isCategorical ? NumberReader.IsMissing
            : IsNumeric ? SheetCells.IsNoNumber
            : SheetCells.IsNoValue;
        double[] codes = IsNumeric ? SheetCells.MissingCodes(Numbers) : [];
        Texts = [.. values.Select((value, i) => isMissing(value) || codes.Contains(Numbers[i]) ? "" : value)];
        Numbers = Array.ConvertAll(Numbers, number => codes.Contains(number) ? double.NaN : number);
    }

    public string Name { get; }

    /// <summary>As the sheet has them.</summary>
    public string[] Given { get; }

    /// <summary>Empty where the value is missing.</summary>
    public string[] Texts { get; }

    /// <summary>NaN where the text is no number.</summary>
    public double[] Numbers { get; }

    /// <summary>False for codes that are padded with zeros, as a site 05 is. No measurement is written so.</summary>
    public bool IsNumeric { get; }

    /// <summary>Whether some number could have a decimal mark or a thousands separator.</summary>
    public bool IsAmbiguous => ambiguous >= 0;

    /// <summary>Whether some sample's repeated rows disagree in it.</summary>
    public bool IsDisputed { get; }

    public Func<int, string> Place { get; }

    /// <summary>The first sample whose value is neither missing nor a number, or −1.</summary>
    public int FirstWord =>
        Enumerable.Range(0, Texts.Length).FirstOrDefault(i => Texts[i].Length > 0 && double.IsNaN(Numbers[i]), -1);

    /// <summary>
    /// Batches 1, 2 and 3 fitted as a line would keep most of their effect. A true amount loses nothing if it is fitted by
    /// level, but for a few degrees of freedom.
    /// </summary>
    public bool MayBeLabels
    {
        get
        {
            double[] given = [.. Numbers.Where((_, i) => Texts[i].Length > 0)];
            if (!IsNumeric || !given.All(double.IsInteger))
                return false;
            double[] values = [.. given.Distinct().Order()];
            bool countsUp = values[0] is 0 or 1 && values[^1] - values[0] == values.Length - 1;
            bool recur = values.Length > 2 && Trait.UnitsOfALevel * values.Length <= given.Length;
            return recur && (values.Length <= MostLikelyLabels || countsUp);
        }
    }

    /// <summary>Two spellings of one level would silently be two batches.</summary>
    public static void RequireOneSpelling(IEnumerable<string> levels, string place)
    {
        if (
            levels
                .GroupBy(level => level, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(alike => alike.Count() > 1) is
            { } spellings
        )
        {
            throw new CorrAdjustException(
                $"{place}: {Wording.Few(spellings)} differ only in case. "
                    + $"Spell them alike or, if they are different, rename one."
            );
        }
    }

    public static bool IsAmong(string name, IEnumerable<string> headings) =>
        headings.Any(heading => Wording.Heading(heading) == Wording.Heading(name));

    /// <summary>The numbers, unless they could be read in two ways.</summary>
    public double[] CertainNumbers() =>
        IsAmbiguous
            ? throw new CorrAdjustException($"{Place(ambiguous)}: {NumberReader.ExplainAmbiguity(Texts[ambiguous])}")
            : Numbers;

    /// <summary>Says which cells were not taken at their face value.</summary>
    public void Tell(Reporter reporter)
    {
        string[] noValues = [.. Given.Where((cell, i) => Texts[i].Length == 0 && !NumberReader.IsMissing(cell))];
        if (noValues.Length > 0)
        {
            reporter.Note(
                $"In the column {Wording.Quote(Name)}, {Wording.Few(noValues.Distinct())} is taken as missing ({Wording.Count(noValues.Length, "sample")})."
            );
        }

        int[] reread =
        [
            .. Enumerable.Range(0, Texts.Length).Where(i => IsNumeric && Texts[i].Length > 0 && Texts[i] != bare[i]),
        ];
        IEnumerable<string> examples = reread
            .DistinctBy(i => Texts[i])
            .OrderBy(i => char.IsLetter(Texts[i][^1]))
            .Take(3)
            .Select(i => $"{Wording.Quote(Texts[i])} as {bare[i]}");
        if (reread.Length > 0)
            reporter.Note($"The column {Wording.Quote(Name)} is read as numbers: {string.Join(", ", examples)}.");
    }
}
