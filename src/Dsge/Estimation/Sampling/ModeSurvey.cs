using Dsge.Modeling;
using MathNet.Numerics.LinearAlgebra;

namespace Dsge.Estimation;

/// <summary>
/// The modes of the unconstrained posterior that the searches found, weighed by their normal approximations.
/// R-hat cannot see a mode that every chain misses, so they are also checked against the draws at the end.
/// </summary>
internal sealed class ModeSurvey
{
    /// <summary>The chains tune themselves to a mode from this share of the heaviest one's weight.</summary>
    private const double SmallestShare = 0.002;

    /// <summary>From this share, a mode that they then miss is worth a warning.</summary>
    private const double NotableShare = 0.05;

    /// <summary>Peaks within three standard deviations, as on a ridge or along an edge, are one mode.</summary>
    private const double SameMode = 9;

    /// <summary>Keeps a flat direction, as along an edge, to a few units of the unconstrained coordinates.</summary>
    private const double LeastPrecision = 0.25;

    /// <summary>The heaviest first. The density of each is its log weight.</summary>
    private List<Position> _modes = [];

    public List<(double[] Mode, Metric Metric)> Run(FreePosterior posterior, EstimationOptions options)
    {
        Axis[] free = Array.ConvertAll(posterior.Axes, _ => Axis.Free);
        Objective objective = Objective.Maximizing(posterior.Evaluate, free, options);
        List<double[]> starts = Starts.ForPosterior(posterior.Posterior, posterior.Axes, options).ConvertAll(theta => Axis.ToFree(posterior.Axes, theta));
        List<(Position Mode, Metric Metric)> found = [];
        foreach (Peak peak in PeakSearch.Run(() => Objective.Maximizing(posterior.Clone().Evaluate, free, options), starts, options).OrderBy(peak => peak.Point.Value))
        {
            double[] z = peak.Point.X, gradient = new double[z.Length];
            if (double.IsFinite(objective.Function(z, gradient)) && !found.Exists(known => known.Metric.SquaredDistance(z, known.Mode.Z) < SameMode))
            {
                Matrix<double> precision = objective.RoughHessian(z, gradient);
                Metric metric = Metric.Of(Spectrum.Apply(precision, value => 1 / Math.Max(value, LeastPrecision)));
                found.Add((new(z, metric.LogVolume - peak.Point.Value), metric));
            }
        }

        // The highest point stays in any case, since the weight of a search that stalled on an edge may be far too large.
        double[]? highest = found.FirstOrDefault().Mode.Z;
        found = [.. found.OrderByDescending(entry => entry.Mode.LogDensity)];
        _modes = found.ConvertAll(entry => entry.Mode);
        return found.Count > 0
            ? [.. found.Where(entry => entry.Mode.Z == highest || HasShare(entry.Mode, SmallestShare)).Select(entry => (entry.Mode.Z, entry.Metric))]
            : throw new DsgeException(posterior.Posterior.Status, $"The sampler cannot start. {posterior.Posterior.ExplainStatus()}");
    }

    public void Transfer(Archive archive) => _modes = archive.Transfer(_modes, mode => archive.Transfer(mode));

    /// <summary>A mode was missed if no draw came most of the way to it from the draws' mean.</summary>
    public IEnumerable<string> Warn(FreePosterior posterior, IReadOnlyList<double[]> draws)
    {
        (double[] mean, Metric metric) = Metric.Fit(draws);
        foreach (Position mode in _modes.Where(mode => HasShare(mode, NotableShare)))
        {
            double[] way = metric.Whiten(mode.Z, mean);
            if (way.Dot(way) > SameMode && draws.All(z => metric.Whiten(z, mean).Dot(way) < 0.8 * way.Dot(way)))
            {
                int i = Enumerable.Range(0, mean.Length).MaxBy(j => Math.Abs(mode.Z[j] - mean[j]) / Math.Sqrt(draws.Sum(z => Math.Pow(z[j] - mean[j], 2))));
                return
                [
                    $"The posterior has another mode, with {posterior.Posterior.Parameters[i]} near {TextTable.Brief(posterior.Axes[i].FromFree(mode.Z[i]).X)}, "
                    + $"which no chain visited. Use {nameof(SequentialMonteCarlo)}, which weighs the modes.",
                ];
            }
        }

        return [];
    }

    private bool HasShare(Position mode, double share) => mode.LogDensity > _modes[0].LogDensity + Math.Log(share);
}
