namespace CorrAdjustNet;

/// <summary>
/// Learns each group's mix from an index's reference, by stochastic gradient ascent from the identity.
/// </summary>
internal sealed class Learner
{
    public const int MostDirections = 128;
    private const double StepLength = 0.46;
    private const double Momentum = 0.7;

    // The result is a running mean of the steps, which evens out the luck of each minibatch.
    private const double Memory = 0.85;

    // Noise of this size, relative to a coordinate's own, keeps the mix from resting on accidents of single features.
    private const double Jitter = 0.6;

    private readonly ShrunkGroup[] groups;
    private readonly SeededRandom random;
    private readonly Execution execution;
    private readonly MinibatchSource[] sources;
    private readonly MixGradient gradient;
    private readonly Ascent[] ascents;
    private readonly float[] minibatchRoom = new float[MinibatchSource.Side * MinibatchSource.Side];

    public Learner(ShrunkGroup[] groups, PairIndex index, SeededRandom random, Execution execution)
    {
        this.groups = groups;
        this.random = random;
        this.execution = execution;
        sources = MinibatchSource.Of(index, groups);
        ascents = Array.ConvertAll(groups, group => new Ascent(Math.Min(MostDirections, group.Depth - 1)));
        gradient = new MixGradient(groups.Max(group => group.Depth), MostDirections, execution);
    }

    public int Steps { get; private set; }

    /// <summary>The groups as they would be cleaned now.</summary>
    public MixedGroup[] Groups =>
        [.. groups.Zip(ascents, (group, ascent) => new MixedGroup(group, ascent.Mean.Copy()))];

    public void AdvanceTo(int steps)
    {
        for (; Steps < steps; Steps++)
            Step();
    }

    /// <summary>
    /// The objective now, on minibatches that it does not learn from. It is 0 if known pairs stand out no more than others.
    /// </summary>
    public Estimate Evaluate(IReadOnlyList<Minibatch> minibatches)
    {
        int features = groups[0].Coordinates.Count;
        double[] terms = new double[features];
        int[] appearances = new int[features];
        MixedGroup[] mixed = Groups;
        foreach (Minibatch minibatch in minibatches)
        {
            foreach (MixedGroup group in mixed)
            {
                foreach (var (feature, term) in minibatch.Features.Zip(gradient.Terms(minibatch, group)))
                {
                    terms[feature] += term;
                    appearances[feature]++;
                }
            }
        }

        double count = Math.Max(1, appearances.Sum());
        double mean = terms.Sum() / count;
        return new Estimate(mean, [.. terms.Zip(appearances, (sum, times) => (sum - times * mean) / count)]);
    }

    /// <summary>Every collection counts alike. The groups share each minibatch, but learn apart.</summary>
    private void Step()
    {
        Columns[] slopes = Array.ConvertAll(ascents, ascent => new Columns(ascent.Mix.Rows, ascent.Mix.Rows));
        foreach (MinibatchSource source in sources)
        {
            Minibatch minibatch = source.Draw(random, minibatchRoom, execution);
            for (int g = 0; g < groups.Length; g++)
            {
                double jitter = Jitter / Math.Sqrt(groups[g].Spectrum.Group.Depth);
                Columns slope = gradient.Of(minibatch, groups[g], ascents[g].Mix, jitter, random.Next(int.MaxValue));
                Vectors.AddScaled(slopes[g].Values, source.Share, slope.Values);
            }
        }

        foreach (var (ascent, slope) in ascents.Zip(slopes))
            ascent.Climb(slope, execution);
    }

    private sealed class Ascent(int directions)
    {
        private readonly Columns velocity = new(directions, directions);

        public Columns Mix { get; } = Columns.Identity(directions);

        public Columns Mean { get; } = Columns.Identity(directions);

        /// <summary>Only the slope's direction counts, so the step's length suits any reference.</summary>
        public void Climb(Columns slope, Execution execution)
        {
            double length = Math.Sqrt(Vectors.SumOfSquares(slope.Values));
            if (!(length > 0))
                return;
            Vectors.Scale(velocity.Values, Momentum);
            Vectors.AddScaled(velocity.Values, (1 - Momentum) / length, slope.Values);
            Vectors.AddScaled(Mix.Values, StepLength, MatrixProduct.Of(velocity, Mix, execution).Values);
            Vectors.Scale(Mean.Values, Memory);
            Vectors.AddScaled(Mean.Values, 1 - Memory, Mix.Values);
        }
    }
}
