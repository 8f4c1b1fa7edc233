using System.Text;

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
        var reader = new NumberReader(null);
        Numbers =
        [
            .. Texts.Select(text =>
                reader.TryRead(Encoding.UTF8.GetBytes(text), out double value) ? value : double.NaN
            ),
        ];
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

    public Func<int, string> Place { get; }

    public bool IsAmong(IEnumerable<string> headings) =>
        headings.Any(heading => Wording.Heading(heading) == Wording.Heading(Name));
}
