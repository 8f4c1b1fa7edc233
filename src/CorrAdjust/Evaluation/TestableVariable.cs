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

    // Of a variable with two levels, which count as 0 and 1.
    private readonly string[]? twoLevels;

    private TestableVariable(Trait trait)
    {
        Name = trait.Name;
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

    /// <summary>The samples whose value is not missing.</summary>
    public int[] Present { get; }

    public double ShareByChance => (numbers is null ? levels.Count - 1.0 : 1) / (Present.Length - 1);

    /// <summary>Constant columns are not, nor categories that hardly repeat, such as ids.</summary>
    private bool IsTestable =>
        Present.Length >= 3
        && levels.Count >= 2
        && (numbers is null ? 2 * levels.Count <= Present.Length : Vectors.SumOfSquares(numbers) > 0);

    public static TestableVariable[] Of(SampleDesign design, Reporter reporter)
    {
        TestableVariable[] all = Array.ConvertAll(design.Traits, trait => new TestableVariable(trait));
        string[] skipped = [.. all.Where(variable => !variable.IsTestable).Select(variable => variable.Name)];
        if (skipped.Length > 0)
        {
            reporter.Note(
                $"Not tested, since they hardly vary or their levels hardly repeat: {Wording.Few(skipped, 100)}."
            );
        }

        return Array.FindAll(all, variable => variable.IsTestable);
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
