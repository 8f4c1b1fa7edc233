using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>Arguments that make no sense together, or a value out of range.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>Parses the command line, runs the command, and turns its outcome into an exit status.</summary>
internal static class Tool
{
    public const int BadInput = 1;
    public const int BadUsage = 2;
    public const int OwnFault = 70;
    public const int Interrupted = 130;

    public static Subcommand[] Commands()
    {
        Subcommand[] commands =
        [
            new RunCommand(),
            new CompareCommand(),
            new FitCommand(),
            new TransformCommand(),
            new ScoreCommand(),
            new ExportCommand(),
            new NetworkCommand(),
            new DiffCommand(),
            new ActivityCommand(),
            new OverlapCommand(),
            new CandidatesCommand(),
            new ReplicateCommand(),
            new ConsensusCommand(),
            new SetsCommand(),
            new NormalizeCommand(),
            new PcaCommand(),
            new ChooseCommand(),
        ];
        return Array.ConvertAll(commands, command => command.WithOptions());
    }

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation) =>
        Run(arguments, terminal, terminal, cancellation);

    public static int Run(string[] arguments, Terminal terminal, IAudience audience, CancellationToken cancellation)
    {
        Subcommand[] commands = Commands();
        if (arguments is [Description.CommandName])
        {
            terminal.Out.WriteLine(Description.Of(commands));
            return 0;
        }

        var root = new Command("corradjust", "Finds and removes the hidden confounders in gene-gene correlations.")
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
        };
        foreach (Subcommand command in commands)
            root.Add(command);
        ParseResult parsed = root.Parse(
            arguments.Length > 0 ? arguments : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        var chosen = parsed.CommandResult.Command as Subcommand;
        try
        {
            if (parsed.Errors.Count > 0)
                throw new UsageException(FirstError(parsed, commands));
            if (parsed.Action is System.CommandLine.Help.HelpAction && chosen is not null)
            {
                HelpText.Write(chosen, terminal.Out);
                return 0;
            }

            if (parsed.Action is not null || chosen is null)
            {
                int status = parsed.Invoke(
                    new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error }
                );
                return arguments.Length > 0 ? status : BadUsage;
            }

            chosen.Execute(parsed, audience, cancellation);
            return 0;
        }
        catch (Exception error)
        {
            var (message, status) = Explain(error, chosen);
            string help = chosen is null ? "corradjust --help" : $"corradjust {chosen.Name} --help";
            audience.Fail(message, status == BadUsage ? help : null);
            return status;
        }
    }

    /// <summary>What to print for an exception, and the exit status.</summary>
    public static (string Message, int Status) Explain(Exception error, Command? command = null)
    {
        string message = OptionNames.Describe(error, command is null ? Flags.Of : Flags.SpellingIn(command));
        if (error is UsageException || OptionNames.IsAboutOptions(error))
            return (message, BadUsage);
        return error switch
        {
            CorrAdjustException => (message, BadInput),

            // The library reports its own files, which leaves our two streams.
            IOException => ($"Standard output cannot be written: {error.Message.TrimEnd('.')}.", BadInput),
            OutOfMemoryException => (
                "The machine ran out of memory. Set --max-memory to what is really free, or use fewer features.",
                BadInput
            ),
            OperationCanceledException => ("Stopped. No file was left half-written.", Interrupted),
            _ => ($"This is a fault in corradjust, not in your input. Please report it, with:\n{error}", OwnFault),
        };
    }

    private static string FirstError(ParseResult parsed, Subcommand[] commands)
    {
        // People repeat the options of the fit when they apply its model.
        Command chosen = parsed.CommandResult.Command;
        IEnumerable<string> ofFit = commands
            .Single(command => command.Name == "fit")
            .Options.Select(option => option.Name);
        IEnumerable<string> foreign = ofFit.Except(chosen.Options.Select(option => option.Name));
        if (
            chosen is ModelCommand
            && parsed.Tokens.Select(token => token.Value).Intersect(foreign).FirstOrDefault() is { } flag
        )
        {
            return $"{flag} is an option of the fit, not of {chosen.Name}. The model remembers what it needs, "
                + $"so leave it out.";
        }
        return parsed.UnmatchedTokens is [var token, ..]
            ? $"Unknown command or option '{token}'."
            : parsed.Errors[0].Message;
    }
}
