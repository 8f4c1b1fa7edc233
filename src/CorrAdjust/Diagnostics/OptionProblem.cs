using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Refuses a caller's options.</summary>
internal static class OptionProblem
{
    /// <summary>For a property's setter: returns the value if it keeps the rule, such as "at least 1".</summary>
    public static T Check<T>(T value, bool holds, string rule, [CallerMemberName] string option = "")
    {
        if (holds)
            return value;
        string problem = $"{Option(option)} must be {rule}.";
        throw new ArgumentOutOfRangeException(option, value, OptionNames.Spell(problem)).Carrying(problem);
    }

    public static T CheckDefined<T>(T value, [CallerMemberName] string option = "")
        where T : struct, Enum => Check(value, Enum.IsDefined(value), $"a {typeof(T).Name}", option);

    public static T? CheckDefined<T>(T? value, [CallerMemberName] string option = "")
        where T : struct, Enum => value is { } given ? CheckDefined(given, option) : null;

    public static ArgumentException Refuse(string problem, string parameter = "options") =>
        new ArgumentException(OptionNames.Spell(problem), parameter).Carrying(problem);
}
