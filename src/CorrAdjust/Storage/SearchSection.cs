namespace CorrAdjustNet;

/// <summary>The course of a search in a model file. Each Read mirrors the Write above it.</summary>
internal static class SearchSection
{
    public static readonly Section Section = new("search", 1);

    public static void Write(ModelWriter file, FitResult fit)
    {
        file.Write(fit.SampleCount);
        file.Write(fit.CandidateCount);
        CorrectionSections.WriteConfounders(file, Confounders.Whole(fit.Trajectory.PCs));
        foreach (TrajectoryStep step in fit.Trajectory)
            WriteGrid(file, step.Grid);
        file.Optional(fit.WeightSteps, steps => WriteWeightSteps(file, steps));
        WriteGrid(file, fit.Finding.Scores);
        file.Write(fit.ScoredOnUnseenFeatures);
        file.List(fit.Finding.Tables, table => WriteTable(file, table));
        file.Write(fit.VarianceRemoved);
    }

    public static Content Read(ModelReader file, ModelSetup setup, FittedModel model)
    {
        Correction correction = model.Correction ?? throw new InvalidDataException("its fit has no correction");
        int samples = file.ReadInt32();
        int candidates = file.Index(model.Pca.ComponentCount + 1);
        Trajectory trajectory = ReadTrajectory(file, setup, model, candidates);
        WeightSteps? steps = file.Optional(() => ReadWeightSteps(file, trajectory, candidates));
        var finding = new Finding(
            correction,
            trajectory,
            ReadGrid(file, trajectory.Groups.Count, trajectory.Collections.Count)
        )
        {
            WeightSteps = steps,
            ScoredOnUnseenFeatures = file.ReadBoolean(),
            Tables = file.List(() => ReadTable(file)),
        };
        ModelReader.Require(
            finding.Tables.DistinctBy(table => table.Name).Count() == finding.Tables.Count,
            "a table is repeated"
        );
        return new Content(samples, candidates, finding, file.ReadDouble());
    }

    public static Trajectory ReadTrajectory(ModelReader file, ModelSetup setup, FittedModel model, int candidates)
    {
        int[] pcs = CorrectionSections.ReadConfounders(file, candidates).PCs;
        ScoreGrid[] grids =
        [
            .. Enumerable
                .Range(0, pcs.Length + 1)
                .Select(_ => ReadGrid(file, model.Groups.Count, setup.Collections.Length)),
        ];
        bool hasPeak = model.Correction is { RemovesNothing: false };
        return new Trajectory(model.Groups, setup.CollectionNames, pcs, grids, setup.Options.Metric, hasPeak);
    }

    public static WeightSteps ReadWeightSteps(ModelReader file, Trajectory trajectory, int candidates) =>
        new(
            file.List(() =>
                new WeightStep(
                    sweep: file.ReadInt32(),
                    pc: file.Index(candidates),
                    previousWeight: file.ReadDouble(),
                    weight: file.ReadDouble(),
                    ReadGrid(file, trajectory.Groups.Count, trajectory.Collections.Count)
                )
            )
        );

    private static void WriteWeightSteps(ModelWriter file, WeightSteps steps) => file.List(steps, step =>
        {
            file.Write(step.Sweep);
            file.Write(step.PC);
            file.Write(step.PreviousWeight);
            file.Write(step.Weight);
            WriteGrid(file, step.Grid);
        });

    private static void WriteGrid(ModelWriter file, ScoreGrid grid) => file.Numbers<double>([.. grid.Values]);

    private static ScoreGrid ReadGrid(ModelReader file, int groups, int collections) =>
        new(groups, collections, file.Finite((long)Pairs.Subsets.Length * groups * collections));

    private static void WriteTable(ModelWriter file, FitTable table)
    {
        file.Text(table.Name);
        file.Texts([table.LabelHeading, .. table.Columns]);
        file.List(table, row =>
        {
            file.Text(row.Label);
            file.Numbers<double>(row.Values);
        });
        file.Text(table.Chart.Title);
        file.Text(table.Chart.Caption);
        file.List(table.Chart.Panels, panel =>
        {
            file.Text(panel.Axis);
            file.Texts(panel.Columns);
        });
        file.Write(table.Chart.Chosen);
    }

    private static FitTable ReadTable(ModelReader file)
    {
        string name = file.Text();
        string[] headings = file.Texts();
        (string, double[])[] rows = file.List(() => (file.Text(), file.Numbers<double>(headings.Length - 1)));
        var chart = new FitChart(
            Title: file.Text(),
            Caption: file.Text(),
            Panels: file.List(() => (file.Text(), file.Texts())),
            Chosen: file.ReadInt32()
        );
        bool drawsOwnColumns = chart.Panels.All(panel => panel.Columns.All(headings.Skip(1).Contains));
        ModelReader.Require(
            rows.Length > 0 && chart.Chosen < rows.Length && drawsOwnColumns,
            "a table is inconsistent"
        );
        return new FitTable(name, headings, rows, chart);
    }

    internal sealed record Content(int Samples, int Candidates, Finding Finding, double VarianceRemoved);
}
