using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>A figure that is yet to be drawn, with its file name and its caption in the report.</summary>
internal sealed record PicturePlan(string Name, string Caption, Func<Figure> Make);

/// <summary>A figure whose files are written.</summary>
/// <param name="Name">Of its plan.</param>
/// <param name="Caption">For the report.</param>
/// <param name="Html">Each page's image tag, in UTF-8; none unless it is for a report.</param>
/// <param name="FileNames">Of every page and format.</param>
internal sealed partial record Picture(string Name, string Caption, byte[][] Html, string[] FileNames)
{
    /// <summary>For the file of any page of a figure in any format, that of its first PNG.</summary>
    public static string UsualName(string file) => PageAndFormat().Replace(file, ".png");

    [GeneratedRegex(@"(\.[0-9]+)?\.(png|svg)$")]
    private static partial Regex PageAndFormat();
}
