namespace CorrAdjustNet;

/// <summary>Reads the sample annotation's further columns as variables to test.</summary>
internal static class TraitImport
{
    private const int MostRecurringNumbers = 24;
    private const int SamplesOfManyLevels = 10;

    /// <summary>The covariates of the fit are not among them.</summary>
    public static Trait[] Of(
        FeatureMatrix data,
        SampleAnnotation? samples,
        TraitChoices choices,
        Covariate[] covariates,
        Reporter reporter
    )
    {
        choices = ColumnChoices.Among(choices, samples, reporter);
        if (samples is null)
            return [];

        int[] rows = samples.RowsOf(data);
        string[] fitted = [.. covariates.Where(each => !each.IsProtected).Select(each => each.Name)];
        string[] adjusted = [.. choices.Adjust.Select(name => samples.Table.NameOf(samples.Table.Require(name)))];
        SampleVariable[] variables =
        [
            .. samples
                .FurtherColumns.Where(column => !fitted.Contains(samples.Table.NameOf(column)))
                .Select(VariableAt)
                .Where(variable => adjusted.Contains(variable.Name) || IsReadable(variable, reporter)),
        ];
        RefuseWordsAmongNumbers(variables, choices.Categorical);

        foreach (SampleVariable variable in variables)
            variable.Tell(reporter);
        Trait[] traits = Array.ConvertAll(variables, variable =>
            adjusted.Contains(variable.Name) ? AsCovariate(variable) : AsTrait(variable, choices, reporter)
        );
        return choices.Survival is [TraitChoices.None]
            ? traits
            : SurvivalImport.Join(traits, [.. choices.Survival.Chunk(2).Select(Pair)], choices.Numeric);

        SampleVariable VariableAt(int column) =>
            new(samples, column, rows, SampleVariable.IsAmong(samples.Table.NameOf(column), choices.Categorical));

        Trait AsCovariate(SampleVariable variable)
        {
            bool isOnlyAmount = SampleVariable.IsAmong(variable.Name, choices.Numeric);
            bool hasLevels = !variable.IsNumeric || (variable.MayBeLabels && !isOnlyAmount);
            return Named(variable.Name) with { IsAdjustedFor = true, HasLevels = hasLevels };
        }

        (Trait, Trait, string?) Pair(string[] columns)
        {
            var (status, value) = ColumnChoices.SplitEvent(columns[1], samples);
            return (Named(columns[0]), Named(status), value);
        }

        // A column that the caller has named is refused where another would only be skipped.
        Trait Named(string heading)
        {
            int column = samples.Table.Require(heading);
            samples.Table.Agreed(column, rows);
            SampleVariable variable = VariableAt(column);
            if (variable.IsNumeric)
                variable.CertainNumbers();
            return AsTrait(variable, choices, reporter);
        }
    }

    private static Trait AsTrait(SampleVariable variable, TraitChoices choices, Reporter reporter)
    {
        string?[] labels = OneSpellingEach(variable, reporter);
        string[] levels = [.. labels.OfType<string>().Distinct()];
        int present = labels.Count(label => label is not null);
        var trait = new Trait(variable.Name, labels, variable.IsNumeric ? variable.Numbers : null);
        if (trait.Meaning == "gender")
            trait = trait with { Meaning = "sex" };
        if (variable.IsNumeric)
        {
            bool isOnlyAmount = SampleVariable.IsAmong(variable.Name, choices.Numeric);
            return trait with { HasLevels = !isOnlyAmount && Recur(levels.Length, present, variable) };
        }

        // Ids such as S1, S2 and S3 have an order too, which means nothing.
        bool mayHaveOrder =
            levels.Length <= Math.Min(MostRecurringNumbers, present / 2)
            && !SampleVariable.IsAmong(variable.Name, choices.Categorical);
        if (!mayHaveOrder || LevelNames.Ranks(levels) is not { } ranks)
            return trait;
        Dictionary<string, double> rankOf = levels.Zip(ranks).ToDictionary();
        return trait with { Ranks = Array.ConvertAll(labels, label => label is null ? double.NaN : rankOf[label]) };
    }

    /// <summary>Beside what may be labels, there are doses that are not whole, and the many times of a long course.</summary>
    private static bool Recur(int levels, int samples, SampleVariable variable) =>
        variable.MayBeLabels
        || (levels <= SampleVariable.MostLikelyLabels && Trait.UnitsOfALevel * levels <= samples)
        || (levels <= MostRecurringNumbers && SamplesOfManyLevels * levels <= samples);

    /// <summary>"Male", "male" and "M" would be three levels, and so would 1 and 1.0. The commonest spelling stays.</summary>
    private static string?[] OneSpellingEach(SampleVariable variable, Reporter reporter)
    {
        string[] spellings =
        [
            .. variable
                .Texts.Where(text => text.Length > 0)
                .CountBy(text => text)
                .OrderByDescending(each => each.Value)
                .Select(each => each.Key),
        ];
        string[] meanings = variable.IsNumeric ? NumbersOf(spellings, variable) : LevelNames.Meanings(spellings);
        Dictionary<string, string> kept = [];
        foreach (
            string[] alike in spellings
                .Zip(meanings)
                .GroupBy(each => each.Second, each => each.First)
                .Select(group => group.ToArray())
        )
        {
            Array.ForEach(alike, spelling => kept[spelling] = alike[0]);
            if (alike.Length > 1 && !variable.IsNumeric)
            {
                reporter.Note(
                    $"In the column {Wording.Quote(variable.Name)}, {Wording.Few(alike)} are taken as one level."
                );
            }
        }

        return Array.ConvertAll(variable.Texts, text => kept.GetValueOrDefault(text));
    }

    private static string[] NumbersOf(string[] spellings, SampleVariable variable)
    {
        var numberOf = variable.Texts.Zip(variable.Numbers).DistinctBy(each => each.First).ToDictionary();
        return Array.ConvertAll(spellings, spelling =>
            double.IsNaN(numberOf[spelling]) ? spelling : Invariant($"{numberOf[spelling]}")
        );
    }

    private static bool IsReadable(SampleVariable variable, Reporter reporter)
    {
        string skipped = $"The column {Wording.Quote(variable.Name)} is not tested";
        bool isAmbiguous = variable is { IsNumeric: true, IsAmbiguous: true };
        if (variable.IsDisputed)
        {
            reporter.Note($"{skipped}: a sample has several rows, which disagree in it.");
        }
        else if (isAmbiguous)
        {
            reporter.Note(
                $"{skipped}: its numbers may have a decimal mark or a thousands separator. Name the mark ({Option("DecimalMark")})."
            );
        }

        return !variable.IsDisputed && !isAmbiguous;
    }

    /// <summary>The remedy names every such column, so that one more try is enough.</summary>
    private static void RefuseWordsAmongNumbers(SampleVariable[] variables, IReadOnlyList<string> categorical)
    {
        SampleVariable[] mixed = Array.FindAll(variables, variable => variable is { IsNumeric: true, FirstWord: >= 0 });
        if (mixed is not [var first, ..])
            return;
        string names = Wording.Few(mixed.Select(variable => variable.Name).Concat(categorical), 20);
        throw new CorrAdjustException(
            $"{first.Place(first.FirstWord)}: {Wording.Quote(first.Texts[first.FirstWord])} is not a number, but most of this column is. "
                + $"Correct or empty the cell, or declare {names} categorical ({Option("Categorical")})."
        );
    }
}
