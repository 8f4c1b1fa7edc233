namespace CorrAdjustNet;

/// <summary>Keeps only the variation within subjects, or only that between them.</summary>
internal static class SubjectVariation
{
    /// <summary>In place, marking the features of which nothing is left.</summary>
    public static void Keep(Columns values, SampleDesign design, bool[][] constant, Execution execution)
    {
        if (design.Variation == Variation.Total || design.Subjects is null)
            return;
        double[][] before = Array.ConvertAll(design.Groups.Rows, rows => values.Spread(rows, execution));
        int[][] cells = design.Subjects.Samples.Within(design.Groups);
        values.ForEach(execution, j => Project(values[j], cells, design.Variation));
        foreach (var (g, rows) in design.Groups.Rows.Index())
            constant[g] = values.Flattened(rows, before[g], constant[g], execution);
    }

    /// <summary>The covariates' terms with only that variation. One that has none, as sex within a subject, becomes 0.</summary>
    public static Columns OfTerms(SampleDesign design) => Of(design.CovariateTerms(), design);

    /// <summary>The same for any terms, which are changed in place.</summary>
    public static Columns Of(Columns terms, SampleDesign design)
    {
        if (design.Variation == Variation.Total || design.Subjects is null)
            return terms;
        int[][] cells = design.Subjects.Samples.Within(design.Groups);
        for (int term = 0; term < terms.Count; term++)
        {
            double before = Vectors.SumOfSquares(terms[term]);
            Project(terms[term], cells, design.Variation);
            if (Vectors.SumOfSquares(terms[term]) <= Columns.Rounding * before)
                terms[term].Clear();
        }
        return terms;
    }

    private static void Project(Span<double> column, int[][] cells, Variation variation)
    {
        foreach (int[] rows in cells)
        {
            double mean = 0;
            foreach (int row in rows)
                mean += column[row] / rows.Length;
            foreach (int row in rows)
                column[row] = variation == Variation.Within ? column[row] - mean : mean;
        }
    }
}
