namespace CorrAdjustNet;

/// <summary>The results of a fit's checks in a model file. Each Read mirrors the Write above it.</summary>
internal static class CheckSections
{
    public static void WriteSplits(ModelWriter file, SplitCheck splits) => file.List(splits, row =>
        {
            file.Write(row.Split);
            CorrectionSections.WriteConfounders(file, row.Confounders);
            WriteScores(file, row.Scores);
        });

    public static SplitCheck ReadSplits(ModelReader file)
    {
        SplitScore[] rows = file.List(() =>
            new SplitScore(file.ReadInt32(), CorrectionSections.ReadConfounders(file, int.MaxValue), ReadScores(file))
        );
        ModelReader.Require(rows.Length > 0, "a table is empty");
        return new SplitCheck(rows);
    }

    public static void WriteEvidence(ModelWriter file, Evidence evidence)
    {
        file.List(evidence, row =>
        {
            file.Text(row.Group);
            file.Text(row.Collection);
            WriteIntervals(file, row.RawLift, row.CleanLift, row.LiftChange);
            WriteScores(file, row.Scores);
        });
        file.Write(evidence.Checks);
        file.Write(evidence.OnUnseenFeatures);
    }

    public static Evidence ReadEvidence(ModelReader file)
    {
        EvidenceRow[] rows = file.List(() =>
            new EvidenceRow(
                group: file.Text(),
                collection: file.Text(),
                rawLift: ReadInterval(file),
                cleanLift: ReadInterval(file),
                liftChange: ReadInterval(file),
                ReadScores(file)
            )
        );
        ModelReader.Require(rows.Length > 0, "a table is empty");
        return new Evidence(rows, checks: file.ReadInt32(), onUnseenFeatures: file.ReadBoolean());
    }

    public static void WritePermutations(ModelWriter file, PermutationTest test)
    {
        file.Write(test.ObservedScore);
        file.List(test, row =>
        {
            file.Write(row.Permutation);
            file.Write(row.ConfounderCount);
            file.Write(row.ValidationScore);
        });
    }

    public static PermutationTest ReadPermutations(ModelReader file) =>
        new(
            observed: file.ReadDouble(),
            file.List(() => new PermutationScore(file.ReadInt32(), file.ReadInt32(), file.ReadDouble()))
        );

    public static void WriteAssociations(ModelWriter file, AssociationTable table) => file.List(table, row =>
        {
            file.Write(row.PC);
            file.Text(row.Variable);
            file.Write(row.SampleCount);
            file.Write(row.Correlation);
            file.Write(row.RSquared);
            file.Write(row.PValue);
            file.Write(row.AdjustedPValue);
            file.Optional(row.TwoLevels, file.Texts);
            file.Write((int)row.Test);
            file.Write(row.Estimate);
            file.Write(row.StandardError);
            file.Write(row.DegreesOfFreedom);
            file.Write(row.Events ?? 0);
            file.Optional(row.HigherIn, file.Text);
            file.Optional(row.LevelsThatDiffer, file.Text);
            file.Optional(row.Compared, file.Text);
        });

    public static AssociationTable ReadAssociations(ModelReader file, int candidates) =>
        new(file.List(() => new Association(file.Index(candidates), ReadTest(file))));

    public static void WriteComparison(ModelWriter file, ComparisonTable table)
    {
        file.List(table, WriteRow);
        file.List(table.Overall, WriteRow);
        file.Text(table.Best);
        file.Text(table.Recommended);
        file.Texts(table.OnlyJudged);

        void WriteRow(MethodScore row)
        {
            file.Text(row.Method);
            file.Text(row.Group);
            file.Text(row.Collection);
            file.Write(row.Score);
            WriteIntervals(file, row.Lift);
            file.Write(row.NeighbourLift);
            WriteIntervals(file, row.LiftChange, row.LiftAgainstBest);
            file.Write(row.VarianceRemoved);
            file.Text(row.Corrections);
        }
    }

    public static ComparisonTable ReadComparison(ModelReader file, bool isShuffled)
    {
        var table = new ComparisonTable(
            rows: file.List(ReadRow),
            overall: file.List(ReadRow),
            best: file.Text(),
            recommended: file.Text(),
            onlyJudged: file.Texts()
        )
        {
            IsShuffled = isShuffled,
        };
        string[] needed = [CandidateMethods.Raw, table.Best, table.Recommended];
        ModelReader.Require(!needed.Except(table.Overall.Select(row => row.Method)).Any(), "a table is inconsistent");
        return table;

        MethodScore ReadRow() =>
            new()
            {
                Method = file.Text(),
                Group = file.Text(),
                Collection = file.Text(),
                Score = file.ReadDouble(),
                Lift = ReadInterval(file),
                NeighbourLift = file.ReadDouble(),
                LiftChange = ReadInterval(file),
                LiftAgainstBest = ReadInterval(file),
                VarianceRemoved = file.ReadDouble(),
                Corrections = file.Text(),
            };
    }

    private static TraitTest ReadTest(ModelReader file)
    {
        var test = new TraitTest(file.Text(), TestKind.Correlation)
        {
            SampleCount = file.ReadInt32(),
            Correlation = file.ReadDouble(),
            RSquared = file.ReadDouble(),
            PValue = file.ReadDouble(),
            AdjustedPValue = file.ReadDouble(),
            TwoLevels = file.Version < 2 ? null : file.Optional(file.Texts),
        };
        ModelReader.Require(test.TwoLevels is null or { Length: 2 }, "a table is inconsistent");
        if (file.Version < 3)
        {
            return test with
            {
                Test = double.IsNaN(test.Correlation) ? TestKind.Anova : TestKind.Correlation,
                HigherIn = test.TwoLevels?[test.Correlation > 0 ? 1 : 0],
            };
        }

        return test with
        {
            Test = (TestKind)file.Index(Enum.GetValues<TestKind>().Length),
            Effect = new Effect(file.ReadDouble(), file.ReadDouble(), file.ReadDouble()),
            Events = file.CountOrNull(),
            HigherIn = file.Optional(file.Text),
            LevelsThatDiffer = file.Optional(file.Text),
            Compared = file.Optional(file.Text),
        };
    }

    private static void WriteIntervals(ModelWriter file, params Interval[] intervals)
    {
        foreach (Interval interval in intervals)
        {
            file.Write(interval.Value);
            file.Write(interval.Margin);
        }
    }

    private static Interval ReadInterval(ModelReader file) => new(file.ReadDouble(), file.ReadDouble());

    private static void WriteScores(ModelWriter file, HeldOutScores scores)
    {
        file.Write(scores.Raw);
        file.Write(scores.Clean);
        file.Write(scores.RawPrecision);
        file.Write(scores.CleanPrecision);
        file.Write(scores.Significant);
    }

    private static HeldOutScores ReadScores(ModelReader file) =>
        new(
            Raw: file.ReadDouble(),
            Clean: file.ReadDouble(),
            RawPrecision: file.ReadDouble(),
            CleanPrecision: file.ReadDouble(),
            Significant: file.ReadInt32()
        );
}
