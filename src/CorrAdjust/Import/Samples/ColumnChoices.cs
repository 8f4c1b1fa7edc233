namespace CorrAdjustNet;

/// <summary>Finds the columns that the caller has named for the tests of traits.</summary>
internal static class ColumnChoices
{
    /// <summary>The choices as far as the sheet has their columns. One that it must have is an error.</summary>
    public static TraitChoices Among(TraitChoices choices, SampleAnnotation? samples, Reporter reporter)
    {
        return choices with
        {
            Categorical = [.. choices.Categorical.Where(name => Has(name, nameof(choices.Categorical)))],
            Numeric = [.. choices.Numeric.Where(name => Has(name, nameof(choices.Numeric)))],
            Adjust = choices.Adjust is [TraitChoices.None] ? [] : [.. choices.Adjust.Where(CanAdjustFor)],
            Survival = choices.Survival is [TraitChoices.None]
                ? choices.Survival
                : [.. choices.Survival.Chunk(2).Where(HasPair).SelectMany(pair => pair)],
        };

        bool CanAdjustFor(string name)
        {
            bool isThere = Has(name, nameof(choices.Adjust));
            if (!isThere && samples is not null)
            {
                reporter.Warn(
                    WarningKind.SampleVariable,
                    $"{samples.Origin} has no column {Wording.Quote(name)}, so its tests of traits are not adjusted for that."
                );
            }

            return isThere;
        }

        bool HasPair(string[] pair) =>
            Has(pair[0], nameof(choices.Survival))
            && Has(SplitEvent(pair[1], samples).Column, nameof(choices.Survival));

        bool Has(string name, string option)
        {
            if (choices.MayLack(name))
                return samples?.Table.Find(name) >= 0;
            if (samples is null)
            {
                throw new CorrAdjustException(
                    $"The column {Wording.Quote(name)} of {Option(option)} needs a sample annotation ({Option("Samples")})."
                );
            }

            samples.Table.Require(name);
            return true;
        }
    }

    /// <summary>A column of events may come with the value that means one, as in status=2.</summary>
    public static (string Column, string? Value) SplitEvent(string given, SampleAnnotation? samples) =>
        samples?.Table.Header.Contains(given) != true && given.Split('=', 2) is [var column, var value]
            ? (column, value)
            : (given, null);
}
