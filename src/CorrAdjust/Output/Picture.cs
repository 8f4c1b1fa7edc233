namespace CorrAdjustNet;

/// <summary>A figure that is yet to be drawn, with its file name and its caption in the report.</summary>
internal sealed record PicturePlan(string Name, string Caption, Func<Figure> Make)
{
    /// <summary>Draws it once, for its file and, if wanted, for the report too.</summary>
    public Picture Draw(bool forReport)
    {
        var (png, html) = forReport ? Make().ToPngAndHtml(Caption) : (Make().ToPng(), "");
        return new Picture(Name, Caption, png, html);
    }
}

/// <summary>A drawn figure.</summary>
internal sealed record Picture(string Name, string Caption, byte[] Png, string Html);
