namespace CorrAdjustNet.Cli;

/// <summary>Whoever hears of a command's progress and outcome: a person at a terminal, or a package.</summary>
internal interface IAudience
{
    /// <param name="quiet">Whether only warnings are wanted.</param>
    /// <param name="folder">Where the work writes.</param>
    /// <param name="work">Returns a short result.</param>
    /// <param name="outputIsTaken">Whether the work writes a table to standard output.</param>
    public void Work(bool quiet, string? folder, Func<IProgress<ProgressReport>, string> work, bool outputIsTaken);

    /// <param name="message">The place, the cause and the remedy.</param>
    /// <param name="advice">A command that shows the usage, if that would help.</param>
    public void Fail(string message, string? advice);
}
