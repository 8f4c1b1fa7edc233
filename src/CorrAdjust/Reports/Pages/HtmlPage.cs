using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using Fluid.Values;

namespace CorrAdjustNet;

/// <summary>Fills a template in: one file, with nothing to fetch. All text is escaped.</summary>
internal static class HtmlPage
{
    private static readonly FluidParser Parser = new();
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private static readonly TemplateOptions Options = new TemplateOptionsBuilder()
        .WithFileProvider(new DelegateTemplateFileProvider((name, _, _) => new(Template(name))))
        .WithStrictFilters(true)
        .AddFilter("table", Table)
        .AddFilter("count", Count)
        .AddValueConverter(ImageTag)
        .Build();

    public static void Write(string path, string template, object model) => OutputFile.Write(path, file =>
        {
            using var writer = new StreamWriter(file, leaveOpen: true);
            Parser
                .Parse($"{{% include '{template}' %}}")
                .RenderAsync(writer, new TemplateContext(model, Options), Encoder)
                .AsTask()
                .GetAwaiter()
                .GetResult();
        });

    /// <summary>Null for the one group of a study that has none.</summary>
    public static string? Named(string group) => group == SampleDesign.DefaultGroup ? null : group;

    private static TemplateSourceInfo? Template(string name) =>
        name.EndsWith(".liquid", StringComparison.Ordinal)
            ? new(DateTimeOffset.UnixEpoch, _ => new(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!), name)
            : null;

    /// <summary>Figures are kept in UTF-8 until they are written: those of many groups run to hundreds of megabytes.</summary>
    private static object? ImageTag(object value) =>
        value is byte[] tag ? Unescaped(Encoding.UTF8.GetString(tag)) : null;

    private static ValueTask<FluidValue> Table(FluidValue input, FilterArguments arguments, TemplateContext context)
    {
        var table = (PlainTable)input.ToObjectValue(context);
        int mostRows = arguments.Count > 0 ? (int)arguments.At(0).ToNumberValue(context) : int.MaxValue;
        string cut =
            table.RowCount > mostRows
                ? Invariant($"<p class=\"aside\">These are the first {mostRows} of {table.RowCount:N0} rows.</p>")
                : "";
        return Unescaped(
            $"<div class=\"scroll written\">{Preview.HtmlTable(table.Renamed(Headings.InWords), mostRows, int.MaxValue)}</div>{cut}"
        );
    }

    private static ValueTask<FluidValue> Count(FluidValue input, FilterArguments arguments, TemplateContext context)
    {
        long count = (long)input.ToNumberValue(context);
        return StringValue.Create(
            arguments.Count > 0
                ? Wording.Count(count, arguments.At(0).ToStringValue(context))
                : Invariant($"{count:N0}")
        );
    }

    private static FluidValue Unescaped(string html) => StringValue.Create(html, encode: false);
}
