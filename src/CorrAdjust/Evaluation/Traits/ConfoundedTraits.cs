using MathNet.Numerics;

namespace CorrAdjustNet;

/// <summary>Two columns of the sample annotation that go together, so that a link to one may be a link to the other.</summary>
public sealed class ConfoundedPair
{
    internal ConfoundedPair(string first, string second, double rSquared)
    {
        First = first;
        Second = second;
        RSquared = rSquared;
    }

    /// <summary>In a consensus or a replication, the study. Otherwise null.</summary>
    public string? Study { get; internal init; }

    /// <summary>A trait that was tested.</summary>
    public string First { get; }

    /// <summary>Another, or a covariate.</summary>
    public string Second { get; }

    /// <summary>The share of the one's variance that the other explains. For two categories it is Cramér's V².</summary>
    public double RSquared { get; }

    /// <summary>Whether the second is a covariate, so that the tests of the first allow for it.</summary>
    public bool IsAdjusted { get; internal init; }

    /// <summary>The two columns, and how closely they go together.</summary>
    public override string ToString() =>
        Invariant($"{Wording.Quote(First)} with {Wording.Quote(Second)} (R² = {RSquared:0.00})");
}

/// <summary>The pairs of columns that go together, the closest first: the table <c>confounded_traits.tsv</c>.</summary>
public sealed class ConfoundedTraits : ResultTable<ConfoundedPair>
{
    // As when three quarters of the cases, and one quarter of the controls, are in one of two batches.
    private const double LeastShare = 0.2;
    private const double Level = 0.001;
    private const int PairsNamed = 4;

    internal ConfoundedTraits(IEnumerable<ConfoundedPair> rows)
        : base(rows) { }

    /// <summary>As a template of a message; null if the tests allow for every pair.</summary>
    internal string? Note
    {
        get
        {
            ConfoundedPair[] open = [.. this.Where(pair => !pair.IsAdjusted)];
            string rest = open.Length > PairsNamed ? Invariant($"; and {open.Length - PairsNamed:N0} more") : "";
            return open.Length == 0
                ? null
                : $"Some columns go together, so a link to one may be a link to the other: {string.Join("; ", open.Take(PairsNamed))}{rest}. "
                    + $"To tell two apart, give one to {Option("Adjust")}.";
        }
    }

    internal static ConfoundedTraits Of(TraitModels traits, string? study, Execution execution)
    {
        Term[] tested =
        [
            .. traits
                .Models.Where(model => model is not CoxModel)
                .Select(model => model.Term.Trait)
                .Distinct()
                .Select(Term.FullestOf),
        ];
        Term[] all = [.. tested, .. CovariatesOf(traits.Design).Select(Term.FullestOf)];
        IEnumerable<ConfoundedPair> pairs = execution
            .Map([.. Enumerable.Range(0, tested.Length)], PairsOf)
            .SelectMany(own => own);
        return new ConfoundedTraits(pairs.OrderByDescending(pair => pair.RSquared));

        ConfoundedPair[] PairsOf(int first) =>
            [
                .. from second in Enumerable.Range(first + 1, all.Length - first - 1)
                let share = ShareInCommon(all[first], all[second], traits.Design.Repeats)
                where share is not null
                select new ConfoundedPair(all[first].Trait.Name, all[second].Trait.Name, share.Value)
                {
                    Study = study,
                    IsAdjusted = second >= tested.Length,
                },
            ];
    }

    internal override PlainTable ToTable()
    {
        var table = new PlainTable();
        if (this.Any(pair => pair.Study is not null))
            table.Text("study", this.Select(pair => pair.Study));
        return table
            .Text("variable1", this.Select(pair => pair.First))
            .Text("variable2", this.Select(pair => pair.Second))
            .Number("rsquared", this.Select(pair => Math.Round(pair.RSquared, 4)))
            .Text("adjusted", this.Select(pair => pair.IsAdjusted ? "yes" : "no"));
    }

    private static IEnumerable<Trait> CovariatesOf(SampleDesign design) =>
        design
            .Covariates.Zip(design.CovariateValues)
            .Where(each => !each.First.IsProtected)
            .Select(each => new Trait(
                each.First.Name,
                Array.ConvertAll<double, string?>(each.Second, value => Invariant($"{value}")),
                each.First.Levels is null ? each.Second : null
            ))
            .Concat(design.Traits.Where(trait => trait.IsAdjustedFor));

    /// <summary>Pillai's trace over its greatest value. Null unless it is large, and well beyond chance.</summary>
    private static double? ShareInCommon(Term first, Term second, Grouping? subjects)
    {
        var (simpler, other) = first.Levels.Length <= second.Levels.Length ? (first, second) : (second, first);
        int[] rows = Array.FindAll(first.Present, row => !double.IsNaN(second.Values[row]));
        int units = rows.Length;
        bool isFirstOfSubjects = subjects is not null && first.Trait.BelongsTo(subjects);
        bool isSecondOfSubjects = subjects is not null && second.Trait.BelongsTo(subjects);
        if (isFirstOfSubjects || isSecondOfSubjects)
        {
            // A subject's samples repeat its values, and are no further evidence.
            int[] oneEach = [.. rows.DistinctBy(row => subjects!.GroupOf[row])];
            units = oneEach.Length;
            if (isFirstOfSubjects && isSecondOfSubjects)
                rows = oneEach;
        }

        if (simpler.Levels.Length > LevelsModel.MostCompared || !first.VariesAmong(rows) || !second.VariesAmong(rows))
            return null;

        Columns columns = simpler.ColumnsFor(rows).SelectRows(rows);
        for (int column = 0; column < columns.Count; column++)
            Vectors.Centre(columns[column]);
        IReadOnlyList<double[]> directions = new Basis(columns).Directions;
        LeastSquares regression = other.RegressionAmong(rows);
        double trace = directions.Sum(direction => 1 - Vectors.SumOfSquares(regression.Residual(direction)));

        int degrees = directions.Count * (regression.Rank - 1);
        double greatest = Math.Min(directions.Count, regression.Rank - 1);
        bool isLarge = degrees > 0 && trace - degrees / (units - 1.0) >= LeastShare * greatest;
        return isLarge && SpecialFunctions.GammaUpperRegularized(degrees / 2.0, (units - 1) * trace / 2) <= Level
            ? Math.Min(1, trace / greatest)
            : null;
    }
}
