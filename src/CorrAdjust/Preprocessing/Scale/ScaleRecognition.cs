namespace CorrAdjustNet;

/// <summary>Settles the scale of each feature type.</summary>
internal static class ScaleRecognition
{
    /// <summary>As the options declare them, or else as the values suggest. The reporter is told.</summary>
    /// <param name="data">As it was given.</param>
    /// <param name="types">Of its features.</param>
    /// <param name="declaredFor">The caller's word on a type, or null.</param>
    /// <param name="reporter">Is told the outcome, and warned of a word that the values contradict.</param>
    public static Assay[] Settle(
        FeatureMatrix data,
        IEnumerable<string> types,
        Func<string, DataScale?> declaredFor,
        Reporter reporter
    )
    {
        Assay[] seen = Recognise(data, types);
        Assay[] assays = Array.ConvertAll(seen, assay =>
            declaredFor(assay.Type) is { } declared && (declared != assay.Scaling.Scale || assay.Scaling.RaisesLogs)
                ? assay with
                {
                    Scaling = Scaling.Declared(declared, new ScaleSurvey(data.Values, assay.Features)),
                }
                : assay
        );
        foreach (Assay assay in assays.Where(assay => declaredFor(assay.Type) == DataScale.Counts))
            MedianOfRatios.RequireCounts(data, assay.Features);

        string source = assays.Any(assay => declaredFor(assay.Type) is null)
            ? $"recognised from the values; {Option("Scale")} overrules that"
            : "as declared";
        reporter.Note($"{data.Origin}: the values are {Assay.Describe(assays)} ({source}).");
        foreach (var (looks, taken) in seen.Zip(assays))
        {
            CheckDeclared(
                looks,
                taken,
                assays.Length > 1 ? $"In {data.Origin}, the type {Wording.Quote(taken.Type)}" : $"{data.Origin}",
                reporter
            );
        }

        return assays;
    }

    /// <summary>Types may be assays, or only kinds of gene. So one follows the largest, unless its own values rule that out.</summary>
    public static Assay[] Recognise(FeatureMatrix data, IEnumerable<string> types)
    {
        Grouping byType = Grouping.Of(types);
        ScaleSurvey[] surveys = Array.ConvertAll(byType.Rows, features => new ScaleSurvey(data.Values, features));
        ScaleSurvey main = surveys[byType.Rows.Index().MaxBy(each => each.Item.Length).Index];
        return
        [
            .. surveys.Select(
                (own, n) => new Assay(byType.Names[n], byType.Rows[n], (own.CouldBePartOf(main) ? main : own).Scaling)
            ),
        ];
    }

    private static void CheckDeclared(Assay seen, Assay taken, string place, Reporter reporter)
    {
        var (looks, scale) = (seen.Scaling.Scale, taken.Scaling.Scale);
        if (
            looks == scale
            || scale == DataScale.LoggedCounts
            || (looks, scale) is (DataScale.Counts, DataScale.Linear) or (DataScale.Linear, DataScale.Counts)
        )
        {
            return;
        }

        string kind = looks switch
        {
            DataScale.Counts => "like raw counts",
            DataScale.Linear => "like amounts on a linear scale",
            DataScale.LoggedCounts => "like logarithms of counts that were never normalised",
            _ => "log-scaled",
        };
        reporter.Warn(
            WarningKind.DataScale,
            $"{place} looks {kind}, but is not treated so. Check {Option("Scale")}, {Option("Counts")} and {Option("AsPublished")}."
        );
    }
}
