using System.Text.RegularExpressions;

namespace CorrAdjustNet.Tests;

public class OptionNameTests : Sandbox
{
    private static readonly string[] Sources =
    [
        .. Directory
            .GetFiles(Path.Combine(Repository, "src", "CorrAdjust"), "*", SearchOption.AllDirectories)
            .Where(path =>
                Path.GetExtension(path) is ".cs" or ".liquid" && !Regex.IsMatch(path, @"[/\\](obj|bin)[/\\]")
            )
            .Select(File.ReadAllText),
    ];

    [Fact]
    public void TheLibrarySpellsNoFlag() =>
        Assert.Equal(
            ["--extraAttributes"],
            Sources
                .SelectMany(text => Regex.Matches(text, @"(?<![\w\]!<-])--[a-z]{2}[\w-]*"))
                .Select(match => match.Value)
                .Distinct()
        );

    [Fact]
    public void EveryOptionThatAMessageNamesIsInTheLibraryAndInTheTool()
    {
        string[] named =
        [
            .. Sources
                .SelectMany(text => Regex.Matches(text, @"Option\(""(\w+)"""))
                .Select(match => match.Groups[1].Value)
                .Distinct(),
        ];
        System.Reflection.MemberInfo[] members =
        [
            .. typeof(CorrAdjust).Assembly.GetExportedTypes().SelectMany(type => type.GetMembers()),
        ];
        IEnumerable<string?> parameters = members
            .OfType<System.Reflection.MethodBase>()
            .SelectMany(method => method.GetParameters())
            .Select(each => each.Name);
        string help = string.Concat(
            ((string[])["run", "compare", "transform", "export", "network", "diff", "candidates", "score"]).Select(
                command => RunTool(command, "--help").Out
            )
        );

        Assert.True(named.Length > 30);
        Assert.Empty(
            named.Except(members.Select(member => member.Name).Concat(parameters), StringComparer.OrdinalIgnoreCase)
        );
        Assert.All(named, option => Assert.Matches(Regex.Escape(Cli.Flags.Of(option, null).Trim('\'')) + @"\s", help));
    }

    [Fact]
    public void AnExceptionNamesOptionsAsCodeDoes()
    {
        var error = Assert.Throws<CorrAdjustException>(() =>
            Model(Small, null, Quiet with { AsPublished = true })
                .Fit(Changed(Small.Counts, (_, j, value) => j == 4 ? 7 : value))
        );

        Assert.Contains("Pass DropConstantFeatures to", error.Message);
        Assert.Contains("Pass --drop-constant to", OptionNames.Describe(error, Cli.Flags.Of));
    }
}
