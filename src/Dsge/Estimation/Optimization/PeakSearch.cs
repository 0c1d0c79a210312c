namespace Dsge.Estimation;

/// <summary>Minimises an objective from several starts at once.</summary>
internal static class PeakSearch
{
    private const int MostRounds = 8;
    private const double ClearGain = 1e-3;

    /// <param name="create">Makes the objective, on memory of its own.</param>
    /// <param name="starts">Points at which it has a gradient.</param>
    /// <param name="options">For threads, iterations and progress.</param>
    /// <returns>Where each search ended.</returns>
    public static Peak[] Run(Func<Objective> create, List<double[]> starts, EstimationOptions options)
    {
        var peaks = new Peak[starts.Count];
        Lock reporting = new();
        int done = 0;
        options.Progress?.Report(new(EstimationStage.Searching, 0));
        new Workers<Objective>(create, options.Threads).For(starts.Count, (i, objective) =>
        {
            peaks[i] = Descend(objective, new Point(starts[i], objective.Function(starts[i])), options.MaxIterations);
            lock (reporting)
            {
                done++;
                options.Progress?.Report(new(EstimationStage.Searching, (double)done / starts.Count));
            }
        });
        return peaks;
    }

    /// <returns>
    /// The best confirmed peak that is no worse than the end of the first search, or else the best point.
    /// With it comes any better point that is not a peak, such as one at the edge of determinacy.
    /// </returns>
    public static (Peak Chosen, Peak? Better) Choose(Peak[] found)
    {
        // A later search must do clearly better, so that along a flat ridge the one from the author's values stands.
        Peak[] ranked = [.. found.OrderBy(peak => peak.Point.Value - (peak == found[0] ? ClearGain : 0))];
        Peak chosen = ranked.TakeWhile(peak => peak != found[0]).Append(found[0]).FirstOrDefault(peak => peak.Converged) ?? ranked[0];
        return (chosen, ranked[0].Point.Value < chosen.Point.Value - ClearGain ? ranked[0] : null);
    }

    /// <summary>
    /// Alternates two sets of coordinates. Without bounds, a search crosses orders of magnitude quickly but can stall
    /// where the map is flat; in the box, it reaches a bound exactly and can leave it again.
    /// </summary>
    private static Peak Descend(Objective objective, Point point, int iterations)
    {
        if (Array.TrueForAll(objective.Axes, axis => axis == Axis.Free))
        {
            return new Peak(objective, new QuasiNewton(objective).Minimize(point.X, ref iterations), iterations == 0);
        }

        Objective unbounded = objective.Unbounded();
        for (int round = 0; round < MostRounds && iterations > 0; round++)
        {
            double before = point.Value;
            Point free = new QuasiNewton(unbounded).Minimize(Axis.ToFree(objective.Axes, point.X), ref iterations);
            point = free.Value < point.Value ? free with { X = Axis.FromFree(objective.Axes, free.X) } : point;
            point = new QuasiNewton(objective).Minimize(point.X, ref iterations);
            if (before - point.Value < 1e-6)
            {
                break;
            }
        }

        return new Peak(objective, SettleOnBounds(objective, point), iterations == 0);
    }

    /// <summary>The likelihood is flat in a standard deviation at zero, so a search only ever approaches that bound.</summary>
    private static Point SettleOnBounds(Objective objective, Point point)
    {
        for (int i = 0; i < point.X.Length; i++)
        {
            Axis axis = objective.Axes[i];
            double[] x = [.. point.X];
            x[i] = x[i] - axis.Lower < axis.Upper - x[i] ? axis.Lower : axis.Upper;
            if (Math.Abs(x[i] - point.X[i]) <= 1e-2 * axis.Typical && objective.Function(x, new double[x.Length]) is var value && value <= point.Value + 1e-9)
            {
                point = new Point(x, value);
            }
        }

        return point;
    }
}
