using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>Finds the candidates' corrections in a fold. Those that share a search are fitted together.</summary>
/// <param name="set">All samples.</param>
/// <param name="parts">Their PCA.</param>
/// <param name="trainerFor">With the comparison's memory counted.</param>
/// <param name="race">Null in a full comparison, where learning is validated within each fold.</param>
internal sealed class FoldFitter(
    TrainingSet set,
    Decomposition parts,
    Func<FitOptions, Lane, Trainer> trainerFor,
    LearningRace? race
)
{
    private readonly ConcurrentDictionary<string, Correction> unaffectedByFold = [];

    /// <summary>The candidates that share a search have the same key.</summary>
    public string FamilyOf(CandidateMethod candidate) =>
        candidate.Options?.Method switch
        {
            SearchMethod.Weighted => SearchMethod.Greedy.Name(),
            SearchMethod.Learned when race is not null => SearchMethod.Shrink.Name(),
            _ => candidate.Name,
        };

    /// <summary>A correction for each of a family's candidates.</summary>
    public Correction[] Fit(CandidateMethod[] family, Fold fold, Lane lane, Action<double> advance)
    {
        FitOptions last = family[^1].Options!;
        if (race is not null && last.Method == SearchMethod.Learned)
        {
            var (shrunk, learned) = race.Fit(new FeatureSplit(fold.Seen, fold.Unseen[0]), lane, advance);
            return [shrunk, learned];
        }

        if (!Methods.Of(last).UsesReference)
            return [unaffectedByFold.GetOrAdd(family[0].Name, _ => Find().Correction)];

        // The weighted search begins with the greedy one.
        Finding finding = Find();
        return family.Length == 1
            ? [finding.Correction]
            : [finding.Unrefined ?? finding.Correction, finding.Correction];

        Finding Find()
        {
            Trainer trainer = trainerFor(last, lane);
            FitProblem problem = trainer.Pose(set, parts, fold.Seen);
            return trainer.Find(
                problem with
                {
                    Advance = advance,
                    WantsOnlyCorrection = true,
                    KeepsChanceFindings = true,
                }
            );
        }
    }
}
