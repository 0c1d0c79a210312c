using Dsge.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace Dsge.Analysis;

/// <summary>What the smoother makes of data that are all zero, when the states start in one direction. Paths run series after series.</summary>
/// <param name="Innovations">Whitened, period after period.</param>
/// <param name="Predicted">The outputs given the earlier periods.</param>
/// <param name="Filtered">Given their own period too.</param>
/// <param name="Smoothed">Given all.</param>
/// <param name="First">The smoothed states before the first period.</param>
/// <param name="Last">The states after the last one.</param>
internal sealed record StartResponse(double[] Innovations, double[] Predicted, double[] Filtered, double[] Smoothed, double[] First, double[] Last);

/// <summary>
/// Turns the ordinary smoother into the exact diffuse one. All its results are linear in the δ of <see cref="DiffuseStart"/>, the innovations
/// v + Xδ among them. So δ is estimated by least squares, and its errors, of covariance (X′X)⁻¹, add to the others.
/// </summary>
/// <param name="start">The directions.</param>
/// <param name="responses">To each direction that the sample reveals.</param>
/// <param name="sample">The data.</param>
internal sealed class StartEstimate(DiffuseStart start, StartResponse[] responses, Sample sample)
{
    /// <summary>Adds the effect of δ's estimate from the whole sample.</summary>
    public void AddMean(double[] target, double[] innovations, Func<StartResponse, double[]> part)
    {
        double[] delta = Estimate(innovations, sample.Periods);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += Effect(delta, part, i);
        }
    }

    /// <summary>The same for paths in which period t is given the first t + <paramref name="lead"/> periods.</summary>
    public void AddRunningMean(double[] paths, double[] innovations, Func<StartResponse, double[]> part, int lead)
    {
        for (int t = 0; t < sample.Periods; t++)
        {
            double[] delta = Estimate(innovations, t + lead);
            for (int i = t; i < paths.Length; i += sample.Periods)
            {
                paths[i] += Effect(delta, part, i);
            }
        }
    }

    public void Widen(double[] filtered, double[] smoothed)
    {
        double[][] final = Errors(sample.Periods);
        for (int t = 0; t < sample.Periods; t++)
        {
            double[][] errors = Errors(t + 1);
            for (int i = t; i < filtered.Length; i += sample.Periods)
            {
                filtered[i] = errors.Aggregate(filtered[i], (sum, delta) => double.Hypot(sum, Effect(delta, response => response.Filtered, i)));
                smoothed[i] = final.Aggregate(smoothed[i], (sum, delta) => double.Hypot(sum, Effect(delta, response => response.Smoothed, i)));
            }
        }
    }

    /// <summary>The covariance that δ's errors add to two states after the last period.</summary>
    public Func<int, int, double> FinalCovariance()
    {
        double[][] errors = Errors(sample.Periods);
        return (i, j) => errors.Sum(delta => Effect(delta, response => response.Last, i) * Effect(delta, response => response.Last, j));
    }

    private double Effect(double[] delta, Func<StartResponse, double[]> part, int index)
    {
        double sum = 0;
        for (int k = 0; k < delta.Length; k++)
        {
            sum += delta[k] * part(responses[k])[index];
        }

        return sum;
    }

    /// <summary>Independent errors of δ, of one standard deviation each.</summary>
    private double[][] Errors(int periods) => Design(periods)?.QR().R.Inverse().ToColumnArrays() ?? [];

    private double[] Estimate(double[] innovations, int periods) =>
        Design(periods) is { } x ? [.. x.QR().Solve(Vector<double>.Build.Dense(x.RowCount, i => -innovations[i]))] : [];

    /// <returns><see langword="null"/> when the first periods reveal no direction.</returns>
    private Matrix<double>? Design(int periods) =>
        start.RevealedBy(periods) is > 0 and int rank ? Matrix<double>.Build.Dense(periods * sample.Series, rank, (i, k) => responses[k].Innovations[i]) : null;
}
