namespace CorrAdjustNet;

/// <summary>A figure that is yet to be drawn, with its file name and its caption in the report.</summary>
internal sealed record PicturePlan(string Name, string Caption, Func<Figure> Make)
{
    /// <summary>Draws it once for its PNG and, if wanted, the report.</summary>
    public Picture Draw(bool forReport, bool asSvgToo)
    {
        Figure figure = Make();
        var (png, html) = forReport ? figure.ToPngAndHtml(Caption) : (figure.ToPng(), "");
        return new Picture(Name, Caption, png, html, asSvgToo ? figure.ToSvg() : null);
    }
}

/// <summary>A drawn figure.</summary>
internal sealed record Picture(string Name, string Caption, byte[] Png, string Html, string? Svg)
{
    public string[] FileNames => Svg is null ? [Name] : [Name, SvgName];

    private string SvgName => Path.ChangeExtension(Name, ".svg");

    /// <summary>For a figure's file in any format, that of its PNG.</summary>
    public static string UsualName(string file) =>
        Path.GetExtension(file) == ".svg" ? Path.ChangeExtension(file, ".png") : file;

    public void AddTo(OutputSet files, string subfolder)
    {
        files.Add(Path.Combine(subfolder, Name), Png);
        if (Svg is not null)
            files.Add(Path.Combine(subfolder, SvgName), path => OutputFile.WriteText(path, Svg));
    }
}
