using Dsge.Data;
using Dsge.Modeling;
using MathNet.Numerics.LinearAlgebra;

namespace Dsge.Analysis;

/// <summary>A power of a covariance, or of a mean if there is no second series.</summary>
internal sealed record Factor(Series First, Series? Second, int Lag, double Power);

/// <summary>Some statistics, with the distinct series behind them.</summary>
internal sealed class MomentSet
{
    private readonly (int First, int Second, int Lag, double Power)[][] _factors;
    private readonly int _longestLag;

    public MomentSet(IEnumerable<Moment> moments)
    {
        ArgumentNullException.ThrowIfNull(moments);
        List<Moment> all = [.. moments];
        List<Series> series = [.. all.SelectMany(moment => moment.Factors).SelectMany(f => new[] { f.First, f.Second }).OfType<Series>().Distinct()];
        Names = new NameIndex(all.Select(moment => moment.Name), "a matched moment");
        Series = [.. series.Select(one => one.Under(null))];
        int Position(Series? one) => one is null ? -1 : series.IndexOf(one);

        _factors = [.. all.Select(moment => Array.ConvertAll(moment.Factors, f => (Position(f.First), Position(f.Second), f.Lag, f.Power)))];
        _longestLag = all.SelectMany(moment => moment.Factors).Select(f => Math.Abs(f.Lag)).DefaultIfEmpty().Max();
    }

    public NameIndex Names { get; }

    public Series[] Series { get; }

    public Vector<double> Of(Solution solution) => Of(new SpectralCovariances(solution, Series, _longestLag, measurementErrors: true));

    public Vector<double> Of(ICovariances covariances) => Vector<double>.Build.Dense(_factors.Length, i => _factors[i].Aggregate(
        1.0, (product, f) => product * Math.Pow(f.Second < 0 ? covariances.Mean(f.First) : covariances.Covariance(f.First, f.Second, f.Lag), f.Power)));

    /// <summary>For each statistic, each period's part in its sampling error, by the delta method. A period without data has none.</summary>
    public double[][] Influences(SampleCovariances sample) => Array.ConvertAll(_factors, factors =>
    {
        double[][] terms = Array.ConvertAll(factors, f => f.Second < 0 ? sample.Values(f.First) : sample.Products(f.First, f.Second, f.Lag));
        double[] means = Array.ConvertAll(terms, Transformations.Mean), influence = new double[sample.Periods];
        for (int k = 0; k < factors.Length; k++)
        {
            double slope = factors[k].Power / terms[k].Count(double.IsFinite);
            for (int other = 0; other < factors.Length; other++)
            {
                slope *= Math.Pow(means[other], factors[other].Power - (other == k ? 1 : 0));
            }

            for (int t = 0; t < influence.Length; t++)
            {
                influence[t] += double.IsNaN(terms[k][t]) ? 0 : slope * (terms[k][t] - means[k]);
            }
        }

        return influence;
    });
}
