namespace CorrAdjustNet;

/// <summary>
/// Compares modules between two groups. Apart from losing their means, the groups are cleaned as one. A correction of each
/// on its own would differ by chance, and that would pass for a difference of the modules.
/// </summary>
internal sealed class ModuleComparison
{
    private const int FewestMembers = 3;
    private const int HubsDrawn = 30;

    private readonly Analysis job;
    private readonly string[] names;
    private readonly GroupData together;
    private readonly GroupData[] groups;
    private readonly TightnessTest test;
    private readonly double[] damping;

    public ModuleComparison(Analysis job, CleanedData data, string[] names, DiffOptions options)
    {
        this.job = job;
        this.names = names;
        GroupData[] own = Array.ConvertAll(names, name => data.Of(name, Reporter.Silent).Raw);
        int[] rows = [.. own.SelectMany(group => group.Rows)];
        SampleDesign design = job.Dataset.Design.Select(rows);
        Preprocessed raw = PreprocessAsOne(data.Raw.Source!, rows, design);

        // What was learned belongs to one group.
        Correction? correction = job.Model.Correction?.Unlearned ?? job.Model.Correction;
        var cleaned = new CleanedData(raw, correction, options.Mode, job.Execution);
        damping = DampingOf(correction, raw, design.Groups);
        together = cleaned.Of(null, Reporter.Silent, options.Correlation).Best with
        {
            Undefined = [.. own[0].Undefined.Zip(own[1].Undefined, (first, second) => first || second)],
        };
        groups = Array.ConvertAll(design.Groups.Rows, some => together with { Rows = some });
        test = new TightnessTest(Array.ConvertAll(design.Groups.GroupOf, group => group == 0), design.Repeats);
    }

    public DifferentModules Run(NamedModule[] modules)
    {
        DifferentModule[] rows = job.Execution.Map([.. modules.Index()], each => Compare(each.Item, each.Index));
        foreach (var (row, adjusted) in rows.Zip(BenjaminiHochberg.Adjust(Array.ConvertAll(rows, row => row.PValue))))
            row.AdjustedPValue = adjusted;
        return new DifferentModules(rows, names);
    }

    /// <summary>Each member's column has unit length, and the sign that makes it rise with the module.</summary>
    private static Columns Standardised(GroupData group, (int Feature, double Weight)[] members)
    {
        var columns = new Columns(group.Depth, members.Length);
        foreach (var (n, (feature, weight)) in members.Index())
        {
            group.Standardize(feature, columns[n]);
            Vectors.Scale(columns[n], weight < 0 ? -1 : 1);
        }

        return columns;
    }

    private static double MeanCorrelation(Columns standardised)
    {
        double[] sum = new double[standardised.Rows];
        for (int n = 0; n < standardised.Count; n++)
            Vectors.AddScaled(sum, 1, standardised[n]);
        return (Vectors.SumOfSquares(sum) - standardised.Count) / standardised.Count / (standardised.Count - 1);
    }

    private Preprocessed PreprocessAsOne(Measured source, int[] rows, SampleDesign design)
    {
        Execution execution = job.Execution;
        FeatureMatrix logs = source.LogsOf(rows, execution);

        // Common limits would clamp more of a noisier group, and so weaken its modules.
        Gaps? gaps = Gaps.Of(logs.Values);
        foreach (int[] group in design.Groups.Rows)
        {
            Winsorizer limits = new Winsorizer(job.Setup.Options.Winsorize).Fit(
                logs,
                group,
                asPublished: false,
                execution
            );
            logs.Values.ForEach(execution, j => limits.Clamp(logs.Values[j], j, group));
        }

        logs.Values.ForEach(execution, j =>
            Array.ForEach(gaps?.Rows[j] ?? [], row => logs.Values[j][row] = double.NaN)
        );
        MeanCenterizer means = new MeanCenterizer().Fit(logs, design.Groups, execution);
        logs.Values.ForEach(execution, j => means.Centre(logs.Values[j], j, design.Groups.GroupOf));

        // The groups stay in the regression on the covariates, as one more of them.
        SampleDesign blind = design.AsFarAsItVaries().WithGroupsAsCovariate();
        Assay[] assays = Array.ConvertAll(source.Assays, assay => new Assay(
            assay.Type,
            assay.Features,
            new Scaling(DataScale.Log)
        ));
        CorrAdjustOptions settings = job.Setup.Options with
        {
            AsPublished = false,
            Winsorize = 0,
            Missing = gaps is null ? MissingValues.Refuse : MissingValues.Impute,
        };
        return Preprocessor.Fit(logs, blind, assays, settings, execution, evensSamples: false).Data;
    }

