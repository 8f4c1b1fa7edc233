using System.Globalization;
using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>Conversions at the API's edge. A null is a missing value, never 0.</summary>
internal static class DataFrames
{
    public static TextTable ToText(DataFrame frame, int columns = int.MaxValue)
    {
        ArgumentNullException.ThrowIfNull(frame);
        if (frame.Columns.Count == 0 || frame.Rows.Count == 0)
            throw new CorrAdjustException($"The DataFrame is empty. It needs ids in its first column.");
        DataFrameColumn[] chosen = [.. frame.Columns.Take(columns)];
        foreach (
            DataFrameColumn column in chosen.Where(
                (each, n) => n == 0 || KnownHeadings.IsFeatureId(each.Name) || KnownHeadings.IsSampleId(each.Name)
            )
        )
        {
            RequireExactIds(column);
        }
        return new TextTable(
            [.. chosen.Select(column => column.Name)],
            [
                .. chosen.Select(column =>
                    Enumerable
                        .Range(0, (int)column.Length)
                        .Select(row => Convert.ToString(column[row], CultureInfo.InvariantCulture) ?? "")
                        .ToArray()
                ),
            ],
            null
        )
        {
            HasTypedNumbers = true,
        };
    }

    public static FeatureMatrix ToMatrix(DataFrame frame)
    {
        const string Label = "the DataFrame";
        TextTable ids = ToText(frame, columns: 1);
        var features = new Ids(frame.Columns.Skip(1).Select(column => column.Name), Label);
        bool? featuresInRows = KnownHeadings.IsSampleId(ids.Header[0])
            ? false
            : TableShape.HasFeaturesInRows(ids.Header[0], ids.Columns[0].Length, features.Count);
        var matrix = new FeatureMatrix(
            new Ids(ids.Columns[0], Label, ids.Place),
            features,
            ToNumbers(frame),
            new MatrixOrigin(Origin.InMemory(Label))
            {
                Certainty = featuresInRows is null ? Certainty.Unknown : Certainty.Likely,
            }
        );
        return featuresInRows == true ? matrix.Transpose().With(matrix.Origin) : matrix;
    }

    /// <summary>LoadCsv guesses float for a column of numbers, which rounds Entrez ids such as 100287102.</summary>
    private static void RequireExactIds(DataFrameColumn column)
    {
        if (
            column is not PrimitiveDataFrameColumn<float> floats
            || floats.FirstOrDefault(id => id >= 1 << 24) is not { } rounded
        )
        {
            return;
        }
        throw new CorrAdjustException(
            $"The DataFrame's column {Wording.Quote(column.Name)} holds ids as Single, "
                + $"which has rounded large ones such as {rounded:0}. "
                + $"Load it as text (dataTypes in LoadCsv), "
                + $"or read the file with FeatureMatrix.Read or FeatureAnnotation.Read."
        );
    }

    /// <summary>Every column but the first, with NaN for null.</summary>
    private static Columns ToNumbers(DataFrame frame)
    {
        var numbers = new Columns((int)frame.Rows.Count, frame.Columns.Count - 1);
        for (int j = 0; j < numbers.Count; j++)
        {
            DataFrameColumn column = frame.Columns[j + 1];
            if (Type.GetTypeCode(column.DataType) is < TypeCode.SByte or > TypeCode.Decimal)
            {
                throw new CorrAdjustException(
                    $"The DataFrame's column {Wording.Quote(column.Name)} holds {column.DataType.Name}, "
                        + $"not numbers. Only the first column may hold text: convert this one, or remove it."
                );
            }
            for (int i = 0; i < numbers.Rows; i++)
            {
                numbers[j][i] = column[i] is { } value
                    ? Convert.ToDouble(value, CultureInfo.InvariantCulture)
                    : double.NaN;
            }
        }

        return numbers;
    }
}
