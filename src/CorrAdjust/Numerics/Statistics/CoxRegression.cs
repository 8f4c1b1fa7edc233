using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Cox's (1972) proportional hazards, with Efron's (1977) treatment of tied times, as in R's coxph.</summary>
internal sealed class CoxRegression
{
    private const int MostSteps = 40;
    private const double Converged = 1e-10;

    // From the latest time to the earliest, so that the set at risk only grows.
    private readonly int[] order;
    private readonly bool[] events;
    private readonly int[] endsOfTies;

    public CoxRegression(double[] times, bool[] events)
    {
        order = [.. Enumerable.Range(0, times.Length).OrderByDescending(row => times[row])];
        this.events = Array.ConvertAll(order, row => events[row]);
        endsOfTies =
        [
            .. Enumerable
                .Range(1, times.Length)
                .Where(end => end == times.Length || times[order[end]] != times[order[end - 1]]),
        ];
    }

    /// <summary>Each predictor's log hazard ratio, by Newton's method. Null if that does not settle.</summary>
    /// <param name="predictors">Centred, and of like spread.</param>
    public Effect[]? Fit(Columns predictors)
    {
        Columns bySubject = predictors.SelectRows(order).Transpose();
        Likelihood best = At(new double[predictors.Count], bySubject);
        double length = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            double[] coefficients = [.. best.Coefficients];
            Vectors.AddScaled(coefficients, length, best.Step);
            if (Vectors.Dot(best.Step, best.Score) <= Converged)
                return [.. coefficients.Select((estimate, k) => best.EffectOf(k, estimate))];

            Likelihood next = At(coefficients, bySubject);
            (best, length) = next.Logarithm >= best.Logarithm ? (next, 1) : (best, length / 2);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Likelihood At(double[] coefficients, Columns bySubject)
    {
        int count = coefficients.Length;
        var atRisk = new Moments(count);
        var tied = new Moments(count);
        var information = new Columns(count, count, new double[count * count]);
        double[] score = new double[count];
        double[] mean = new double[count];
        double logarithm = 0;
        int first = 0;
        foreach (int end in endsOfTies)
        {
            int eventCount = 0;
            for (; first < end; first++)
            {
                ReadOnlySpan<double> own = bySubject[first];
                double logRisk = Vectors.Dot(coefficients, own);
                double risk = Math.Exp(logRisk);
                atRisk.Add(own, risk);
                if (!events[first])
                    continue;
                tied.Add(own, risk);
                eventCount++;
                logarithm += logRisk;
                Vectors.AddScaled(score, 1, own);
            }

            // Before each of the tied events, a further share of all who have one has left.
            for (int earlier = 0; earlier < eventCount; earlier++)
                AddEvent((double)earlier / eventCount);
            if (eventCount > 0)
                tied.Clear();
        }

        return new Likelihood(coefficients, logarithm, score, information);

        void AddEvent(double shareGone)
        {
            double total = atRisk.Total - shareGone * tied.Total;
            logarithm -= Math.Log(total);
            for (int k = 0; k < count; k++)
            {
                mean[k] = (atRisk.Sums[k] - shareGone * tied.Sums[k]) / total;
                score[k] -= mean[k];
            }

            for (int k = 0, cell = 0; k < count; k++)
            {
                for (int l = 0; l < count; l++, cell++)
                {
                    double meanProduct = (atRisk.Products[cell] - shareGone * tied.Products[cell]) / total;
                    information.Values[cell] += meanProduct - mean[k] * mean[l];
                }
            }
        }
    }

    /// <summary>The partial likelihood at some coefficients, and the step towards its peak.</summary>
    private sealed class Likelihood
    {
        private readonly Columns covariance;

        /// <summary>The information is overwritten by its inverse.</summary>
        public Likelihood(double[] coefficients, double logarithm, double[] score, Columns information)
        {
            Matrices.InvertSymmetric(information);
            covariance = information;
            Coefficients = coefficients;
            Logarithm = logarithm;
            Score = score;
            Step = [.. Enumerable.Range(0, score.Length).Select(k => Vectors.Dot(covariance[k], score))];
        }

        public double[] Coefficients { get; }

        public double Logarithm { get; }

        public double[] Score { get; }

        public double[] Step { get; }

        /// <summary>There is none for a predictor that the others explain among those at risk.</summary>
        public Effect EffectOf(int predictor, double estimate) =>
            covariance[predictor][predictor] is > 0 and double variance
                ? new Effect(estimate, Math.Sqrt(variance), double.PositiveInfinity)
                : Effect.None;
    }

    /// <summary>Sums over some subjects, each weighted by its risk.</summary>
    private sealed class Moments(int count)
    {
        public double Total { get; private set; }

        public double[] Sums { get; } = new double[count];

        public double[] Products { get; } = new double[count * count];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ReadOnlySpan<double> predictors, double risk)
        {
            Total += risk;
            for (int k = 0, cell = 0; k < count; k++)
            {
                double weighted = risk * predictors[k];
                Sums[k] += weighted;
                for (int l = 0; l < count; l++, cell++)
                    Products[cell] += weighted * predictors[l];
            }
        }

        public void Clear()
        {
            Total = 0;
            Array.Clear(Sums);
            Array.Clear(Products);
        }
    }
}
