namespace CorrAdjustNet;

/// <summary>
/// A column of the sample annotation, for the data's samples: numbers if every value present is one, else categories.
/// </summary>
internal sealed class SampleVariable
{
    public SampleVariable(SampleAnnotation samples, int column, int[] rows)
    {
        Name = samples.Table.Header[column];
        Texts = [.. rows.Select(row => samples.Table[column][row])];
        (Numbers, Ambiguous) = ColumnNumbers.Of(Texts, samples.DecimalMark);
        IsDisputed = Array.Exists(rows, row => samples.Table.IsDisputed(column, row));
        Present = [.. Enumerable.Range(0, rows.Length).Where(i => !NumberReader.IsMissing(Texts[i]))];

        HasCodes = Array.Exists(Texts, text => text is ['0', _, ..] && text.All(char.IsAsciiDigit));
        IsNumeric = !HasCodes && Present.All(i => !double.IsNaN(Numbers[i]));
        Place = i => $"{samples.Table.Place(rows[i])}, column {Wording.Quote(Name)}";
    }

    public string Name { get; }

    public string[] Texts { get; }

    /// <summary>NaN where the text is no number.</summary>
    public double[] Numbers { get; }

    /// <summary>The samples whose value is not missing.</summary>
    public int[] Present { get; }

    /// <summary>Whether some value is padded with zeros, as a site 05 is. No measurement is written so.</summary>
    public bool HasCodes { get; }

    public bool IsNumeric { get; }

    /// <summary>The first sample whose number could have a thousands separator, or −1.</summary>
    public int Ambiguous { get; }

    /// <summary>Whether some sample's repeated rows disagree in it.</summary>
    public bool IsDisputed { get; }

    public Func<int, string> Place { get; }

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

    /// <summary>The numbers, unless they could be read in two ways.</summary>
    public double[] CertainNumbers() =>
        Ambiguous < 0
            ? Numbers
            : throw new CorrAdjustException($"{Place(Ambiguous)}: {NumberReader.ExplainAmbiguity(Texts[Ambiguous])}");

    public bool IsAmong(IEnumerable<string> headings) =>
        headings.Any(heading => Wording.Heading(heading) == Wording.Heading(Name));
}
