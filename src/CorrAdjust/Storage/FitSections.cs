namespace CorrAdjustNet;

/// <summary>The sections of a model file that hold the results of Fit.</summary>
internal static class FitSections
{
    private static readonly Section Options = new("fit-options", 3);
    private static readonly Section Coverage = new("coverage", 1);
    private static readonly Section Splits = new("splits", 1);
    private static readonly Section SplitEvidence = new("evidence", 1);
    private static readonly Section Comparison = new("comparison", 1);
    private static readonly Section Permutations = new("permutations", 1);
    private static readonly Section Associations = new("associations", 3);
    private static readonly Section TestEvidence = new("test-evidence", 1);
    private static readonly Section Warnings = new("warnings", 1);

    public static void Write(SectionWriter sections, FitResult fit)
    {
        sections.Add(Options, file => WriteOptions(file, fit.Options));
        sections.Add(SearchSection.Section, file => SearchSection.Write(file, fit));
        sections.Add(Coverage, file => WriteCoverage(file, fit.Coverage));
        sections.AddOptional(Splits, fit.Splits, CheckSections.WriteSplits);
        sections.AddOptional(SplitEvidence, fit.Evidence, CheckSections.WriteEvidence);
        sections.AddOptional(TestEvidence, fit.TestEvidence, CheckSections.WriteEvidence);
        sections.AddOptional(Comparison, fit.Comparison, CheckSections.WriteComparison);
        sections.AddOptional(Permutations, fit.Permutations, CheckSections.WritePermutations);
        sections.AddOptional(Associations, fit.Associations, CheckSections.WriteAssociations);
        sections.Add(Warnings, file => WriteWarnings(file, fit.Warnings));
    }

    /// <summary>Null if the file holds no fit's results.</summary>
    public static FitResult? Read(SectionReader sections, ModelSetup setup, FittedModel model)
    {
        if (sections.Optional(Options, ReadOptions) is not { } options)
            return null;
        var (samples, candidates, finding, varianceRemoved) = sections.Required(SearchSection.Section, file =>
            SearchSection.Read(file, setup, model)
        );
        CollectionCoverage[] coverage = sections.Required(Coverage, file => ReadCoverage(file, setup));
        return new FitResult(options, samples, candidates, finding, coverage)
        {
            Splits = sections.Optional(Splits, CheckSections.ReadSplits),
            IsShuffled = setup.Options.ShuffleFeatureNames,
            VarianceRemoved = varianceRemoved,
            Evidence = sections.Optional(SplitEvidence, CheckSections.ReadEvidence),
            TestEvidence = sections.Optional(TestEvidence, CheckSections.ReadEvidence),
            Comparison = sections.Optional(Comparison, file =>
                CheckSections.ReadComparison(file, setup.Options.ShuffleFeatureNames)
            ),
            Permutations = sections.Optional(Permutations, CheckSections.ReadPermutations),
            Associations = sections.Optional(Associations, file => CheckSections.ReadAssociations(file, candidates)),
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
        file.Write(options.Method is { } method ? (int)method : -1);
        file.Write(options.NPCs ?? 0);
        file.Write(options.NIters ?? 0);
        file.Write(options.Splits);
        file.Write(options.Permutations);

        file.Write(options.StopEarly);
        file.Texts(options.Covariates);
        file.Texts(options.Categorical);
        file.Optional(options.RemovePCs, pcs => file.Numbers<int>([.. pcs]));
        file.Texts(options.Numeric);
        file.Write((int)options.Variation);
        file.Texts(options.Protect);
        file.Texts(options.Adjust);
        file.Texts(options.Survival);
    }

    private static FitOptions ReadOptions(ModelReader file)
    {
        var options = new FitOptions
        {
            Method = file.ReadInt32() is >= 0 and int method ? (SearchMethod)method : null,
            NPCs = file.CountOrNull(),
            NIters = file.CountOrNull(),
            Splits = file.ReadInt32(),
            Permutations = file.ReadInt32(),
        };
        if (file.Version < 2)
            options = options with { Plots = file.ReadBoolean(), Svg = file.ReadBoolean() };
        options = options with
        {
            StopEarly = file.ReadBoolean(),
            Covariates = file.Texts(),
            Categorical = file.Texts(),
            RemovePCs = file.Optional(() => file.Numbers<int>()),
            Numeric = file.Version < 2 ? [] : file.Texts(),
            Variation = file.Version < 2 ? default : (Variation)file.ReadInt32(),
            Protect = file.Version < 2 ? [] : file.Texts(),
            Adjust = file.Version < 3 ? [] : file.Texts(),
            Survival = file.Version < 3 ? [] : file.Texts(),
        };

        // Version 1 wrote greedy for "no method".
        return options.RemovePCs is null ? options : options with { Method = null };
    }
}
