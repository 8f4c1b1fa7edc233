using System.Runtime.CompilerServices;
using Sylvan.Data.Csv;

namespace CorrAdjustNet;

/// <summary>The rows of delimited text. A space as the separator means any run of spaces.</summary>
internal sealed class TextRows(TextReader text, char separator, string path) : RowReader(path)
{
    // The lax style keeps a quote within a cell as text, as in 5" or the protein name B".
    private readonly CsvDataReader csv = CsvDataReader.Create(
        text,
        new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = '\0',
            BufferSize = 1 << 17,
            MaxBufferSize = 2 * Limits.LineLength,
        }
    );

    // The fields that are cells, where runs of spaces have made empty ones.
    private int[]? filled;
    private int nextLine = 1;

    /// <summary>Whether a quote that is never closed is let through, while the separator is only being tried.</summary>
    public bool IsTrial { get; init; }

    /// <summary>The row as the file has it, with its line end.</summary>
    public ReadOnlySpan<char> Raw => csv.GetRawRecordSpan();

    public override ReadOnlySpan<char> this[int cell] =>
        cell < Count ? Trimmed(csv.GetFieldSpan(filled?[cell] ?? cell)) : [];

    /// <summary>Compiled in full at once, since a table is read before the runtime would get round to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryReadNumber(int cell, NumberReader numbers, out double value) =>
        numbers.TryRead(this[cell], out value);

    public override bool Next()
    {
        Line = nextLine++;
        try
        {
            if (!csv.Read())
                return false;
        }
        catch (CsvRecordTooLargeException)
        {
            throw UnclosedQuote();
        }

        ReadOnlySpan<char> raw = Raw.TrimEnd("\r\n");
        bool hasRuns =
            separator == ' ' && (raw is [' ', ..] or [.., ' '] || raw.Contains("  ", StringComparison.Ordinal));
        filled = hasRuns
            ? [.. Enumerable.Range(0, csv.RowFieldCount).Where(field => !csv.GetFieldSpan(field).IsEmpty)]
            : null;
        Count = filled?.Length ?? csv.RowFieldCount;
        if (raw.ContainsAny('\n', '\r'))
            CheckLineBreaks(raw.ToString());
        return true;
    }

    /// <summary>A stray quote at the start of a cell would silently swallow the rows below it.</summary>
    private void CheckLineBreaks(string raw)
    {
        nextLine += raw.ReplaceLineEndings("\n").Count(letter => letter == '\n');
        IEnumerable<string> broken = Enumerable
            .Range(0, csv.RowFieldCount)
            .Select(csv.GetString)
            .Where(cell => cell.AsSpan().ContainsAny('\n', '\r'));
        if (!IsTrial && !broken.All(cell => raw.Contains(CellText.Quoted(cell, separator), StringComparison.Ordinal)))
            throw UnclosedQuote();
    }

    private CorrAdjustException UnclosedQuote() =>
        Error(
            $"a quote opens here and is never closed. Close it or remove it; if this is the last line, the file may be cut off."
        );
}
