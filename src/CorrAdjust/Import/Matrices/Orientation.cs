namespace CorrAdjustNet;

/// <summary>Decides by the ids whether a table has its features in rows.</summary>
internal static class Orientation
{
    /// <param name="data">Turned only if nothing has fixed its orientation.</param>
    /// <param name="known">Feature ids or, without an annotation, the names in the gene sets.</param>
    /// <param name="knownSource">Where those come from, for messages.</param>
    /// <param name="reporter">Is told the decision.</param>
    /// <param name="isKnown">Knows more than the ids themselves, if given.</param>
    public static FeatureMatrix Settle(
        FeatureMatrix data,
        Ids known,
        string knownSource,
        Reporter reporter,
        Func<string, bool>? isKnown = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        MatrixOrigin origin = MatrixOrigin.Of(data);
        origin.Tell(reporter);
        bool turns =
            known.Count == 0
                ? TurnsByShape(data, origin, reporter)
                : TurnsByIds(data, origin, known, knownSource, reporter, isKnown ?? known.Has);
        FeatureMatrix settled = (turns ? data.Transpose() : data).With(origin with { Certainty = Certainty.Certain });
        return origin.SideOf(settled.Samples)?.Flaw is { } flaw ? throw new CorrAdjustException($"{flaw}") : settled;
    }

    /// <summary>The matches in whichever of the ids and their descriptions has most.</summary>
    private static int Matches(FeatureMatrix data, Ids ids, Func<string, bool> isKnown) =>
        MatrixOrigin
            .Of(data)
            .Describe(ids)
            .Where((column, n) => n == 0 || FeatureNaming.MayHoldNames(column))
            .Max(column => column.Texts.Count(text => Spellings.Holds(text, isKnown)));

    private static bool TurnsByIds(
        FeatureMatrix data,
        MatrixOrigin origin,
        Ids known,
        string knownSource,
        Reporter reporter,
        Func<string, bool> isKnown
    )
    {
        int inColumns = data.Features.Count(known.Has);
        int inRows = data.Samples.Count(known.Has);

        // Other spellings are slow to try, and cannot outvote most of the longer side.
        if (2 * Math.Max(inColumns, inRows) <= Math.Max(data.FeatureCount, data.SampleCount))
        {
            inColumns = Matches(data, data.Features, isKnown);
            inRows = Matches(data, data.Samples, isKnown);
        }

        if (origin.Certainty == Certainty.Certain)
        {
            if (inColumns > 0 || !data.Samples.Any(isKnown))
                return false;
            throw new CorrAdjustException(
                $"{data.Origin}: its samples ({Wording.Few(data.Samples)}) are features in {knownSource}, "
                    + $"and its features ({Wording.Few(data.Features)}) are not, so the table is the wrong way round. "
                    + $"Read it with the other orientation ({Option("Orientation")})."
            );
        }

        if (inColumns + inRows == 0)
            throw NothingMatches(data, known, knownSource);
        int more = Math.Max(inColumns, inRows);
        int fewer = Math.Min(inColumns, inRows);
        bool isClear = more >= 4L * fewer || (more == known.Count && fewer < more);
        if (!isClear)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: {inColumns:N0} column ids and {inRows:N0} row ids match {knownSource}, "
                    + $"so either could be the features. Say which ({Option("Orientation")})."
            );
        }

        bool turn = inRows > inColumns;
        bool featuresInRows = turn != origin.WasTurned;
        if (
            featuresInRows
            && origin.Sides is [var rows, var columns]
            && LacksHeader(rows.Given.Heading, columns.Ids, known)
        )
        {
            throw new CorrAdjustException(
                $"{data.Origin}: the first row is the feature {Wording.Quote(rows.Given.Heading)}, "
                    + $"so the table has no header. Add a row of sample ids above it."
            );
        }

        var (samples, features) = turn ? (data.FeatureCount, data.SampleCount) : (data.SampleCount, data.FeatureCount);
        string shape = $"{Wording.Count(samples, "sample")} × {Wording.Count(features, "feature")}";
        reporter.Note(
            Invariant(
                $"{data.Origin}: {shape}, with features in {(featuresInRows ? "rows" : "columns")} ({more:N0} of these "
                    + $"ids match {knownSource})."
            )
        );
        return turn;
    }

    private static bool TurnsByShape(FeatureMatrix data, MatrixOrigin origin, Reporter reporter)
    {
        if (origin.Certainty == Certainty.Unknown && TableShape.IsLong(data.SampleCount, data.FeatureCount))
        {
            reporter.Note(
                Invariant($"{data.Origin}: its {data.SampleCount:N0} rows are taken for the features, ")
                    + $"by the table's shape alone. If they are samples, pass {Option("Orientation")}."
            );
            return true;
        }
        if (origin.Certainty == Certainty.Unknown)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: without gene sets or a feature annotation, "
                    + $"nothing shows whether its {data.SampleCount:N0} rows or its {data.FeatureCount:N0} "
                    + $"columns are the features. "
                    + $"Say which ({Option("Orientation")}), or give a feature annotation."
            );
        }
        if (origin.Certainty == Certainty.Likely)
        {
            reporter.Note(
                Invariant(
                    $"{data.Origin}: its {data.FeatureCount:N0} {(origin.WasTurned ? "rows" : "columns")} are taken for the features, "
                ) + $"by the table's first heading and its shape. If they are samples, pass {Option("Orientation")}."
            );
        }
        return false;
    }

    private static bool LacksHeader(string corner, Ids header, Ids known) =>
        known.Has(corner) && !KnownHeadings.IsId(corner) && header.All(id => id.All(char.IsAsciiDigit));

    private static CorrAdjustException NothingMatches(FeatureMatrix data, Ids known, string knownSource)
    {
        // The longer side is more likely to be the features.
        Ids[] sides =
            data.FeatureCount > data.SampleCount ? [data.Features, data.Samples] : [data.Samples, data.Features];
        string remedy = IdMismatch.LikelyCause(sides[0], known)
            ?? IdMismatch.LikelyCause(sides[1], known)
            ?? "Use the same ids in both.";
        return new(
            $"{data.Origin}: neither its columns ({Wording.Few(data.Features)}) nor its rows "
                + $"({Wording.Few(data.Samples)}) match {knownSource} ({Wording.Few(known)}). {remedy}"
        );
    }
}
