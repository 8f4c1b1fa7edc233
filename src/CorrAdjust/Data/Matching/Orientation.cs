namespace CorrAdjustNet;

/// <summary>Decides by the ids whether a table has its features in rows.</summary>
internal static class Orientation
{
    /// <param name="data">Turned only if nothing has fixed its orientation.</param>
    /// <param name="known">Feature ids or, without an annotation, the names in the gene sets.</param>
    /// <param name="knownSource">Where those come from, for messages.</param>
    /// <param name="reporter">Is told the decision.</param>
    public static FeatureMatrix Settle(FeatureMatrix data, Ids known, string knownSource, Reporter reporter)
    {
        ArgumentNullException.ThrowIfNull(data);
        int asFeatures = data.Features.Count(known.Has);
        int asSamples = data.Samples.Count(known.Has);
        if (!data.MayTurn)
        {
            return asFeatures > 0 || asSamples == 0
                ? data
                : throw new CorrAdjustException(
                    $"{data.Origin}: its samples ({Wording.Few(data.Samples)}) are features in {knownSource}, "
                        + $"and its features ({Wording.Few(data.Features)}) are not, "
                        + $"so the table is the wrong way round. "
                        + $"Read it with the other orientation (--orientation, ReadOptions.Orientation)."
                );
        }

        if (asFeatures + asSamples == 0)
        {
            throw new CorrAdjustException(
                $"{data.Origin}: neither its columns ({Wording.Few(data.Features)}) nor its rows "
                    + $"({Wording.Few(data.Samples)}) match {knownSource} ({Wording.Few(known)}). "
                    + $"{IdMismatch.LikelyCause(data.FeatureCount > data.SampleCount ? data.Features : data.Samples, known) ?? IdMismatch.LikelyCause(data.FeatureCount > data.SampleCount ? data.Samples : data.Features, known) ?? "Use the same ids in both."}"
            );
        }
        int more = Math.Max(asFeatures, asSamples);
        int fewer = Math.Min(asFeatures, asSamples);
        if (more < 4L * fewer && !(more == known.Count && fewer < more))
        {
            throw new CorrAdjustException(
                $"{data.Origin}: {asFeatures:N0} column ids and {asSamples:N0} row ids match {knownSource}, "
                    + $"so either could be the features. Say which (--orientation, ReadOptions.Orientation)."
            );
        }

        bool turn = asSamples > asFeatures;
        if (
            turn
            && data.Corner is { } corner
            && known.Has(corner)
            && !TableReader.IsIdHeading(corner)
            && data.Features.All(id => id.All(char.IsAsciiDigit))
        )
        {
            throw new CorrAdjustException(
                $"{data.Origin}: the first row is the feature {Wording.Quote(corner)}, "
                    + $"so the table has no header. Add a row of sample ids above it."
            );
        }
        FeatureMatrix settled = turn ? data.Transpose() : data;
        reporter.Note(
            Invariant(
                $"{data.Origin}: {Wording.Count(settled.SampleCount, "sample")} × "
                    + $"{Wording.Count(settled.FeatureCount, "feature")}, "
                    + $"with features in {(turn ? "rows" : "columns")} ({more:N0} of these ids match {knownSource})."
            )
        );
        return settled;
    }
}
