namespace CorrAdjustNet;

/// <summary>Reads covariates from the sample annotation.</summary>
internal static class CovariateImport
{
    /// <summary>Decides from the training samples whether a column is a number or categories, and says so.</summary>
    public static Covariate Learn(SampleVariable variable, IReadOnlyList<string> numeric, Reporter reporter)
    {
        Covariate covariate = Decide(variable, SampleVariable.IsAmong(variable.Name, numeric));
        string name = Wording.Quote(variable.Name);
        if (covariate.Levels is { } levels)
        {
            SampleVariable.RequireOneSpelling(levels, $"The covariate {name}");
            reporter.Note(
                $"The covariate {name} has {Wording.Count(levels.Length, "level")}: {Wording.Few(levels, 8)}."
            );
            WarnOfLoneLevels(variable, reporter);
        }
        else
        {
            double[] numbers = variable.CertainNumbers();
            reporter.Note(
                Invariant(
                    $"The covariate {name} is a number, from {numbers.Min():#,0.######} to {numbers.Max():#,0.######}."
                )
            );
        }

        return covariate;
    }

    private static Covariate Decide(SampleVariable variable, bool isDeclaredNumeric)
    {
        string name = Wording.Quote(variable.Name);
        string[] levels = [.. variable.Texts.Distinct()];
        bool isConstant = levels.Length == 1 || (variable.IsNumeric && variable.Numbers.Distinct().Count() == 1);
        if (isConstant)
        {
            throw new CorrAdjustException(
                $"The covariate {name} is {Wording.Quote(levels[0])} for every sample, so it explains nothing. "
                    + $"Leave it out."
            );
        }
        if (!isDeclaredNumeric && (!variable.IsNumeric || variable.MayBeLabels))
            return new Covariate(variable.Name, levels);
        int odd = variable.FirstWord;
        if (odd < 0)
            return new Covariate(variable.Name, null);
        throw new CorrAdjustException(
            $"{variable.Place(odd)}: {Wording.Quote(variable.Texts[odd])} is not a number, "
                + $"but most of this covariate is. "
                + $"Correct it, or declare the column categorical ({Option("Categorical")})."
        );
    }

    /// <summary>A column's values for the data's samples, none of which may be missing.</summary>
    public static SampleVariable ValuesOf(
        string name,
        FeatureMatrix data,
        SampleAnnotation? samples,
        bool isCategorical
    )
    {
        if (samples is null)
        {
            throw new CorrAdjustException(
                $"The covariate {Wording.Quote(name)} needs a sample annotation ({Option("Samples")}) with that column."
            );
        }

        int column = samples.Table.Require(name);
        int[] rows = samples.RowsOf(data);
        samples.Table.Agreed(column, rows);
        var variable = new SampleVariable(samples, column, rows, isCategorical);
        int missing = Array.IndexOf(variable.Texts, "");
        if (missing < 0)
            return variable;
        throw new CorrAdjustException(
            $"{variable.Place(missing)}: the covariate is missing{(!NumberReader.IsMissing(variable.Given[missing]) ? $" ({Wording.Quote(variable.Given[missing])})" : "")} for the sample "
                + $"{Wording.Quote(data.Samples[missing])}. "
                + $"Fill it in, or leave such samples out ({Option("DroppingIncomplete")})."
        );
    }

    /// <summary>Each sample's number, or the position of its level.</summary>
    public static double[] Encode(Covariate covariate, SampleVariable variable)
    {
        double[] values = EncodeKnown(covariate, variable);
        int odd = Array.FindIndex(values, double.IsNaN);
        if (odd < 0)
            return values;
        string shown = Wording.Quote(variable.Texts[odd]);
        throw covariate.Levels is null
            ? new CorrAdjustException(
                $"{variable.Place(odd)}: {shown} is not a number, but this covariate was numeric in training. Correct the value."
            )
            : new CorrAdjustException(
                $"{variable.Place(odd)}: the level {shown} was not seen in "
                    + $"training ({Wording.Few(covariate.Levels, 8)}), so its effect is unknown. "
                    + $"Remove its samples, or fit again with them."
            );
    }

    /// <summary>NaN for a value that the covariate cannot take.</summary>
    public static double[] EncodeKnown(Covariate covariate, SampleVariable variable) =>
        covariate.Levels is { } known
            ?
            [
                .. variable.Texts.Zip(variable.Given, (text, given) =>
                    Math.Max(Array.IndexOf(known, text), Array.IndexOf(known, given)) is >= 0 and int level
                        ? level
                        : double.NaN
                ),
            ]
            : variable.CertainNumbers();

    private static void WarnOfLoneLevels(SampleVariable variable, Reporter reporter)
    {
        string[] lone =
        [
            .. variable.Texts.CountBy(level => level).Where(level => level.Value == 1).Select(level => level.Key),
        ];
        if (lone.Length == 0)
            return;
        reporter.Warn(
            WarningKind.SampleVariable,
            $"In the covariate {Wording.Quote(variable.Name)}, only one sample has {Wording.Few(lone)}, "
                + $"so nothing is left of it once that is fitted. Check the spelling, or merge rare levels."
        );
    }
}
