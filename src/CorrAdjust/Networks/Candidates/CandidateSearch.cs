namespace CorrAdjustNet;

/// <summary>Ranks features by their tie to a set, and measures how well such ties recover sets.</summary>
internal sealed class CandidateSearch(Analysis job, CandidateOptions options, string? groupName)
{
    public CandidateResult Run(QuerySet[] given, bool ranksFeatures)
    {
        CleanedData data = job.Clean(options.Mode);
        CleanedGroup group = data.Of(groupName, job.Reporter, options.Correlation);
        QuerySet[] sets =
        [
            .. given
                .Select(set => set.Without(group.Best.Undefined))
                .Where(set => set.Genes.Length > (ranksFeatures ? 0 : 1)),
        ];
        if (sets.Length == 0)
        {
            throw new CorrAdjustException(
                $"These features do not vary in the group, so they have no correlations. Choose others."
            );
        }

        job.Reporter.Begin("Recovering hidden members");
        int[][][] folds =
        [
            .. sets.Select(
                (set, n) =>
                    SetTies.Deal(
                        set.Genes,
                        SeededRandom.For(job.Setup.Options.RandomSeed, RandomPurpose.HiddenMembers, n)
                    )
            ),
        ];
        var progress = new Progression(2, job.Reporter.Advance);
        var raw = new SetTies(group.Raw, job.Execution).Recover(folds, progress.Next(1));

        // A correction that learned from a set would recover its members by heart.
        GroupData judged = data.Unlearned?.Of(groupName, Reporter.Silent, options.Correlation).Best ?? group.Best;
        var clean = new SetTies(judged, job.Execution).Recover(folds, progress.Next(1));
        return new CandidateResult(
            new CandidateTable(ranksFeatures ? Rank(group, [.. sets[0].Genes.SelectMany(gene => gene)]) : []),
            new RecoveryTable(
                sets.Select((set, n) => new SetRecovery(set.Collection, set.Name, set.Genes.Length, raw[n], clean[n]))
            )
        );
    }

    private IEnumerable<Candidate> Rank(CleanedGroup group, int[] members)
    {
        double[] raw = new SetTies(group.Raw, job.Execution).To(members);
        double[] clean = new SetTies(group.Best, job.Execution).To(members);
        int[] others =
        [
            .. Enumerable.Range(0, clean.Length).Except(members).Where(feature => !double.IsNaN(clean[feature])),
        ];
        Dictionary<int, int> rawRanks = others
            .OrderByDescending(feature => raw[feature])
            .Index()
            .ToDictionary(each => each.Item, each => each.Index + 1);
        return others
            .OrderByDescending(feature => clean[feature])
            .Select(
                (feature, n) =>
                    new Candidate(job.Model.Features, feature)
                    {
                        Score = clean[feature],
                        Rank = n + 1,
                        ScoreRaw = raw[feature],
                        RankRaw = rawRanks[feature],
                    }
            );
    }
}
