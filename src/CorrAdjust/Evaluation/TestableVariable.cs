using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// A trait that can explain variance: as a line if it is a number, else by its levels' means.
/// </summary>
internal sealed class TestableVariable
{
    // Centred, for the samples present; null for categories.
    private readonly double[]? numbers;
    private readonly Grouping levels;
    private readonly Grouping? allSubjects;

    // Of a variable with two levels, which count as 0 and 1.
    private readonly string[]? twoLevels;

    // Of the samples present. Null unless the variable is compared within subjects.
    private readonly Grouping? withinSubjects;

    // For a variable that is compared between subjects: its one value for each, and the subjects' rows.
    private readonly (TestableVariable Variable, int[][] Rows)? bySubject;

    private TestableVariable(Trait trait, Grouping? subjects)
        : this(trait)
    {
        allSubjects = subjects;
        if (subjects?.Select(Present) is not { } present || present.Count == Present.Length)
            return;
        if (!VariesMostlyBetween(present))
        {
            withinSubjects = present;
            return;
        }

        int[][] rows = Array.ConvertAll(present.Rows, positions => Array.ConvertAll(positions, n => Present[n]));
        double[]? means = numbers is null
            ? null
            : Array.ConvertAll(present.Rows, positions => positions.Average(n => numbers[n]));
        string?[] labels = means is null
            ? Array.ConvertAll(rows, own => trait.Labels[own[0]])
            : Array.ConvertAll(means, mean => Invariant($"{mean:g12}"));
        bySubject = (new TestableVariable(new Trait(Name, labels, means)), rows);
    }

    private TestableVariable(Trait trait)
    {
        Name = trait.Name;
        Trait = trait;
        Present = [.. Enumerable.Range(0, trait.Labels.Length).Where(i => trait.Labels[i] is not null)];
        levels = Grouping.Of(Present.Select(i => trait.Labels[i]!));
        if (levels.Count == 2)
        {
            twoLevels =
            [
                .. levels
                    .Names.OrderBy(name => trait.Numbers?[Array.IndexOf(trait.Labels, name)] ?? 0)
                    .ThenBy(name => name, StringComparer.OrdinalIgnoreCase),
            ];
        }
        if (twoLevels is null && trait.Numbers is null)
            return;
        numbers = Array.ConvertAll(Present, i => trait.Numbers?[i] ?? Array.IndexOf(twoLevels!, trait.Labels[i]));
        Vectors.Centre(numbers);
    }

    public string Name { get; }

    public Trait Trait { get; }

    /// <summary>The samples whose value is not missing.</summary>
    public int[] Present { get; }

    public double ShareByChance => (numbers is null ? levels.Count - 1.0 : 1) / (Present.Length - 1);

    /// <summary>Constant columns are not, nor categories that hardly repeat, such as ids.</summary>
    private bool IsTestable =>
        bySubject?.Variable.IsTestable != false
        && withinSubjects is not { Count: < 3 }
        && Present.Length >= 3
        && levels.Count >= 2
        && (numbers is null ? 2 * levels.Count <= Present.Length : Vectors.SumOfSquares(numbers) > 0);

    public static TestableVariable[] Of(SampleDesign design, Reporter reporter)
    {
        TestableVariable[] all = Array.ConvertAll(design.Traits, trait => new TestableVariable(trait, design.Repeats));
        string[] skipped = [.. all.Where(variable => !variable.IsTestable).Select(variable => variable.Name)];
        if (skipped.Length > 0)
        {
            reporter.Note(
                $"Not tested, since they hardly vary or their levels hardly repeat: {Wording.Few(skipped, 100)}."
            );
        }

        return Array.FindAll(all, variable => variable.IsTestable);
    }

    /// <summary>As if it were missing in some more samples; null if it then cannot be tested.</summary>
    public TestableVariable? Without(Func<int, bool> isLeftOut)
    {
        Trait fewer = Trait with { Labels = [.. Trait.Labels.Select((label, row) => isLeftOut(row) ? null : label)] };
        return new TestableVariable(fewer, allSubjects) is { IsTestable: true } rest ? rest : null;
    }

