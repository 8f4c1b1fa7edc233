namespace CorrAdjustNet;

/// <summary>The sections of a model file that hold the results of Fit.</summary>
internal static class FitSections
{
    private static readonly Section Options = new("fit-options", 2);
    private static readonly Section Search = new("search", 1);
    private static readonly Section Coverage = new("coverage", 1);
    private static readonly Section TestEvidence = new("test-evidence", 1);
    private static readonly Section Warnings = new("warnings", 1);

    public static void Write(SectionWriter sections, FitResult fit)
    {
        sections.Add(Options, file => WriteOptions(file, fit.Options));
        sections.Add(Search, file => WriteSearch(file, fit));
        sections.Add(Coverage, file => WriteCoverage(file, fit.Coverage));
        sections.AddOptional(SplitCheck.Section, fit.Splits, (file, splits) => splits.Write(file));
        sections.AddOptional(Evidence.Section, fit.Evidence, (file, evidence) => evidence.Write(file));
        sections.AddOptional(TestEvidence, fit.TestEvidence, (file, evidence) => evidence.Write(file));
        sections.AddOptional(ComparisonTable.Section, fit.Comparison, (file, table) => table.Write(file));
        sections.AddOptional(PermutationTest.Section, fit.Permutations, (file, test) => test.Write(file));
        sections.AddOptional(AssociationTable.Section, fit.Associations, (file, table) => table.Write(file));
        sections.Add(Warnings, file => WriteWarnings(file, fit.Warnings));
    }

    /// <summary>Null if the file holds no fit's results.</summary>
    public static FitResult? Read(SectionReader sections, ModelSetup setup, FittedModel model)
    {
        if (sections.Optional(Options, ReadOptions) is not { } options)
            return null;
        var (samples, candidates, finding, varianceRemoved) = sections.Required(Search, file =>
            ReadSearch(file, setup, model)
        );
        CollectionCoverage[] coverage = sections.Required(Coverage, file => ReadCoverage(file, setup));
        return new FitResult(options, samples, candidates, finding, coverage)
        {
            Splits = sections.Optional(SplitCheck.Section, SplitCheck.Read),
            IsShuffled = setup.Options.ShuffleFeatureNames,
            VarianceRemoved = varianceRemoved,
            Evidence = sections.Optional(Evidence.Section, Evidence.Read),
            TestEvidence = sections.Optional(TestEvidence, Evidence.Read),
            Comparison = sections.Optional(ComparisonTable.Section, file =>
                ComparisonTable.Read(file, setup.Options.ShuffleFeatureNames)
            ),
            Permutations = sections.Optional(PermutationTest.Section, PermutationTest.Read),
            Associations = sections.Optional(AssociationTable.Section, file => AssociationTable.Read(file, candidates)),
            Warnings = sections.Required(Warnings, ReadWarnings),
        };
    }

    public static CollectionCoverage[] ReadCoverage(ModelReader file, ModelSetup setup)
    {
        return [.. setup.CollectionNames.Select(ReadOne)];

        CollectionCoverage ReadOne(string name)
        {
            long[] counts = file.Numbers<long>(5);
            return new CollectionCoverage(name, (int)counts[0], (int)counts[1], counts[2], counts[3], (int)counts[4]);
        }
    }

    public static CorrAdjustWarning[] ReadWarnings(ModelReader file) =>
        file.List(() => new CorrAdjustWarning((WarningKind)file.ReadInt32(), file.Text()));

    private static void WriteCoverage(ModelWriter file, IReadOnlyList<CollectionCoverage> coverage)
    {
        foreach (CollectionCoverage row in coverage)
        {
            file.Numbers<long>([
                row.Features,
                row.FeaturesMatched,
                row.EligiblePairs,
                row.ReferencePairs,
                row.FeaturesScored,
            ]);
        }
    }

    private static void WriteWarnings(ModelWriter file, IReadOnlyList<CorrAdjustWarning> warnings) =>
        file.List(warnings, warning =>
        {
            file.Write((int)warning.Kind);
            file.Text(warning.Template);
        });

    private static void WriteOptions(ModelWriter file, FitOptions options)
    {
        file.Write((int)options.Method);
        file.Write(options.NPCs ?? 0);
        file.Write(options.NIters ?? 0);
        file.Write(options.Splits);
        file.Write(options.Permutations);
        file.Write(options.Plots);
        file.Write(options.Svg);
        file.Write(options.StopEarly);
        file.Texts(options.Covariates);
        file.Texts(options.Categorical);
        file.Optional(options.RemovePCs, pcs => file.Numbers<int>([.. pcs]));
        file.Texts(options.Numeric);
    }

    private static FitOptions ReadOptions(ModelReader file) =>
        new()
        {
            Method = (SearchMethod)file.ReadInt32(),
            NPCs = file.CountOrNull(),
            NIters = file.CountOrNull(),
            Splits = file.ReadInt32(),
            Permutations = file.ReadInt32(),
            Plots = file.ReadBoolean(),
            Svg = file.ReadBoolean(),
            StopEarly = file.ReadBoolean(),
            Covariates = file.Texts(),
            Categorical = file.Texts(),
            RemovePCs = file.Optional(() => file.Numbers<int>()),
            Numeric = file.Version < 2 ? [] : file.Texts(),
        };

    private static void WriteSearch(ModelWriter file, FitResult fit)
    {
        file.Write(fit.SampleCount);
        file.Write(fit.CandidateCount);
        fit.Trajectory.Write(file);
        file.Optional(fit.WeightSteps, steps => steps.Write(file));
        fit.Finding.Scores.Write(file);
        file.Write(fit.ScoredOnUnseenFeatures);
        file.List(fit.Finding.Tables, table => table.Write(file));
        file.Write(fit.VarianceRemoved);
    }

    private static SearchContent ReadSearch(ModelReader file, ModelSetup setup, FittedModel model)
    {
        Correction correction = model.Correction ?? throw new InvalidDataException("its fit has no correction");
        int samples = file.ReadInt32();
        int candidates = file.Index(model.Pca.ComponentCount + 1);
        var trajectory = Trajectory.Read(file, model.Groups, setup.CollectionNames, candidates, setup.Options.Metric);
        if (correction.RemovesNothing)
            trajectory = trajectory.WithoutPeak();
        WeightSteps? steps = file.Optional(() => WeightSteps.Read(file, trajectory, candidates));
        var finding = new Finding(correction, trajectory, trajectory.ReadGrid(file))
        {
            WeightSteps = steps,
            ScoredOnUnseenFeatures = file.ReadBoolean(),
            Tables = file.List(() => FitTable.Read(file)),
        };
        ModelReader.Require(
            finding.Tables.DistinctBy(table => table.Name).Count() == finding.Tables.Count,
            "a table is repeated"
        );
        return new SearchContent(samples, candidates, finding, file.ReadDouble());
    }

    private sealed record SearchContent(int Samples, int Candidates, Finding Finding, double VarianceRemoved);
}
