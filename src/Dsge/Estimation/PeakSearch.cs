using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Dsge.Estimation;

/// <summary>Minimises an objective from a given start and from random points around it.</summary>
internal sealed class PeakSearch(Objective objective, int maxIterations)
{
    private const int MostRounds = 8;
    private const double ClearGain = 1e-3;

    /// <returns>
    /// The best confirmed peak that is no worse than the end of the first search, or else the best point.
    /// With it comes any better point that is not a peak, such as one at the edge of determinacy.
    /// </returns>
    public (Peak Chosen, Peak? Better) Run(Point start, int restarts, int seed)
    {
        Xoshiro256StarStar random = new(seed, threadSafe: false);
        List<Peak> found = [Descend(start)];
        for (int restart = 0; restart < restarts; restart++)
        {
            if (Scatter(start, random) is { } other)
            {
                found.Add(Descend(other));
            }
        }

        // A later search must do clearly better, so that along a flat ridge the one from the author's values stands.
        Peak[] ranked = [.. found.OrderBy(peak => peak.Point.Value - (peak == found[0] ? ClearGain : 0))];
        Peak chosen = ranked.TakeWhile(peak => peak != found[0]).Append(found[0]).FirstOrDefault(peak => peak.Converged) ?? ranked[0];
        return (chosen, ranked[0].Point.Value < chosen.Point.Value - ClearGain ? ranked[0] : null);
    }

    /// <summary>
    /// Alternates two sets of coordinates. Without bounds, a search crosses orders of magnitude quickly but can stall
    /// where the map is flat; in the box, it reaches a bound exactly and can leave it again.
    /// </summary>
    private Peak Descend(Point point)
    {
        Objective unbounded = objective.Unbounded();
        int iterations = maxIterations;
        for (int round = 0; round < MostRounds && iterations > 0; round++)
        {
            double before = point.Value;
            double[] z = objective.ToFree(point.X);
            if (unbounded.Function(z) is var value && double.IsFinite(value))
            {
                Point free = new QuasiNewton(unbounded).Minimize(new Point(z, value), ref iterations);
                point = free.Value < point.Value ? free with { X = objective.FromFree(free.X) } : point;
            }

            point = new QuasiNewton(objective).Minimize(point, ref iterations);
            if (before - point.Value < 1e-6)
            {
                break;
            }
        }

        return new Peak(objective, SettleOnBounds(point), iterations == 0);
    }

    /// <summary>Draws ever closer to the start until the function exists.</summary>
    private Point? Scatter(Point start, Random random)
    {
        double[] centre = objective.ToFree(start.X);
        for (double spread = 0.7; spread > 0.01; spread *= 0.9)
        {
            double[] x = objective.FromFree([.. centre.Select(z => Normal.Sample(random, z, spread))]);
            if (objective.Function(x) is var value && double.IsFinite(value))
            {
                return new Point(x, value);
            }
        }

        return null;
    }

    /// <summary>The likelihood is flat in a standard deviation at zero, so a search only ever approaches that bound.</summary>
    private Point SettleOnBounds(Point point)
    {
        for (int i = 0; i < point.X.Length; i++)
        {
            Axis axis = objective.Axes[i];
            double[] x = [.. point.X];
            x[i] = x[i] - axis.Lower < axis.Upper - x[i] ? axis.Lower : axis.Upper;
            if (Math.Abs(x[i] - point.X[i]) <= 1e-2 * axis.Typical && objective.Function(x) is var value && value <= point.Value + 1e-9)
            {
                point = new Point(x, value);
            }
        }

        return point;
    }
}
