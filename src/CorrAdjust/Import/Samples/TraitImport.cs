namespace CorrAdjustNet;

/// <summary>Reads the sample annotation's further columns as variables to test.</summary>
internal static class TraitImport
{
    public static Trait[] Of(
        FeatureMatrix data,
        SampleAnnotation? samples,
        IReadOnlyList<string> categorical,
        Reporter reporter
    )
    {
        foreach (string name in categorical)
        {
            if (samples is null)
            {
                throw new CorrAdjustException(
                    $"The categorical column {Wording.Quote(name)} needs a sample annotation ({Option("Samples")})."
                );
            }

            samples.Table.Require(name);
        }
        if (samples is null)
            return [];

        int[] rows = samples.RowsOf(data);
        SampleVariable[] variables =
        [
            .. samples
                .FurtherColumns.Select(column => new SampleVariable(
                    samples,
                    column,
                    rows,
                    SampleVariable.IsAmong(samples.Table.NameOf(column), categorical)
                ))
                .Where(variable => IsReadable(variable, reporter)),
        ];
        RefuseWordsAmongNumbers(variables, categorical);

        foreach (SampleVariable variable in variables)
            variable.Tell(reporter);
        return Array.ConvertAll(variables, variable => new Trait(
            variable.Name,
            Array.ConvertAll(variable.Texts, text => text.Length > 0 ? text : null),
            variable.IsNumeric ? variable.Numbers : null
        ));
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
