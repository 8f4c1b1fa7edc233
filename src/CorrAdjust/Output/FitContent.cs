namespace CorrAdjustNet;

/// <summary>The part of a model file's content that holds the results of Fit.</summary>
internal static class FitContent
{
    public static void WriteConfounders(ModelWriter file, Confounders confounders)
    {
        file.List(confounders.PCs, file.Write);
        file.Numbers<double>(confounders.Weights);
    }

    public static Confounders ReadConfounders(ModelReader file, int components)
    {
        int[] pcs = file.List(() => file.Index(components));
        ModelReader.Require(pcs.Distinct().Count() == pcs.Length, "a PC is repeated");
        return new Confounders(pcs, file.Finite(pcs.Length));
    }

    public static void Write(ModelWriter file, FitResult fit)
    {
        FitOptions options = fit.Options;
        file.Numbers<int>([
            (int)options.Method,
            options.NPCs ?? 0,
            options.NIters ?? 0,
            options.Splits,
            options.Permutations,
            options.Plots ? 1 : 0,
            fit.SampleCount,
        ]);
        file.Texts(options.Covariates);
        file.Texts(options.Categorical);
        file.Write(fit.CandidateCount);
        WriteConfounders(file, Confounders.Whole(fit.Trajectory.Skip(1).Select(step => step.PC!.Value)));
        foreach (TrajectoryStep step in fit.Trajectory)
            file.Numbers<double>(step.Grid.Values);
        file.Optional(fit.WeightSteps, steps => file.List(steps, step =>
            {
                file.Write(step.Sweep);
                file.Write(step.PC);
                file.Write(step.PreviousWeight);
                file.Write(step.Weight);
                file.Numbers<double>(step.Grid.Values);
            }));
        foreach (CollectionCoverage coverage in fit.Coverage)
        {
            file.Numbers<long>([
                coverage.Features,
                coverage.FeaturesMatched,
                coverage.EligiblePairs,
                coverage.ReferencePairs,
                coverage.FeaturesScored,
            ]);
        }
        WriteChecks(file, fit);
    }

    public static FitResult Read(ModelReader file, ModelSetup setup, Ids groups, int components)
    {
        int[] numbers = file.Numbers<int>(7);
        var options = new FitOptions
        {
            Method = (SearchMethod)numbers[0],
            NPCs = numbers[1] == 0 ? null : numbers[1],
            NIters = numbers[2] == 0 ? null : numbers[2],
            Splits = numbers[3],
            Permutations = numbers[4],
            Plots = numbers[5] != 0,
            Covariates = file.Texts(),
            Categorical = file.Texts(),
        };
        int candidates = file.Index(components + 1);
        int[] added = ReadConfounders(file, candidates).PCs;
        var collections = new Ids(setup.Collections.Select(collection => collection.Name), "the model");
        var trajectory = new Trajectory(
            groups,
            collections,
            added,
            [.. Enumerable.Range(0, added.Length + 1).Select(_ => Grid())],
            setup.Options.Metric
        );
        WeightSteps? steps = file.Optional(() =>
            new WeightSteps(
                file.List(() =>
                    new WeightStep(
                        file.ReadInt32(),
                        file.Index(candidates),
                        file.ReadDouble(),
                        file.ReadDouble(),
                        Grid()
                    )
                )
            )
        );
        CollectionCoverage[] coverage = [.. collections.Select(name => Coverage(name, file.Numbers<long>(5)))];
        return new FitResult(options, numbers[6], candidates, new SearchOutcome(trajectory, steps), coverage)
        {
            Splits = file.Optional(() =>
                new SplitCheck(
                    Some(
                        file.List(() =>
                            new SplitScore(
                                file.ReadInt32(),
                                ReadConfounders(file, int.MaxValue),
                                new HeldOutScores(
                                    file.ReadDouble(),
                                    file.ReadDouble(),
                                    file.ReadDouble(),
                                    file.ReadDouble(),
                                    file.ReadInt32()
                                )
                            )
                        )
                    )
                )
            ),
            Permutations = file.Optional(() =>
                new PermutationTest(
                    file.ReadDouble(),
                    file.List(() => new PermutationScore(file.ReadInt32(), file.ReadInt32(), file.ReadDouble()))
                )
            ),
            Associations = file.Optional(() =>
                new AssociationTable(
                    file.List(() =>
                        new Association(
                            file.Index(candidates),
                            file.Text(),
                            file.ReadInt32(),
                            file.ReadDouble(),
                            file.ReadDouble(),
                            file.ReadDouble(),
                            file.ReadDouble()
                        )
                    )
                )
            ),
            Warnings = file.List(() => new CorrAdjustWarning((WarningKind)file.ReadInt32(), file.Text())),
        };

        ScoreGrid Grid() => new(groups.Count, collections.Count, file.Finite(3L * groups.Count * collections.Count));

        static CollectionCoverage Coverage(string name, long[] counts) =>
            new(name, (int)counts[0], (int)counts[1], counts[2], counts[3], (int)counts[4]);

        static T[] Some<T>(T[] rows) => rows.Length > 0 ? rows : throw new InvalidDataException("a table is empty");
    }

    private static void WriteChecks(ModelWriter file, FitResult fit)
    {
        file.Optional(fit.Splits, splits => file.List(splits, split =>
            {
                file.Write(split.Split);
                WriteConfounders(file, split.Confounders);
                foreach (
                    double number in (double[])
                        [split.RawScore, split.CleanScore, split.RawPrecision, split.CleanPrecision]
                )
                {
                    file.Write(number);
                }
                file.Write(split.Scores.Significant);
            }));
        file.Optional(fit.Permutations, test =>
        {
            file.Write(test.ObservedScore);
            file.List(test, row =>
            {
                file.Write(row.Permutation);
                file.Write(row.ConfounderCount);
                file.Write(row.ValidationScore);
            });
        });
        file.Optional(fit.Associations, table => file.List(table, row =>
            {
                file.Write(row.PC);
                file.Text(row.Variable);
                file.Write(row.SampleCount);
                foreach (double number in (double[])[row.Correlation, row.RSquared, row.PValue, row.AdjustedPValue])
                    file.Write(number);
            }));
        file.List(fit.Warnings, warning =>
        {
            file.Write((int)warning.Kind);
            file.Text(warning.Message);
        });
    }
}
