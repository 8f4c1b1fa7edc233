namespace CorrAdjustNet;

/// <summary>One accepted step of the weighted search.</summary>
public sealed class WeightStep
{
    internal WeightStep(int sweep, int pc, double previousWeight, double weight, ScoreGrid grid)
    {
        Sweep = sweep;
        PC = pc;
        PreviousWeight = previousWeight;
        Weight = weight;
        Grid = grid;
    }

    /// <summary>The pass over the PCs in which it was made, from 1.</summary>
    public int Sweep { get; }

    /// <summary>The PC whose weight changed.</summary>
    public int PC { get; }

    /// <summary>The share of the PC removed before the step.</summary>
    public double PreviousWeight { get; }

    /// <summary>The share removed after it.</summary>
    public double Weight { get; }

    /// <summary>The scores after the step, as means over groups and collections.</summary>
    public SubsetScores Scores => Grid.Means();

    internal ScoreGrid Grid { get; }

    /// <summary>The change and its mean scores.</summary>
    public override string ToString() => Invariant($"PC {PC} from {PreviousWeight} to {Weight}: {Scores}");
}

/// <summary>The accepted steps of the weighted search: the table <c>weights.tsv</c>.</summary>
public sealed class WeightSteps : ResultTable<WeightStep>
{
    internal WeightSteps(IEnumerable<WeightStep> steps)
        : base(steps) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Whole("Step", this.Select((_, n) => (int?)n + 1))
            .Whole("Sweep", this.Select(step => (int?)step.Sweep))
            .Whole("PC", this.Select(step => (int?)step.PC))
            .Number("previous_weight", this.Select(step => step.PreviousWeight))
            .Number("weight", this.Select(step => step.Weight))
            .Number("training", this.Select(step => step.Scores.Training))
            .Number("validation", this.Select(step => step.Scores.Validation))
            .Number("all", this.Select(step => step.Scores.All));
}
