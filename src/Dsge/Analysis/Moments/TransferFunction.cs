using System.Numerics;
using Dsge.Modeling;
using Dsge.Numerics;

namespace Dsge.Analysis;

/// <summary>
/// The responses r(z) = (1 − z)ᵈ(D + zC(I − zA)⁻¹B) of some series to independent disturbances, as functions of the lag operator z.
/// A series has d differences, and its filter is left out.
/// </summary>
internal sealed class TransferFunction
{
    /// <summary>Points on the circle around a unit root. Other poles are twice as far away, so their error is 2 to the minus this.</summary>
    private const int ContourPoints = 64;

    private readonly Workspace _workspace = new();
    private readonly Series[] _series;
    private readonly Elimination _elimination;
    private readonly Matrix _transition, _loadings, _system, _real, _imaginary;

    public TransferFunction(Solution solution, Series[] series, bool measurementErrors)
    {
        (int n, int k) = (solution.States.Count, Disturbances = measurementErrors ? solution.Disturbances.Length : solution.Shocks.Count);
        (_series, _elimination) = (series, new Elimination(2 * n, _workspace));
        (_transition, _loadings, _system) = (_workspace.Pair(n, n, k), _workspace.Pair(series.Length, n, k), _workspace.Pair(2 * n, 2 * n, k));
        (_real, _imaginary) = (_workspace.Matrix(series.Length, k), _workspace.Matrix(series.Length, k));
        for (int i = 0; i < n; i++)
        {
            _transition.Row(i).FillPair(solution.Loadings(solution.StateVariables[i], withError: false), n, 1);
        }

        for (int i = 0; i < series.Length; i++)
        {
            _loadings.Row(i).FillPair(solution.Loadings(solution.Model.Layout.VariableNames.Find(series[i].Variable), measurementErrors), n, UnitOf(solution, series[i]));
        }
    }

    public int Disturbances { get; }

    /// <returns>By series, and then by disturbance. They are NaN at a pole.</returns>
    [MethodImpl(Hot)]
    public Complex[] At(Complex z)
    {
        int n = _transition.Rows;
        Matrix solved = _system.RightOf(2 * n), direct = _loadings.RightOf(n);
        _system.Clear();
        solved.RowRange(0, n).CopyFrom(_transition.RightOf(n));
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                _system[i, j] = _system[n + i, n + j] = (i == j ? 1 : 0) - (z.Real * _transition[i, j]);
                _system[n + i, j] = -(_system[i, n + j] = z.Imaginary * _transition[i, j]);
            }
        }

        bool regular = _elimination.TrySolve(_system);
        _real.SetProduct(_loadings.Left(n), solved.RowRange(0, n));
        _imaginary.SetProduct(_loadings.Left(n), solved.RowRange(n, n));
        var responses = new Complex[_series.Length * Disturbances];
        for (int i = 0; i < _series.Length; i++)
        {
            Complex factor = !regular ? Complex.NaN : _series[i].Differences == 0 ? 1 : Complex.Pow(1 - z, _series[i].Differences);
            for (int j = 0; j < Disturbances; j++)
            {
                responses[(i * Disturbances) + j] = factor * (direct[i, j] + (z * new Complex(_real[i, j], _imaginary[i, j])));
            }
        }

        GC.KeepAlive(_workspace);
        return responses;
    }

    /// <summary>
    /// The order of each series' pole at a point, from the coefficients of its Laurent series. That is zero for a series which no
    /// disturbance moves along the root, or in which the root cancels, as in the growth rate of a random walk.
    /// </summary>
    /// <param name="centre">The point.</param>
    /// <param name="radius">Of a circle that holds no other pole.</param>
    /// <param name="roots">How many roots lie there.</param>
    public int[] PoleOrders(Complex centre, double radius, int roots)
    {
        int highest = roots + Math.Max(0, -_series.Min(one => one.Differences)), count = _series.Length * Disturbances, n = _transition.Rows;
        var coefficients = new Complex[count, highest];
        double[] largest = new double[count], ofStates = new double[n];
        for (int point = 0; point < ContourPoints; point++)
        {
            double angle = 2 * Math.PI * (point + 0.5) / ContourPoints;
            foreach ((int at, Complex response) in At(centre + Complex.FromPolarCoordinates(radius, angle)).Index())
            {
                largest[at] = Math.Max(largest[at], response.Magnitude);
                for (int order = 1; order <= highest; order++)
                {
                    coefficients[at, order - 1] += response * Complex.FromPolarCoordinates(1.0 / ContourPoints, order * angle);
                }
            }

            for (int row = 0; row < 2 * n; row++)
            {
                ofStates[row % n] = Math.Max(ofStates[row % n], Math.Sqrt(_system.RightOf(2 * n).Row(row).SquaredNorm()));
            }
        }

        // Rounding is judged by the series' own responses and by the terms that cancel in it, so that no other series' units matter.
        double[] floors =
        [
            .. _series.Select((one, i) => (1e-12 * largest.Skip(i * Disturbances).Take(Disturbances).Sum())
                + (1e-13 * ofStates.Select((size, state) => size * Math.Abs(_loadings[i, state])).Sum() * Math.Pow(radius, centre == 1 ? one.Differences : 0))),
        ];
        double Noise(int i, int j) => floors[i] + (1e-8 * largest[(i * Disturbances) + j]);

        int[] orders =
        [
            .. _series.Select((_, i) => Enumerable.Range(1, highest).LastOrDefault(order =>
                Enumerable.Range(0, Disturbances).Any(j => !(coefficients[(i * Disturbances) + j, order - 1].Magnitude <= Noise(i, j))))),
        ];
        GC.KeepAlive(_workspace);
        return orders;
    }

    private static double UnitOf(Solution solution, Series series) => !series.IsLog ? series.Scale
        : solution.HasLog(series.Variable) ? series.Scale / solution.SteadyState[series.Variable]
        : throw new DsgeException(
            $"'{series.Variable}' of {solution.Model.Name} has no logarithm: its steady state is {TextTable.Brief(solution.SteadyState[series.Variable])}.");
}
