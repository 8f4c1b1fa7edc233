namespace CorrAdjustNet;

/// <summary>
/// The scale on which traits are tested and modules are scored: logarithms, winsorized, less the covariates, and centred.
/// Groups keep their differences, and every sample counts alike, so that a user can repeat a test by hand.
/// </summary>
/// <param name="Steps">Fitted to all samples as one group.</param>
/// <param name="Programmes">Of the training samples.</param>
/// <param name="UsualTerms">The mean of each covariate term. It stands in where a new sample's is not known.</param>
internal sealed record ActivityScale(Preprocessor Steps, MainProgrammes Programmes, double[] UsualTerms)
{
    // In standard deviations, so that one wild value cannot decide a module's activity.
    private const double LargestExcess = 5;

    /// <summary>Each feature's lowest and highest training value.</summary>
    public required (double Least, double Most)[] Ranges { get; init; }

    /// <summary>Learns the scale from some samples, and puts them on it.</summary>
    /// <param name="source">All samples.</param>
    /// <param name="rows">Those to use.</param>
    /// <param name="design">Of these rows.</param>
    /// <param name="options">The model's.</param>
    /// <param name="execution">How to run.</param>
    public static (ActivityScale Scale, GroupData Values, ClippedValues Clipped) Fit(
        Measured source,
        int[] rows,
        SampleDesign design,
        CorrAdjustOptions options,
        Execution execution
    )
    {
        FeatureMatrix logs = source.LogsOf(rows, execution);
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        Gaps? gaps = Gaps.Of(logs.Values);
        var profile = TrainingProfile.Of(logs.Values, all);
        var programmes = MainProgrammes.Of(logs.Values, profile, execution);
        Winsorizer limits = new Winsorizer(options.Winsorize).Fit(logs, all, options.AsPublished, execution);
        if (!options.AsPublished)
            limits.DrawInOutliers(logs.Values, all, profile.Means);
        (double, double)[] ranges = [.. Enumerable.Range(0, logs.FeatureCount).Select(j => RangeOf(logs.Values[j]))];
        var clipped = new ClippedValues(logs.Values, limits, execution);
        Limit(logs.Values, limits, gaps, execution, excess: (_, _) => 0);
        bool[] constant = Constant(logs.Values);
        logs.Values.ForEach(execution, j => FillWithMean(logs.Values[j], gaps?.Rows[j] ?? []));

        double[] spread = logs.Values.Spread(all, execution);
        Columns terms = design.CovariateTerms();
        Columns coefficients = CovariateEffects(logs.Values, design, execution);
        Regression.SubtractTerms(logs.Values, terms, coefficients, execution);
        constant = logs.Values.Flattened(all, spread, constant, execution);

        MeanCenterizer means = new MeanCenterizer().Fit(logs, SampleDesign.OneGroup(rows.Length), execution);
        var steps = new Preprocessor(source.Assays, [limits], design.Covariates, coefficients, means)
        {
            Profiles = [profile],
        };
        double[] usualTerms = [.. Enumerable.Range(0, terms.Count).Select(term => terms[term].ToArray().Average())];
        var scale = new ActivityScale(steps, programmes, usualTerms) { Ranges = ranges };
        return (scale, scale.Centred(logs.Values, gaps, constant, execution), clipped);
    }

    /// <summary>Puts new samples on the scale. Unless they came on another one, none has any effect on another.</summary>
    /// <param name="dataset">In the order of the features, with NaN for whatever is missing.</param>
    /// <param name="terms">Samples × covariate terms, with NaN where one is not known.</param>
    /// <param name="modules">The members of each, ascending.</param>
    /// <param name="batchOf">Given the steps, what takes the logarithms.</param>
    /// <param name="options">The model's.</param>
    /// <param name="execution">How to run.</param>
    public GroupData Apply(
        Dataset dataset,
        Columns terms,
        int[][] modules,
        Func<Preprocessor, NewBatch> batchOf,
        CorrAdjustOptions options,
        Execution execution
    )
    {
        TrainingProfile profile = Steps.Profiles[0];
        bool isPanel = GenePanel.Is(dataset.Matrix.Values, modules);
        NewBatch batch = batchOf(isPanel ? GenePanel.StepsFor(Steps, modules) : Steps);
        Columns values = batch.ToLogs(dataset, logs => Programmes.Explain(logs.Values, profile, modules)).Logs.Values;
        Gaps? gaps = Gaps.Of(values);
        if (!options.AsPublished && !isPanel)
            Steps.Winsorizers[0].DrawInOutliers(values, [.. Enumerable.Range(0, values.Rows)], profile.Means);
        Limit(values, Steps.Winsorizers[0], gaps, execution, BeyondTraining);
        bool[] constant = Constant(values);
        double[] known = [.. terms.Values.Select((term, n) => double.IsNaN(term) ? UsualTerms[n / terms.Rows] : term)];
        Regression.SubtractTerms(values, new Columns(terms.Rows, terms.Count, known), Steps.Coefficients, execution);
        return Centred(values, gaps, constant, execution);
    }

