using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>How a program names one of the library's options to its users, for instance as a flag.</summary>
/// <param name="option">The name of a property, parameter or method, such as <c>NPCs</c>.</param>
/// <param name="value">The value that a message suggests for it, or null.</param>
public delegate string OptionSpelling(string option, string? value);

/// <summary>Messages name the options that would help. They carry them, so that each program can spell them its own way.</summary>
public static partial class OptionNames
{
    private const string Key = "CorrAdjust.Message";

    /// <summary>The message of any exception, with the options in it spelled as asked.</summary>
    public static string Describe(Exception error, OptionSpelling spelling) => Spell(TemplateOf(error), spelling);

    /// <summary>Whether the exception refuses the caller's options, and not the data.</summary>
    public static bool IsAboutOptions(Exception error) => error is ArgumentException && error.Data.Contains(Key);

    /// <summary>An option within a message. The text is a template until <see cref="Spell"/> has seen it.</summary>
    internal static string Option(string name, object? value = null) => Invariant($"\u0002{name}={value}\u0003");

    internal static string Spell(string template, OptionSpelling? spelling = null) =>
        Marked()
            .Replace(template, match =>
                (spelling ?? AsInCode)(match.Groups[1].Value, match.Groups[2].Length > 0 ? match.Groups[2].Value : null)
            );

    internal static string TemplateOf(Exception error) => error.Data[Key] as string ?? error.Message;

    internal static T Carrying<T>(this T error, string template)
        where T : Exception
    {
        error.Data[Key] = template;
        return error;
    }

    private static string AsInCode(string option, string? value) => value is null ? option : $"{option} = {value}";

    [GeneratedRegex("\u0002([A-Za-z]+)=([^\u0003]*)\u0003")]
    private static partial Regex Marked();
}
