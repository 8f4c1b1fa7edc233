namespace CorrAdjustNet;

/// <summary>Finds what stands among the features but describes the samples, such as an age or a coded class.</summary>
internal static class FalseFeatures
{
    // A trait stands out only if few features are like it.
    private const double RareShare = 0.02;
    private const int FewestToCompare = 50;
    private const int LongestEdge = 100;

    /// <summary>Only a feature that nothing knows by any of its names is suspected.</summary>
    public static int[] Find(FeatureMatrix data, IReadOnlyList<string> sheetHeadings, Func<string, bool> isKnown)
    {
        TextColumn[] names =
        [
            .. MatrixOrigin
                .Of(data)
                .Describe(data.Features)
                .Where((column, n) => n == 0 || FeatureNaming.MayHoldNames(column)),
        ];
        HashSet<string> inSheet = [.. sheetHeadings];
        int count = data.FeatureCount;
        Func<int, bool> isLowerCaseWord = IfRare(j => IsWord(names[0].Texts[j]) && char.IsLower(names[0].Texts[j][0]));
        Func<int, bool> isWord = IfRare(j => IsWord(names[0].Texts[j]));
        Func<int, bool> isWhole = IfRare(j => AreWholeAndVary(data.Values[j]));

        IEnumerable<int> all = Enumerable.Range(0, count);
        IEnumerable<int> anywhere = all.Where(j =>
            (inSheet.Contains(data.Features[j]) || isLowerCaseWord(j)) && IsUnknown(j)
        );
        int[] found = [.. anywhere.Union(AtEdge(all)).Union(AtEdge(all.Reverse())).Order()];
        return 2 * found.Length < count ? found : [];

        // Traits stand together, so among known features an unknown "BMI" between two traits is one too.
        int[] AtEdge(IEnumerable<int> inwards)
        {
            int[] unknown = [.. inwards.Take(LongestEdge).TakeWhile(IsUnknown)];
            int first = Array.FindIndex(unknown, SeemsTrait);
            bool endsAtKnown = unknown.Length < Math.Min(LongestEdge, count);
            return first >= 0 && endsAtKnown
                ? unknown[first..(Array.FindLastIndex(unknown, SeemsTrait) + 1)]
                : Array.FindAll(unknown, SeemsTrait);
        }

        bool SeemsTrait(int j) => isWord(j) || (isWhole(j) && data.Features[j].Count(char.IsDigit) < 2);

        bool IsUnknown(int j) =>
            !isKnown(data.Features[j]) && !names.Any(column => Spellings.Holds(column.Texts[j], isKnown));

        // The traits themselves, side by side at an edge, must not make their kind seem common.
        Func<int, bool> IfRare(Func<int, bool> test)
        {
            var isRare = new Lazy<bool>(() =>
                count >= FewestToCompare && Enumerable.Range(count / 4, count / 2).Count(test) <= RareShare * count / 2
            );
            return j => test(j) && isRare.Value;
        }
    }

    private static bool IsWord(string id) => id.Any(char.IsLower) && !id.Any(char.IsDigit);

    /// <summary>A gene that is hardly ever seen is whole even as log2(count + 1).</summary>
    private static bool AreWholeAndVary(ReadOnlySpan<double> values)
    {
        HashSet<double> distinct = [];
        foreach (double value in values)
        {
            if (double.IsInteger(value))
                distinct.Add(value);
            else if (!double.IsNaN(value))
                return false;
        }
        return distinct.Count > 1 && values.Count(0) < 0.9 * values.Length;
    }
}
