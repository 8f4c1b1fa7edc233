using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;

namespace CorrAdjustNet.Cli;

/// <summary>The tool's commands and options as JSON. The Python and R packages take their arguments from it.</summary>
internal static class Description
{
    public const string CommandName = "describe";

    /// <summary>The columns of the tables that hold users' own words, which stay text even if they look like numbers.</summary>
    private const string TextColumns =
        "^((feature_(id|name|type)[12]?)|sample|group|study|collection|set|variable[12]?|positive_level|higher_in|tighter_in|levels_that_differ|studies|holds_in|hubs|label|pathway|cell_type|chromosome_arm|names|method|confounder_pcs)$";

    public static string Of(IEnumerable<Subcommand> commands)
    {
        string version = typeof(Description)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
        var description = new JsonObject
        {
            ["version"] = version,
            ["text_columns"] = TextColumns,
            ["built_in_sets"] = new JsonArray([
                .. ReferenceCollection.BuiltInNames.Select(name => JsonValue.Create(name)),
            ]),
            ["commands"] = new JsonObject(commands.Select(command => Entry(command.Name, OfCommand(command)))),
        };
        return description.ToJsonString();
    }

    /// <summary>--n-pcs becomes n_pcs.</summary>
    public static string ArgumentName(string flag) => flag.TrimStart('-').Replace('-', '_');

    private static JsonObject OfCommand(Subcommand command) =>
        new()
        {
            ["description"] = command.Description,
            ["options"] = new JsonObject(
                command.Options.Select(option => Entry(ArgumentName(option.Name), OfOption(option)))
            ),
        };

    private static JsonObject OfOption(Option option) =>
        new()
        {
            ["flag"] = option.Name,
            ["value"] = option.HelpName ?? "",
            ["kind"] =
                option.ValueType == typeof(bool) ? "switch"
                : option.ValueType == typeof(string[]) ? "list"
                : "one",
            ["required"] = option.Required,
            ["description"] = option.Description,
        };

    private static KeyValuePair<string, JsonNode?> Entry(string name, JsonNode value) => new(name, value);
}