    /// <summary>Winsorizes in place, but for what the function keeps of each feature's values.</summary>
    private static void Limit(
        Columns logs,
        Winsorizer limits,
        Gaps? gaps,
        Execution execution,
        Func<int, double, double> excess
    )
    {
        int[] all = [.. Enumerable.Range(0, logs.Rows)];
        logs.ForEach(execution, j =>
        {
            double[] kept = Array.ConvertAll(logs[j].ToArray(), value => excess(j, value));
            limits.Clamp(logs[j], j, all);
            Vectors.AddScaled(logs[j], 1, kept);
            foreach (int row in gaps?.Rows[j] ?? [])
                logs[j][row] = double.NaN;
        });
    }

    private static (double Least, double Most) RangeOf(ReadOnlySpan<double> column)
    {
        double[] measured = [.. Gaps.Measured(column, new double[column.Length])];
        return measured.Length == 0 ? (0, 0) : (measured.Min(), measured.Max());
    }

    private static bool[] Constant(Columns values)
    {
        double[] scratch = new double[values.Rows];
        return [.. Enumerable.Range(0, values.Count).Select(j => !Varies(Gaps.Measured(values[j], scratch)))];

        static bool Varies(Span<double> measured) => !measured.IsEmpty && measured.ContainsAnyExcept(measured[0]);
    }

    private static void FillWithMean(Span<double> column, int[] missing)
    {
        if (missing.Length == 0)
            return;
        double mean = Gaps.Measured(column, new double[column.Length]).ToArray().DefaultIfEmpty().Average();
        foreach (int row in missing)
            column[row] = mean;
    }

    /// <summary>Groups and protected variables are fitted too, so that no covariate takes their effect.</summary>
    private static Columns CovariateEffects(Columns values, SampleDesign design, Execution execution)
    {
        Columns terms = design.CovariateTerms();
        var coefficients = new Columns(terms.Count, values.Count);
        if (terms.Count == 0)
            return coefficients;
        var basis = new Basis(CovariateDesign.AfterGroups(terms, design.Groups));
        coefficients.ForEach(execution, j =>
            basis.Solve(values[j]).AsSpan(design.Groups.Count).CopyTo(coefficients[j])
        );
        return coefficients.ScaleRows(CovariateDesign.SharesRemoved(design.Covariates));
    }

    /// <summary>What lies beyond all training values is kept, or the limits would flatten a cohort that is high.</summary>
    private double BeyondTraining(int feature, double value)
    {
        double excess = value - Math.Clamp(value, Ranges[feature].Least, Ranges[feature].Most);
        double largest = LargestExcess * Steps.Profiles[0].Deviations[feature];
        return double.IsNaN(excess + largest) || Steps.Winsorizers[0].Alpha == 0
            ? 0
            : Math.Clamp(excess, -largest, largest);
    }

    /// <summary>A gap becomes 0, the training mean.</summary>
    private GroupData Centred(Columns values, Gaps? gaps, bool[] constant, Execution execution)
    {
        int[] oneGroup = new int[values.Rows];
        values.ForEach(execution, j =>
        {
            Steps.Centerizer.Centre(values[j], j, oneGroup);
            foreach (int row in gaps?.Rows[j] ?? [])
                values[j][row] = 0;
        });
        return new GroupData(values, [.. Enumerable.Range(0, values.Rows)], constant, values.Rows) { Gaps = gaps };
    }
}