    /// <summary>The sum of squares that it explains of centred values, one for each sample present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Explained(double[] values)
    {
        if (numbers is not null)
            return Math.Pow(Vectors.Dot(values, numbers), 2) / Vectors.SumOfSquares(numbers);
        double between = 0;
        foreach (int[] level in levels.Rows)
        {
            double sum = 0;
            foreach (int i in level)
                sum += values[i];
            between += sum * sum / level.Length;
        }

        return between;
    }

    /// <summary>Against one PC, without adjustment; null if the PC does not vary among the samples present.</summary>
    public Association? Test(Columns scores, int pc)
    {
        if (bySubject is var (variable, subjects))
        {
            double[] means = Array.ConvertAll(subjects, rows => rows.Average(row => scores[pc][row]));
            return variable
                .TestSamples(new Columns(means.Length, 1, means), 0)
                ?.Described(pc, Present.Length, twoLevels, "between subjects");
        }
        return withinSubjects is null
            ? TestSamples(scores, pc)
            : TestWithin(withinSubjects, scores, pc)?.Described(pc, Present.Length, twoLevels, "within subjects");
    }

    private static double[] CentredWithin(Grouping subjects, IEnumerable<double> values)
    {
        double[] all = [.. values];
        double[] means = Array.ConvertAll(subjects.Rows, rows => rows.Average(row => all[row]));
        return [.. all.Select((value, row) => value - means[subjects.GroupOf[row]])];
    }

    private bool VariesMostlyBetween(Grouping subjects) =>
        numbers is null
            ? subjects.Within(levels).Length == subjects.Count
            : 2 * Vectors.SumOfSquares(CentredWithin(subjects, numbers)) < Vectors.SumOfSquares(numbers);

    /// <summary>Each subject is one piece of evidence, however its samples depend on each other.</summary>
    private Association? TestWithin(Grouping subjects, Columns scores, int pc)
    {
        double[] values = CentredWithin(subjects, Present.Select(row => scores[pc][row]));
        double total = Vectors.SumOfSquares(values);
        if (total <= Columns.Rounding * Vectors.SumOfSquares(scores[pc]))
            return null;
        if (numbers is null)
        {
            // A repeated-measures ANOVA with Geisser and Greenhouse's lower bound, which needs no sphericity.
            double share = Math.Min(1, Explained(values) / total);
            double degrees = Math.Max(1, (Present.Length - subjects.Count) / (levels.Count - 1.0) - 1);
            double p = Significance.OfCorrelation(Math.Sqrt(share), Math.Min(degrees, subjects.Count - 1) + 2);
            return new Association(pc, Name, Present.Length, double.NaN, share, p, double.NaN);
        }

        // A t test of the subjects' own covariances. For two levels with a sample each, it is the paired t test.
        double[] own = CentredWithin(subjects, numbers);
        double[] products =
        [
            .. subjects
                .Rows.Where(rows => rows.Any(row => numbers[row] != numbers[rows[0]]))
                .Select(rows => rows.Sum(row => own[row] * values[row])),
        ];
        if (products.Length < 2)
            return null;
        double r = Math.Clamp(products.Sum() / Math.Sqrt(total * Vectors.SumOfSquares(own)), -1, 1);
        double agreement =
            products.Sum() / Math.Sqrt(products.Length * Math.Max(double.Epsilon, Vectors.SumOfSquares(products)));
        return new Association(
            pc,
            Name,
            Present.Length,
            r,
            r * r,
            Significance.OfCorrelation(agreement, products.Length + 1),
            double.NaN
        );
    }

    private Association? TestSamples(Columns scores, int pc)
    {
        int count = Present.Length;
        double[] values = new double[count];
        double total = scores.GatherCentred(pc, Present, values);
        if (total == 0)
            return null;
        if (numbers is null)
        {
            double share = Math.Min(1, Explained(values) / total);
            return new Association(
                pc,
                Name,
                count,
                double.NaN,
                share,
                Significance.OfVarianceExplained(share, levels.Count, count),
                double.NaN
            );
        }

        double r = Math.Clamp(Vectors.Dot(values, numbers) / Math.Sqrt(total * Vectors.SumOfSquares(numbers)), -1, 1);
        return new Association(pc, Name, count, r, r * r, Significance.OfCorrelation(r, count), double.NaN)
        {
            Levels = twoLevels,
        };
    }
}
