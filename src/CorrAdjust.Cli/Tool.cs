using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>Arguments that make no sense together, or a value out of range.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>Parses the command line, runs the command, and turns its outcome into an exit status.</summary>
internal static class Tool
{
    public const int BadInput = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        Subcommand[] commands =
        [
            new RunCommand(),
            new FitCommand(),
            new TransformCommand(),
            new ScoreCommand(),
            new ExportCommand(),
        ];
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
            {
                throw new UsageException(
                    parsed.UnmatchedTokens.Count > 0
                        ? $"Unknown command or option '{parsed.UnmatchedTokens[0]}'."
                        : parsed.Errors[0].Message
                );
            }
            if (parsed.Action is not null || chosen is null)
            {
                int status = parsed.Invoke(
                    new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error }
                );
                return arguments.Length > 0 ? status : BadUsage;
            }

            chosen.Execute(parsed, terminal, cancellation);
            return 0;
        }
        catch (Exception error) when (error is UsageException or ArgumentException)
        {
            return Fail(
                $"{(error is ArgumentException argument ? Flags.Reword(argument) : error.Message)} See "
                    + $"'corradjust {(chosen is null ? "" : chosen.Name + " ")}--help'.",
                BadUsage
            );
        }
        catch (CorrAdjustException error)
        {
            return Fail(error.Message, BadInput);
        }
        catch (OutOfMemoryException)
        {
            return Fail(
                "The machine ran out of memory. Set --max-memory to what is really free, or use fewer features.",
                BadInput
            );
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped. No file was left half-written.");
            return Interrupted;
        }

        int Fail(string message, int status)
        {
            terminal.Error.WriteLine($"Error: {message}");
            return status;
        }
    }
}
