using System.Text;

namespace CorrAdjustNet;

/// <summary>Draws figures into a job's files, as many at a time as the memory allows.</summary>
internal sealed class Painter(OutputSet files, Execution execution, long spareBytes)
{
    private readonly Execution limited = execution with
    {
        Threads = (int)Math.Min(execution.Threads, 1 + spareBytes / MemoryNeeds.OneFigure),
    };

    public bool ForReport { get; init; }

    public bool AsSvgToo { get; init; }

    public Picture[] Draw(IReadOnlyList<PicturePlan> plans, string subfolder = "") =>
        limited.Map(plans, plan => Draw(plan, subfolder));

    private Picture Draw(PicturePlan plan, string subfolder)
    {
        List<byte[]> html = [];
        List<string> names = [];
        foreach (var (n, page) in plan.Make().Pages.Index())
        {
            string name = Figure.PageName(plan.Name, n);
            var (png, tag) = page.ToPngAndHtml(ForReport ? plan.Caption : null);
            Add(name, png);
            if (ForReport)
                html.Add(Encoding.UTF8.GetBytes(tag));
            if (AsSvgToo)
                Add(Path.ChangeExtension(name, ".svg"), Encoding.UTF8.GetBytes(page.ToSvg()));
        }

        return new Picture(plan.Name, plan.Caption, [.. html], [.. names]);

        void Add(string name, byte[] content)
        {
            files.Add(Path.Combine(subfolder, name), content);
            names.Add(name);
        }
    }
}
