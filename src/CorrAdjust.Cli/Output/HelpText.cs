using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>Options that belong together, under a heading in the help.</summary>
internal sealed record OptionGroup(string Heading, params Option[] Options);

/// <summary>A command's help. System.CommandLine's own is one long list, and cannot be given headings.</summary>
internal static class HelpText
{
    private const int Width = 110;
    private const int Indent = 32;

    public static void Write(Subcommand command, TextWriter output)
    {
        IEnumerable<string> required = command.Options.Where(option => option.Required).Select(Spelling);
        output.WriteLine(command.Description);
        output.WriteLine($"\nUsage: corradjust {command.Name} {string.Join(' ', required)} [options]");
        foreach (OptionGroup group in command.Groups.Where(group => group.Options.Length > 0))
        {
            output.WriteLine($"\n{group.Heading}:");
            foreach (Option option in group.Options)
                WriteOption(option, output);
        }
    }

    private static string Spelling(Option option) =>
        option.HelpName is null ? option.Name : $"{option.Name} {option.HelpName}";

    private static void WriteOption(Option option, TextWriter output)
    {
        string line = "  " + Spelling(option);
        if (line.Length > Indent - 2)
            StartLine();
        foreach (string word in option.Description!.Split(' '))
        {
            if (line.Length + 1 + word.Length > Width)
                StartLine();
            line = $"{line.PadRight(Indent - 1)} {word}";
        }

        output.WriteLine(line);

        void StartLine()
        {
            output.WriteLine(line);
            line = "";
        }
    }
}
