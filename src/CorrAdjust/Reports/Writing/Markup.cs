using System.Text;

namespace CorrAdjustNet;

internal static class Markup
{
    /// <summary>Replaces the characters that XML cannot hold even when escaped.</summary>
    public static string Clean(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value is (< 0x20 and not ('\t' or '\n' or '\r')) or 0xFFFE or 0xFFFF
                        ? Rune.ReplacementChar
                        : rune
                )
        );
}
