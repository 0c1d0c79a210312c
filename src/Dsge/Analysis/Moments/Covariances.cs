using Dsge.Data;

namespace Dsge.Analysis;

/// <summary>The means and autocovariances of some series, by position. What does not exist is NaN.</summary>
internal interface ICovariances
{
    double Mean(int series);

    /// <summary>Of the first series with the second one <paramref name="lag"/> periods earlier.</summary>
    double Covariance(int first, int second, int lag);
}

/// <summary>Each series deviates from the mean of its own values, and a covariance averages over the periods in which both are there.</summary>
internal sealed class SampleCovariances(TimeSeries data, Series[] series) : ICovariances
{
    private readonly double[][] _values = Array.ConvertAll(series, one => Transformations.Apply(data, one));

    public int Periods => data.Length;

    private double[][] Deviations => field ??= Array.ConvertAll(_values, Transformations.Demean);

    public double Mean(int series) => Transformations.Mean(_values[series]);

    public double Covariance(int first, int second, int lag) => Transformations.Mean(Products(first, second, lag));

    /// <summary>What <see cref="Mean"/> averages.</summary>
    public double[] Values(int series) => _values[series];

    /// <summary>What <see cref="Covariance"/> averages.</summary>
    public double[] Products(int first, int second, int lag) =>
        [.. Deviations[first].Select((value, t) => t - lag >= 0 && t - lag < Periods ? value * Deviations[second][t - lag] : double.NaN)];
}
