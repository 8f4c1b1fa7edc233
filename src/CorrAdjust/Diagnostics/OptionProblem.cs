using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// What is wrong with a caller's options. It travels in the <see cref="ArgumentException"/> that refuses them, so that
/// a program with its own names for the options, such as flags, can say it in those.
/// </summary>
public sealed class OptionProblem
{
    private const string Key = "CorrAdjust.OptionProblem";
    private readonly Func<Func<string, string>, string> describe;

    private OptionProblem(Func<Func<string, string>, string> describe) => this.describe = describe;

    /// <summary>The problem that an exception carries; null if it is not about the caller's options.</summary>
    public static OptionProblem? Of(Exception error) => error?.Data[Key] as OptionProblem;

    /// <summary>The cause and the remedy.</summary>
    /// <param name="nameOf">
    /// Is given each option's property name, such as <c>NPCs</c>, and returns what to call it.
    /// </param>
    public string Describe(Func<string, string> nameOf) => describe(nameOf);

    /// <summary>For a property's setter: returns the value if it keeps the rule, such as "at least 1".</summary>
    internal static T Check<T>(T value, bool holds, string rule, [CallerMemberName] string option = "")
    {
        if (holds)
            return value;
        var problem = new OptionProblem(name => $"{name(option)} must be {rule}.");
        throw problem.AttachedTo(new ArgumentOutOfRangeException(option, value, problem.Describe(name => name)));
    }

    internal static T CheckDefined<T>(T value, [CallerMemberName] string option = "")
        where T : struct, Enum => Check(value, Enum.IsDefined(value), $"a {typeof(T).Name}", option);

    /// <summary>
    /// For any other problem. Its description names each option through the function that it is given.
    /// </summary>
    internal static ArgumentException Refuse(string parameter, Func<Func<string, string>, string> describe) =>
        new OptionProblem(describe).AttachedTo(new ArgumentException(describe(name => name), parameter));

    private ArgumentException AttachedTo(ArgumentException error)
    {
        error.Data[Key] = this;
        return error;
    }

    /// <summary>The cause and the remedy, with the names of the properties.</summary>
    public override string ToString() => Describe(name => name);
}