    /// <summary>Shrinking damps a noisier group more. This is the mean diagonal of its operator's square, by group.</summary>
    private double[] DampingOf(Correction? correction, Preprocessed raw, Grouping byGroup)
    {
        if (correction is not Shrinking { RemovesNothing: false, Level: int level })
            return Array.ConvertAll(byGroup.GroupOf, _ => 1.0);
        var spectrum = new Spectrum(GroupData.Of(raw, 0), job.Execution);
        double rest = Math.Pow(spectrum.RestGain(level), 2);
        double[] gains = spectrum.Gains(level);
        double[] means = Array.ConvertAll(byGroup.Rows, rows =>
            rows.Average(row =>
                rest + gains.Select((gain, k) => (gain * gain - rest) * Math.Pow(spectrum.Directions[k][row], 2)).Sum()
            )
        );
        return Array.ConvertAll(byGroup.GroupOf, group => means[group]);
    }

    private DifferentModule Compare(NamedModule module, int number)
    {
        int[] usable = Array.FindAll(module.Members, IsUsable);
        if (usable.Length < FewestMembers)
            return new DifferentModule(module.Name, usable.Length);

        Execution alone = job.Execution with { Threads = 1 };
        var all = new AlignedGroup(together, [.. Enumerable.Range(0, together.Data.Count)]);
        (int Feature, double Weight)[] members =
        [
            .. usable
                .Zip(Eigengene.Of(usable, all, alone).Correlations)
                .OrderByDescending(each => Math.Abs(each.Second)),
        ];
        Columns[] byGroup = Array.ConvertAll(groups, group => Standardised(group, members));
        var (products, squares) = Contributions(members);
        int[] hubs = [.. Enumerable.Range(0, Math.Min(HubsDrawn, members.Length))];
        return new DifferentModule(module.Name, members.Length)
        {
            CorrA = MeanCorrelation(byGroup[0]),
            CorrB = MeanCorrelation(byGroup[1]),
            PValue = test.PValue(
                products,
                squares,
                damping,
                SeededRandom.For(job.Setup.Options.RandomSeed, RandomPurpose.GroupLabels, number)
            ),
            HubNames = Array.ConvertAll(hubs, n => job.Model.Features.Names[members[n].Feature]),
            HubCorrelations =
            [
                .. byGroup
                    .Select(columns => columns.SelectColumns(hubs))
                    .Select(some => some.TransposeTimes(some, alone)),
            ],
        };
    }

    private bool IsUsable(int feature) =>
        !together.Undefined[feature] && groups.All(group => !together.Data.IsConstant(feature, group.Rows));

    /// <summary>What each sample adds to the module's mean covariance and mean variance. Imputed values add nothing.</summary>
    private (double[] Products, double[] Squares) Contributions((int Feature, double Weight)[] members)
    {
        Columns values = Standardised(together, members);
        double[] products = new double[values.Rows];
        double[] squares = new double[values.Rows];
        foreach (GroupData group in groups)
        {
            // Losing its mean has cost a small group more of its variance.
            double factor = (double)values.Rows * group.Depth / (group.Depth - 1);
            foreach (int row in group.Rows)
            {
                double[] measured =
                [
                    .. Enumerable
                        .Range(0, members.Length)
                        .Where(n => together.Gaps?.Has(members[n].Feature, row) != true)
                        .Select(n => values[n][row]),
                ];
                double sumOfSquares = Vectors.SumOfSquares(measured);
                double pairs = Math.Max(1, measured.Length * (measured.Length - 1.0));
                products[row] = factor * (Math.Pow(measured.Sum(), 2) - sumOfSquares) / pairs;
                squares[row] = factor * sumOfSquares / Math.Max(1, measured.Length);
            }
        }

        return (products, squares);
    }
}
