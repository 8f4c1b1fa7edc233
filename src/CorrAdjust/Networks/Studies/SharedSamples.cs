namespace CorrAdjustNet;

/// <summary>
/// Refuses studies that are not independent, since they would confirm each other whatever is true. Samples are known by
/// their values and not by their ids, which unrelated studies often share.
/// </summary>
internal static class SharedSamples
{
    private const int MostFeatures = 300;
    private const int MostForUsualDistance = 60;

    // The distance below which two samples are one: as a share of the usual one to the nearest in the same study, and at most.
    private static readonly (double Share, double Most) SameProfile = (0.05, 1);

    // In eight real studies, no two samples were nearer than 0.13.
    private static readonly (double Share, double Most) SamePattern = (0.25, 0.07);

    public static void Refuse(StudyPreview[] studies, MatchedFeatures matched, Execution execution)
    {
        for (int second = 1; second < studies.Length; second++)
        {
            for (int first = 0; first < second; first++)
            {
                int[] shared = matched.SharedBy(first, second);
                int[] features = Array.ConvertAll(Spaced.Indices(shared.Length, MostFeatures), n => shared[n]);
                if (features.Length >= MostFeatures / 10)
                {
                    var (ours, theirs) = (ValuesOf(first, features), ValuesOf(second, features));
                    RefuseCopies(
                        studies[first],
                        Profiles(ours),
                        studies[second],
                        Profiles(theirs),
                        SameProfile,
                        execution
                    );
                    RefuseCopies(
                        studies[first],
                        Patterns(ours),
                        studies[second],
                        Patterns(theirs),
                        SamePattern,
                        execution
                    );
                }

                RefuseSubjects(studies[first], studies[second]);
            }
        }

        Columns ValuesOf(int study, int[] features) =>
            studies[study]
                .Data.Values.SelectColumns(Array.ConvertAll(features, feature => matched.Own[study][feature]))
                .SelectRows(studies[study].Rows);
    }

    /// <summary>Features × samples. A sample's ranks survive normalising and taking logarithms.</summary>
    private static Columns Profiles(Columns values)
    {
        Columns bySample = values.Transpose();
        bySample.Values.AsSpan().Replace(double.NaN, double.MinValue);
        for (int sample = 0; sample < bySample.Count; sample++)
            CorrelationKind.Spearman.Standardize(bySample[sample]);
        return bySample;
    }

    /// <summary>Features × samples. A feature's ranks among the samples survive a change of its own scale, as from counts to TPM.</summary>
    private static Columns Patterns(Columns values)
    {
        Scaling scaling = new ScaleSurvey(values, [.. Enumerable.Range(0, values.Count)]).Scaling;
        Columns logs =
            scaling.Scale == DataScale.LoggedCounts ? values : scaling.ToLogs(values, new Execution { Threads = 1 });
        Columns evenDepths = LessMedians(LessMedians(logs).Transpose()).Transpose();
        for (int feature = 0; feature < evenDepths.Count; feature++)
            Ranks.ReplaceByShares(evenDepths[feature]);

        Columns bySample = evenDepths.Transpose();
        bySample.Values.AsSpan().Replace(double.NaN, 0.5);
        for (int sample = 0; sample < bySample.Count; sample++)
            CorrelationKind.Pearson.Standardize(bySample[sample]);
        return bySample;
    }

    private static Columns LessMedians(Columns values)
    {
        Columns centred = values.Copy();
        for (int column = 0; column < values.Count; column++)
        {
            Span<double> measured = Gaps.Measured(values[column], new double[values.Rows]);
            double median = measured.IsEmpty ? 0 : OrderStatistics.Median(measured);
            foreach (ref double value in centred[column])
                value -= median;
        }

        return centred;
    }

    private static void RefuseCopies(
        StudyPreview first,
        Columns firstRanks,
        StudyPreview second,
        Columns secondRanks,
        (double Share, double Most) same,
        Execution execution
    )
    {
        double limit = Math.Min(
            same.Most,
            same.Share * Math.Min(UsualDistance(firstRanks), UsualDistance(secondRanks))
        );
        (int Sample, double Distance)[] nearest = execution.Map([.. Enumerable.Range(0, firstRanks.Count)], sample =>
            Nearest(firstRanks[sample], secondRanks, but: -1)
        );
        int[] copies =
        [
            .. Enumerable.Range(0, nearest.Length).Where(sample => nearest[sample].Distance <= limit + 1e-12),
        ];
        if (copies.Length == 0)
            return;

        string here = first.Data.Samples[first.Rows[copies[0]]];
        string there = second.Data.Samples[second.Rows[nearest[copies[0]].Sample]];
        throw new CorrAdjustException(
            $"The studies {Wording.Quote(first.Name)} and {Wording.Quote(second.Name)} have {Wording.Count(copies.Length, "sample")} in common: "
                + $"{Wording.Quote(here)} in the first has the values of {Wording.Quote(there)} in the other. "
                + $"A study cannot confirm itself. Keep each sample in one study, or give each study its own group."
        );
    }

    private static double UsualDistance(Columns ranks) =>
        OrderStatistics.Median(
            Array.ConvertAll(Spaced.Indices(ranks.Count, MostForUsualDistance), sample =>
                Nearest(ranks[sample], ranks, but: sample).Distance
            )
        );

    /// <summary>The distance is 1 − Spearman's r.</summary>
    private static (int Sample, double Distance) Nearest(ReadOnlySpan<double> sample, Columns others, int but)
    {
        (int Sample, double Distance) best = (-1, 2);
        for (int other = 0; other < others.Count; other++)
        {
            double distance = 1 - Vectors.Dot(sample, others[other]);
            if (other != but && distance < best.Distance)
                best = (other, distance);
        }

        return best;
    }

    private static void RefuseSubjects(StudyPreview first, StudyPreview second)
    {
        if (first.Sheet != second.Sheet)
            return;

        string[] shared = [.. SubjectsOf(first).Intersect(SubjectsOf(second))];
        if (shared.Length > 0)
        {
            throw new CorrAdjustException(
                $"The studies {Wording.Quote(first.Name)} and {Wording.Quote(second.Name)} have {Wording.Count(shared.Length, "subject")} in common "
                    + $"({Wording.Few(shared)}), so they are not independent. Keep each subject in one study. "
                    + $"If the same label means different subjects, say so ({Option("WithSubjects", "none")})."
            );
        }

        static string[] SubjectsOf(StudyPreview study) => study.Design.Subjects?.Samples.Select(study.Rows).Names ?? [];
    }
}
