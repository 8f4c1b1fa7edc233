using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CorrAdjustNet;

/// <summary>
/// Interpolated text whose numbers read the same in every culture. Unlike a FormattableString, it may be written as
/// several pieces joined by +, so long as each starts with $.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Message(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + 8 * formattedCount);

    public static string Invariant(Message message) => message.ToString();

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted<T>(T value, string? format = null) =>
        text.Append(value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value);

    public override string ToString() => text.ToString();
}
