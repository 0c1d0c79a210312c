using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Dsge.Estimation;

/// <summary>
/// The modified harmonic mean: for a density f that is zero wherever the posterior is, the mean of f over the posterior's kernel is
/// one over the marginal likelihood. Here f is a normal fit to the most visited mode, in unconstrained coordinates. It is cut to
/// where that ratio is moderate, which bounds the terms and leaves out regions without a solution; the mass that remains is simulated.
/// Each half of the draws uses the fit to the other half, because its own would bias the result by about d²/2N.
/// </summary>
internal static class HarmonicMean
{
    /// <summary>The share of the fitted draws whose ratio counts as moderate.</summary>
    private const double Coverage = 0.95;

    /// <summary>Draws from f come in batches, until the mass that remains is known to this relative error.</summary>
    private const double LargestError = 0.025;
    private const int Batch = 500;
    private const int MostBatches = 40;

    public static double Estimate(List<Transition> draws, Workers<FreePosterior> workers, int seed)
    {
        List<Transition>[] halves = [draws[..(draws.Count / 2)], draws[(draws.Count / 2)..]];
        double[] logSums = new double[2];
        workers.For(2, (i, posterior) => logSums[i] = LogSum(halves[i], halves[1 - i], posterior, new RandomStream(seed).At(RandomStream.Purpose.HarmonicMean, i)));
        double estimate = Math.Log(draws.Count) - Vectors.LogSum(logSums[0], logSums[1]);
        return double.IsFinite(estimate) ? estimate : double.NaN;
    }

    private static double LogSum(List<Transition> draws, List<Transition> others, FreePosterior posterior, RandomStream random)
    {
        List<Transition> fitted = [.. others.GroupBy(draw => draw.Region).MaxBy(region => region.Count())!];
        (double[] mean, Metric metric) = Metric.Fit(fitted.ConvertAll(draw => draw.Position.Z));
        double LogRatio(Transition draw) => (-metric.SquaredDistance(draw.Position.Z, mean) / 2) - draw.Position.LogDensity;

        double limit = fitted.Select(LogRatio).Quantile(Coverage), tried = 0, kept = 0;
        while (tried == 0 || (tried < Batch * MostBatches && tried - kept > LargestError * LargestError * tried * kept))
        {
            for (int i = 0; i < Batch; i++, tried++)
            {
                double[] w = random.Normals(mean.Length);
                kept += (-w.Dot(w) / 2) - posterior.Evaluate(metric.Move(mean, 1, w)) <= limit ? 1 : 0;
            }
        }

        double sum = draws.Select(LogRatio).Where(ratio => ratio <= limit).Aggregate(double.NegativeInfinity, Vectors.LogSum);
        return sum - (mean.Length * Constants.LogSqrt2Pi) - metric.LogVolume - Math.Log(kept / tried);
    }
}
