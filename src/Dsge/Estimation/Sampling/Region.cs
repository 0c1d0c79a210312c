namespace Dsge.Estimation;

/// <summary>One chain's warm-up around one mode, and the centre, metric and step size that it learns there.</summary>
internal sealed class Region(List<Transition> history, double[] centre, Metric metric, double logStep)
{
    /// <summary>The degrees of freedom of the Student t that stands for the region.</summary>
    private const double Freedom = 8;

    /// <summary>The shares of the warm-up after which the metric is estimated, each time from the last two thirds of the draws so far.</summary>
    private static readonly double[] Milestones = [0.15, 0.3, 0.5, 0.8];

    /// <summary>The start, and then every iteration.</summary>
    public List<Transition> History => history;

    public int Iterations => history.Count - 1;

    public double[] Centre { get; private set; } = centre;

    public Metric Metric { get; private set; } = metric;

    public double LogStep { get; private set; } = logStep;

    /// <summary>Starts wider than the normal approximation at the mode, so that R-hat can tell whether the chains forget their starts.</summary>
    public static Region Around(double[] mode, Metric metric, double step, FreePosterior posterior, RandomStream random)
    {
        double[] gradient = new double[mode.Length];
        double top = posterior.Evaluate(mode);
        for (double spread = 1.5; ; spread = spread > 1e-3 ? 0.9 * spread : 0)
        {
            double[] z = metric.Move(mode, spread, random.Normals(mode.Length));
            if (posterior.Evaluate(z, gradient) is var value && (value > top - 10 - (2 * mode.Length) || spread == 0))
            {
                return new([new(new(z, value), gradient, 1, Mishaps.None)], mode, metric, Math.Log(step));
            }
        }
    }

    public static Region Transfer(Archive archive, Region? region) => new(
        Transition.Transfer(archive, region?.History ?? []), archive.Transfer(region?.Centre),
        new(archive.Transfer(region?.Metric.ByColumn)), archive.Transfer(region?.LogStep));

    /// <summary>The log density of the region's t, but for a constant that all regions share.</summary>
    public double Claim(double[] z) => -Metric.LogVolume - ((Freedom + z.Length) / 2 * Math.Log(Freedom + Metric.SquaredDistance(z, Centre)));

    /// <summary>The step size follows Robbins and Monro's recursion, whose gain starts afresh with each metric.</summary>
    /// <param name="step">The latest iteration.</param>
    /// <param name="warmUp">How many there will be.</param>
    /// <param name="targetAcceptance">For the step size.</param>
    /// <param name="trust">The number of draws that the metric in use is worth against new ones.</param>
    public void Learn(Transition step, int warmUp, double targetAcceptance, double trust)
    {
        history.Add(step);
        int[] ends = [.. Milestones.Select(share => (int)(share * warmUp)).Where(end => end >= 10)];
        int age = Iterations - ends.LastOrDefault(end => end < Iterations);
        LogStep += 3 * (step.Acceptance - targetAcceptance) / Math.Pow(age + 3, 0.8);
        if (ends.Contains(Iterations))
        {
            List<Transition> recent = history[(history.Count / 3)..];
            List<double[]> draws = recent.ConvertAll(draw => draw.Position.Z), gradients = step.Gradient.Length > 0 ? recent.ConvertAll(draw => draw.Gradient) : [];
            bool nearEdge = recent.Count(draw => draw.Mishaps.HasFlag(Mishaps.Edge)) > recent.Count / 10;
            (Centre, Metric) = (Vectors.Mean(draws), Metric.Learn(draws, gradients, trust, widest: nearEdge ? 1.5 : 10));
        }
    }
}
