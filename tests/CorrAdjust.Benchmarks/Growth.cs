namespace CorrAdjustNet.Benchmarks;

/// <summary>Every command's time and memory at ten times the samples, the features, the sets and the studies.</summary>
internal sealed class Growth(string folder)
{
    private static readonly SetDesign Sets = new("Pathways", 500, 25, 200, 1, 30);
    private static readonly Design Usual = new(200, 2200) { Groups = 2, Sets = [Sets] };

    public void Run()
    {
        OrderedDictionary<string, ToolRun> usual = TimeAll(Usual);
        Report("as usual", usual, usual);
        Report("samples", usual, TimeAll(Usual with { Samples = 10 * Usual.Samples }));
        Report("features", usual, TimeAll(Usual with { Genes = 10 * Usual.Genes }));
        Report("sets", usual, TimeAll(Usual with { Sets = [Sets with { Count = 10 * Sets.Count }] }));
        Report("studies", TimeStudies(2), TimeStudies(20));
    }

    private static void Report(
        string grown,
        OrderedDictionary<string, ToolRun> usual,
        OrderedDictionary<string, ToolRun> larger
    )
    {
        Console.WriteLine($"-- {grown}");
        foreach (var (name, run) in larger)
        {
            Console.WriteLine(
                $"{name}: time × {run.Seconds / usual[name].Seconds:0.0}, memory × {(double)run.PeakBytes / usual[name].PeakBytes:0.0}; {run}"
            );
        }
    }

    private OrderedDictionary<string, ToolRun> TimeAll(Design design)
    {
        new Study(design).Write(folder);
        string[] fit =
        [
            .. ToolRun.StudyIn(folder),
            .. ToolRun.ReferenceIn(folder),
            "--n-pcs",
            "10",
            "--min-pairs",
            "300",
        ];
        string[] model = [.. ToolRun.StudyIn(folder), "--model", In("fit")];
        string[] group = [.. model, "--group", "tumor"];
        File.WriteAllLines(
            In("studies.tsv"),
            ["study\tdata\tmodel\tsamples\tgroup", .. ((string[])["tumor", "normal"]).Select(Row)]
        );
        return Time(
            ["fit", .. fit],
            ["run", .. fit],
            ["compare", .. fit],
            ["transform", .. model],
            ["score", .. group],
            ["export", .. group, "--top", "100000"],
            ["network", .. group],
            ["diff", .. model],
            ["candidates", .. group],
            ["replicate", "--studies", In("studies.tsv")],
            ["consensus", "--studies", In("studies.tsv")]
        );

        static string Row(string name) => $"{name}\tcounts.tsv\tfit\tsamples.tsv\t{name}";
    }

    private OrderedDictionary<string, ToolRun> TimeStudies(int count)
    {
        const int SamplesEach = 100;
        var whole = new Study(Usual with { Samples = count * SamplesEach, Groups = 1 });
        whole.Write(folder);
        foreach (var (n, samples) in whole.Counts.SampleIds.Chunk(SamplesEach).Index())
            whole.Counts.SelectSamples(samples).Write(In($"study{n}.tsv"));
        File.WriteAllLines(
            In("studies.tsv"),
            ["study\tdata", .. Enumerable.Range(0, count).Select(n => $"{n}\tstudy{n}.tsv")]
        );

        string[] studies = ["--studies", In("studies.tsv"), .. ToolRun.ReferenceIn(folder), "--min-pairs", "300"];
        return Time(["replicate", .. studies], ["consensus", .. studies]);
    }

    private OrderedDictionary<string, ToolRun> Time(params string[][] commands) =>
        new(
            commands.Select(words =>
                KeyValuePair.Create(
                    words[0],
                    ToolRun.Median(1, [.. words, "--out", In(words[0] == "export" ? "pairs.tsv" : words[0])])
                )
            )
        );

    private string In(string name) => Path.Combine(folder, name);
}
