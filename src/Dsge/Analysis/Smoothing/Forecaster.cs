using Dsge.Estimation;
using Dsge.Modeling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Dsge.Analysis;

/// <summary>
/// The future is linear in ξ, the independent standard variables behind the final state's error and each period's shocks.
/// Conditions are equations Rξ = d. Adding the shortest vector that meets them, within the elements that may adjust, turns a free ξ
/// into a conditional one; if all may adjust, that is exactly the conditional distribution.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>A condition cannot be met if what may adjust moves it by less than this share of what all shocks do, given the conditions before it.</summary>
    private const double Unreachable = 1e-8;

    private readonly int _periods;
    private readonly Period _start;
    private readonly int[]? _controlled;
    private readonly (int Period, int Output, double Value)[] _conditions = [];

    public Forecaster(ModelDescription model, Period start, ForecastOptions options)
    {
        NameIndex outputs = new([.. model.Variables, .. model.Shocks], $"a variable or shock of {model.Name}");
        if (options.Conditions is { } paths)
        {
            if (paths.Start.Frequency != start.Frequency || paths.Start - start < 0)
            {
                throw new DsgeException(
                    $"The conditions start in {paths.Start}, but the forecast starts in {start}, after the data. What is known of earlier periods belongs in the data.");
            }

            _conditions =
            [
                .. from t in Enumerable.Range(0, paths.Length)
                   from name in paths.Names
                   where !double.IsNaN(paths[name][t])
                   select (paths.Start - start + t, outputs.Find(name), paths[name][t]),
            ];
        }

        int last = _conditions is [.., var final] ? final.Period : -1;
        (_start, _periods, _controlled) = (start, options.Periods ?? Math.Max(8, last + 1), options.ControlledShocks?.Select(model.Layout.ShockNames.Find).ToArray());
        Shape = last < _periods
            ? Shapes.OfSeries(outputs, start, _periods, $"the forecast of {model.Name}")
            : throw new DsgeException($"There is a condition in {start + last}, but the forecast ends in {start + (_periods - 1)}.");
    }

    public Shape<TimeSeries> Shape { get; }

    /// <summary>The normal distribution at one set of parameter values.</summary>
    public Bands<TimeSeries> Exact(LinearSystem system, double probability)
    {
        int count = Dimension(system);
        Matrix<double>[] paths = Run(system, Matrix<double>.Build.Dense(count, 1 + count, (i, j) => i + 1 == j ? 1 : 0));
        double[] means = Flatten(paths, (period, i) => period[i, 0]), deviations = Flatten(paths, (period, i) => Math.Sqrt(period.Row(i).Skip(1).Sum(x => x * x)));
        return new(Shape, means, deviations, share => means.Plus(deviations, Normal.InvCDF(0, 1, share)), probability);
    }

    public double[] Draw(LinearSystem system, RandomStream random) =>
        Flatten(Run(system, Matrix<double>.Build.Dense(Dimension(system), 1, random.Normals(Dimension(system)))), (period, i) => period[i, 0]);

    private static double[] Flatten(Matrix<double>[] paths, Func<Matrix<double>, int, double> number) =>
        [.. Enumerable.Range(0, paths[0].RowCount).SelectMany(i => paths.Select(period => number(period, i)))];

    private int Dimension(LinearSystem system) => system.FinalFactor.ColumnCount + (_periods * system.ShockFactor.RowCount);

    /// <summary>The first column of ξ gives a path in levels, and the others give deviations from it.</summary>
    private Matrix<double>[] Run(LinearSystem system, Matrix<double> xi)
    {
        Matrix<double>[] paths = [.. Follow(system, xi)];
        if (_conditions.Length == 0)
        {
            return paths;
        }

        Matrix<double> gaps = Matrix<double>.Build.Dense(
            _conditions.Length, xi.ColumnCount, (c, j) => (j == 0 ? _conditions[c].Value : 0) - paths[_conditions[c].Period][_conditions[c].Output, j]);
        return [.. Follow(system, xi + Adjustment(system, gaps))];
    }

    private IEnumerable<Matrix<double>> Follow(LinearSystem system, Matrix<double> xi, bool inLevels = true)
    {
        (int first, int k) = (system.FinalFactor.ColumnCount, system.ShockFactor.RowCount);
        Matrix<double> Part(int from, int count) => Matrix<double>.Build.Dense(count, xi.ColumnCount, (i, j) => xi.At(from + i, j));

        Matrix<double> states = Matrix<double>.Build.Dense(system.FinalMean.RowCount, xi.ColumnCount, (i, j) => inLevels && j == 0 ? system.FinalMean[i, 0] : 0);
        states = first == 0 ? states : states + (system.FinalFactor * Part(0, first));
        IEnumerable<Matrix<double>> shocks = Enumerable.Range(0, _periods).Select(t => system.ShockFactor * Part(first + (t * k), k));
        foreach ((int t, Matrix<double> period) in system.Follow(states, shocks).Index())
        {
            for (int i = 0; inLevels && i < system.Variables; i++)
            {
                period[i, 0] += system.Level(i, t);
            }

            yield return period;
        }
    }

    /// <summary>The shortest solution, by Gram and Schmidt's method in the conditions' order, which finds the first one that cannot be met.</summary>
    private Matrix<double> Adjustment(LinearSystem system, Matrix<double> gaps)
    {
        (int first, int k, int count) = (system.FinalFactor.ColumnCount, system.ShockFactor.RowCount, Dimension(system));
        Matrix<double>[] effects = [.. Follow(system, Matrix<double>.Build.DenseIdentity(count), inLevels: false).Take(_conditions[^1].Period + 1)];
        bool MayAdjust(int i) =>
            _controlled is null || (i >= first && _controlled.Contains((i - first) % k) && Array.Exists(_conditions, c => c.Period == (i - first) / k));

        Vector<double> mask = Vector<double>.Build.Dense(count, i => MayAdjust(i) ? 1 : 0);
        List<(Vector<double> Direction, Vector<double> Lengths)> steps = [];
        foreach ((int c, (int period, int output, _)) in _conditions.Index())
        {
            (Vector<double> row, Vector<double> gap) = (effects[period].Row(output).PointwiseMultiply(mask), gaps.Row(c));
            foreach ((Vector<double> direction, Vector<double> lengths) in steps.Concat(steps))
            {
                double overlap = row * direction;
                (row, gap) = (row - (overlap * direction), gap - (overlap * lengths));
            }

            double length = row.L2Norm();
            steps.Add(length > (Unreachable * effects[period].Row(output).L2Norm()) + (1e-14 * effects[period].FrobeniusNorm())
                ? (row / length, gap / length)
                : throw new DsgeException($"The condition on {Shape.Names[output]} in {_start + period} cannot be met: "
                    + $"no {(_controlled is null ? "" : "controlled ")}shock is left to move it, given the conditions before it. "
                    + "Drop a condition, or let more shocks adjust."));
        }

        return Matrix<double>.Build.DenseOfColumnVectors(steps.Select(step => step.Direction))
            * Matrix<double>.Build.DenseOfRowVectors(steps.Select(step => step.Lengths));
    }
}
