using System.CommandLine;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CorrAdjustNet.Cli;

/// <summary>
/// A package that drives the tool, and has said so in CORRADJUST_CALLER. It gets each piece of news as a line of JSON on
/// standard output, with the options spelled as in its own language.
/// </summary>
internal sealed partial class Caller(string language, TextWriter output) : IAudience
{
    public const string Variable = "CORRADJUST_CALLER";

    private readonly bool isPython = language == "python";
    private readonly Lazy<Option[]> options = new(() => [.. Tool.Commands().SelectMany(command => command.Options)]);

    public void Work(bool quiet, string? folder, Func<IProgress<ProgressReport>, string> work, bool outputIsTaken)
    {
        Dictionary<string, DateTime> before = FilesIn(folder);
        var lines = new ProgressLines(
            quiet,
            line => Send(News("progress", line)),
            warning => Send(News("warning", warning))
        );

        JsonObject result = News("result", work(lines));

        // The folder may hold the files of earlier jobs too.
        IEnumerable<string> written = FilesIn(folder)
            .Except(before)
            .Select(file => file.Key)
            .Order(StringComparer.Ordinal);
        result["files"] = new JsonArray([.. written.Select(name => JsonValue.Create(name))]);
        Send(result);
    }

    public void Fail(string message, string? advice) => Send(News("error", message));

    /// <summary>--method auto becomes method="auto", and --n-pcs becomes `n_pcs`.</summary>
    public string Spell(string text) =>
        Flag().Replace(CommandInText().Replace(text, isPython ? "$1()" : "corradjust_$1()"), Respell);

    private static Dictionary<string, DateTime> FilesIn(string? folder)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        string[] tops = [folder, .. Directory.GetDirectories(folder, "test")];
        return tops.Concat(tops.SelectMany(top => Directory.EnumerateDirectories(top, "group_*")))
            .SelectMany(Directory.EnumerateFiles)
            .ToDictionary(path => Path.GetRelativePath(folder, path).Replace('\\', '/'), File.GetLastWriteTimeUtc);
    }

    [GeneratedRegex(@"(?<![\w'/-])(--[a-z]+(?:-[a-z]+)*)(?: ([a-z]+(?:-[a-z]+)*))?")]
    private static partial Regex Flag();

    [GeneratedRegex("'corradjust ([a-z]+)'")]
    private static partial Regex CommandInText();

    private string Respell(Match match)
    {
        var (flag, word) = (match.Groups[1].Value, match.Groups[2].Value);
        if (Array.Find(options.Value, each => each.Name == flag) is not { } option)
        {
            return match.Value;
        }

        string name = Description.ArgumentName(flag) + (isPython && flag == "--with" ? "_" : "");
        string equals = isPython ? "=" : " = ";
        if (option.HelpName?.Split('|').Contains(word) == true)
        {
            return $"`{name}{equals}\"{word}\"`";
        }

        string value = option.ValueType == typeof(bool) ? equals + (isPython ? "True" : "TRUE") : "";
        return $"`{name}{value}`{match.Value[flag.Length..]}";
    }

    private JsonObject News(string kind, string text) =>
        new()
        {
            ["kind"] = kind,
            ["text"] = Spell(text).Replace("corradjust_run()", "corradjust()", StringComparison.Ordinal),
        };

    private void Send(JsonObject news) => output.WriteLine(news.ToJsonString());
}
