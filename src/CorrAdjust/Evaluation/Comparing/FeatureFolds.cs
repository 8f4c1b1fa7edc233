namespace CorrAdjustNet;

/// <summary>The reference that a fold's fits are told, and those that they are judged by. The first is the model's own.</summary>
internal sealed record Fold(PairIndex Seen, PairIndex[] Unseen);

/// <summary>The folds of a comparison. Each is made when it is first needed.</summary>
/// <param name="index">The model's collections.</param>
/// <param name="judges">Those that are only judged by, if any.</param>
/// <param name="splitter">Says which features are in each fold.</param>
/// <param name="execution">How to run.</param>
internal sealed class FeatureFolds(PairIndex index, PairIndex? judges, FeatureSplitter splitter, Execution execution)
{
    private readonly Fold?[] made = new Fold?[Comparer.Folds];

    public Fold Get(int fold)
    {
        try
        {
            return made[fold] ??= Make(fold);
        }
        catch (CorrAdjustException error)
        {
            throw new CorrAdjustException(
                $"A comparison judges on a third of the features at a time, which are too few here. {error.Template}"
            );
        }
    }

    private Fold Make(int fold)
    {
        var (seen, unseen) = splitter.Split(index, fold, execution);
        return new Fold(seen, judges is null ? [unseen] : [unseen, splitter.Only(judges, fold, execution)]);
    }
}
