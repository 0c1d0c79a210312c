using System.Numerics;
using Dsge.Solving;
using MathNet.Numerics.Integration;

namespace Dsge.Analysis;

/// <summary>
/// A model's covariances as integrals of its spectrum, which serves raw, filtered and cumulated series alike. Gauss-Legendre
/// panels are halved until each is short beside its distance from every pole, so the error is near rounding however persistent the model.
/// A series has no moments if it has a pole on the unit circle that its filter does not cancel.
/// </summary>
internal sealed class SpectralCovariances : ICovariances
{
    /// <summary>Unit roots whose frequencies are closer than this are one repeated root, which rounding has split.</summary>
    private const double SameRoot = 1e-5;

    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    private readonly Solution _solution;
    private readonly Series[] _series;
    private readonly int _disturbances;
    private readonly double[] _frequencies;

    /// <summary>By series, and then by frequency and disturbance: the filtered response times the root of the node's weight.</summary>
    private readonly Complex[][] _responses;

    public SpectralCovariances(Solution solution, Series[] series, int lags, bool measurementErrors)
    {
        TransferFunction transfer = new(solution, series, measurementErrors);
        (_solution, _series, _disturbances, Exists) = (solution, series, transfer.Disturbances, Array.ConvertAll(series, _ => true));
        Complex[] roots = [.. solution.Roots.Take(solution.States.Count)];
        CycleFilter[] filters = [.. series.Select(one => one.Filter!).Distinct()];
        List<double> breaks = [0, Math.PI, .. filters.SelectMany(filter => filter.Jumps), .. RuleOutUnitRoots(transfer, roots)];

        // Roots near zero act as a moving average, whose spectrum oscillates.
        int degree = 1 + lags + roots.Count(root => root.Magnitude < 0.5) + (2 * filters.Select(filter => filter.Reach).DefaultIfEmpty().Max());
        Complex[] poles = [.. roots.Where(root => !IsUnit(root)).Concat(filters.SelectMany(filter => filter.Roots))];
        double[] ends = [.. breaks.Distinct().Order()];
        (double Frequency, double Weight)[] nodes = [.. ends.Zip(ends.Skip(1)).SelectMany(range => Nodes(range.First, range.Second, poles, degree))];
        _frequencies = Array.ConvertAll(nodes, node => node.Frequency);
        _responses = Array.ConvertAll(series, _ => new Complex[nodes.Length * _disturbances]);
        int[] filterOf = Array.ConvertAll(series, one => Array.IndexOf(filters, one.Filter));
        foreach ((int at, (double frequency, double weight)) in nodes.Index())
        {
            Complex[] responses = transfer.At(Complex.FromPolarCoordinates(1, -frequency));
            double[] gains = Array.ConvertAll(filters, filter => filter.Gain(frequency) * Math.Sqrt(weight / Math.PI));
            for (int i = 0; i < responses.Length; i++)
            {
                _responses[i / _disturbances][(at * _disturbances) + (i % _disturbances)] = gains[filterOf[i / _disturbances]] * responses[i];
            }
        }
    }

    public bool[] Exists { get; }

    public double Mean(int series)
    {
        Series one = _series[series];
        double level = _solution.SteadyState[one.Variable];
        return !Exists[series] ? double.NaN
            : one.Filter != CycleFilter.None || one.Differences > 0 ? 0
            : one.Differences < 0 ? double.NaN
            : one.Scale * (one.IsLog ? Math.Log(level) : level);
    }

    [MethodImpl(Hot)]
    public double Covariance(int first, int second, int lag)
    {
        (Complex[] a, Complex[] b) = (_responses[first], _responses[second]);
        double sum = 0;
        for (int node = 0, at = 0; node < _frequencies.Length; node++)
        {
            Complex cross = 0;
            for (int j = 0; j < _disturbances; j++, at++)
            {
                cross += a[at] * Complex.Conjugate(b[at]);
            }

            sum += lag == 0 ? cross.Real : (cross * Complex.FromPolarCoordinates(1, lag * _frequencies[node])).Real;
        }

        return Exists[first] && Exists[second] ? sum : double.NaN;
    }

    /// <summary>The part of a series' variance that one disturbance causes.</summary>
    public double Variance(int series, int disturbance) =>
        Enumerable.Range(0, _frequencies.Length).Sum(node => Math.Pow(_responses[series][(node * _disturbances) + disturbance].Magnitude, 2));

    private static bool IsUnit(Complex root) => root.Magnitude >= KleinSolver.UnitRadius;

    private static IEnumerable<(double, double)> Nodes(double from, double to, Complex[] poles, int degree)
    {
        double middle = (from + to) / 2, width = to - from;
        bool tooLong = width * degree > 14 || poles.Any(pole =>
            double.Hypot(Math.Max(0, Math.Abs(Math.Abs(pole.Phase) - middle) - (width / 2)), Math.Log(pole.Magnitude)) < 0.6 * width);
        return tooLong
            ? Nodes(from, middle, poles, degree).Concat(Nodes(middle, to, poles, degree))
            : Rule.Abscissas.Zip(Rule.Weights, (x, weight) => (from + (width * x), width * weight));
    }

    /// <returns>The frequencies of the unit roots, which no node may hit.</returns>
    private List<double> RuleOutUnitRoots(TransferFunction transfer, Complex[] roots)
    {
        List<double> frequencies = Array.Exists(_series, one => one.Differences < 0) ? [0] : [];
        foreach (double phase in roots.Where(IsUnit).Select(root => Math.Abs(root.Phase)))
        {
            if (!frequencies.Exists(known => Math.Abs(known - phase) < SameRoot))
            {
                frequencies.Add(phase < SameRoot ? 0 : phase > Math.PI - SameRoot ? Math.PI : phase);
            }
        }

        foreach (double frequency in _series.Length == 0 ? [] : frequencies)
        {
            // The poles are the reciprocals of the roots, and a running sum adds one at 1.
            Complex centre = Complex.FromPolarCoordinates(1, frequency);
            ILookup<bool, double> distances = roots.Where(root => root != 0).Append(1)
                .ToLookup(root => IsUnit(root) && (root - centre).Magnitude < 2 * SameRoot, root => ((1 / Complex.Conjugate(root)) - centre).Magnitude);
            double radius = Math.Max(distances[false].Append(0.5).Min() / 2, 2 * distances[true].DefaultIfEmpty().Max());
            foreach ((int i, int order) in transfer.PoleOrders(centre, radius, distances[true].Count()).Index())
            {
                Exists[i] &= order <= _series[i].Filter!.Zeros(frequency);
            }
        }

        return frequencies;
    }
}
