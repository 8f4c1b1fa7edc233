namespace CorrAdjustNet;

/// <summary>The training covariates of a set of modules, as far as new samples have them.</summary>
internal static class KnownCovariates
{
    /// <summary>Samples × terms, with NaN for a column that is absent, an empty cell, or a level that training never saw.</summary>
    public static Columns Terms(
        Covariate[] covariates,
        FeatureMatrix data,
        SampleAnnotation? samples,
        Reporter reporter
    )
    {
        var terms = new Columns(data.SampleCount, covariates.Sum(covariate => covariate.Terms));
        int first = 0;
        foreach (Covariate covariate in covariates)
        {
            double[] values = ValuesOf(covariate, data, samples);
            for (int term = 0; term < covariate.Terms; term++)
            {
                foreach (var (row, value) in values.Index())
                {
                    terms[first + term][row] =
                        covariate.Levels is null || double.IsNaN(value) ? value
                        : value == term + 1 ? 1
                        : 0;
                }
            }

            first += covariate.Terms;
            if (!covariate.IsProtected && values.Count(double.IsNaN) is > 0 and int unknown)
            {
                reporter.Note(
                    $"For {Wording.Count(unknown, "sample")}, the covariate {Wording.Quote(covariate.Name)} is not given or has a new level. "
                        + $"Its mean effect in the training samples is taken instead."
                );
            }
        }

        return terms;
    }

    private static double[] ValuesOf(Covariate covariate, FeatureMatrix data, SampleAnnotation? samples)
    {
        if (samples?.Table.Find(covariate.Name) is not (>= 0 and int column))
            return [.. Enumerable.Repeat(double.NaN, data.SampleCount)];
        var variable = new SampleVariable(samples, column, samples.RowsOf(data), covariate.Levels is not null);
        return CovariateImport.EncodeKnown(covariate, variable);
    }
}
