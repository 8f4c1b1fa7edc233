using System.Net;
using System.Text;

namespace CorrAdjustNet;

/// <summary>
/// A report's page: one file, with no script and nothing to fetch. It takes only text, and escapes all of it.
/// </summary>
internal sealed class HtmlPage
{
    // In UTF-8, and never joined: the figures of many groups run to hundreds of megabytes.
    private readonly List<byte[]> body = [];

    private readonly string title;

    public HtmlPage(string title, bool isShuffled)
    {
        this.title = isShuffled ? $"Negative control with shuffled names: {title}" : title;
        Element("h1", this.title);
    }

    public void Section(string heading) => Element("h2", heading);

    public void Subsection(string heading) => Element("h3", heading);

    public void Paragraph(string text) => Element("p", text);

    public void Code(string text) => Element("pre", text);

    public void Aside(string text) => Element("p", text, "aside");

    /// <summary>Paragraphs set apart, the first in bold.</summary>
    public void Box(IEnumerable<string> paragraphs, string style)
    {
        Line($"<div class=\"verdict {style}\">");
        foreach (string paragraph in paragraphs)
            Paragraph(paragraph);
        Line("</div>");
    }

    public void Warnings(IReadOnlyList<CorrAdjustWarning> warnings)
    {
        if (warnings.Count == 0)
            Paragraph("There were no warnings.");
        Line("<ul class=\"warnings\">");
        foreach (CorrAdjustWarning warning in warnings)
            Element("li", warning.Message);
        Line("</ul>");
    }

    public void Table(PlainTable table, int mostRows = int.MaxValue)
    {
        string html = Preview.HtmlTable(table.Renamed(Headings.InWords), mostRows, int.MaxValue);
        Line($"<div class=\"scroll\">{html}</div>");
    }

    public void Pictures(IEnumerable<Picture> pictures)
    {
        foreach (Picture picture in pictures)
        {
            Line("<figure><div class=\"scroll\">");
            body.AddRange(picture.Html);
            Line("</div>");
            Element("figcaption", picture.Caption);
            Line("</figure>");
        }
    }

    public void Write(string path)
    {
        using var style = new StreamReader(
            typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!,
            Encoding.UTF8
        );
        const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
        string head = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body><main>

            """;
        OutputFile.Write(path, file =>
        {
            file.Write(Encoding.UTF8.GetBytes(head));
            body.ForEach(part => file.Write(part));
            file.Write("</main></body>\n</html>\n"u8);
        });
    }

    private void Line(string html) => body.Add(Encoding.UTF8.GetBytes(html + '\n'));

    private void Element(string tag, string text, string? style = null)
    {
        string attribute = style is null ? "" : $" class=\"{style}\"";
        Line($"<{tag}{attribute}>{WebUtility.HtmlEncode(text)}</{tag}>");
    }
}
