using Dsge.Estimation;
using Dsge.Filtering;
using Dsge.Modeling;
using Dsge.Numerics;

namespace Dsge.Analysis;

/// <summary>
/// The Kalman smoother, on memory of its own. Every variable, shock and measurement error of a period is linear in w = [x(-1); u],
/// which has the mean [x̂; 0] and the covariance V = diag(P, I) given the past. With Z = [A B; C D] and r as in
/// <see cref="KalmanBackward"/>, the data add VZ′[r; W′(v − Effects·r)] to that mean. Filtered values are the same with r = 0.
/// </summary>
internal sealed partial class Smoother
{
    /// <summary>A variance that the data have cut to this share of its forecast variance is the rounding of zero.</summary>
    private const double Rounding = 1e-12;

    private readonly Workspace _workspace = new();
    private readonly Evaluator _evaluator;
    private readonly StateSpace _model;
    private readonly Sample _sample;
    private readonly FilterTape _tape;
    private readonly int _variables;
    private readonly double[] _values;

    /// <summary>Z, and the outputs' coefficients with a row for each element of w.</summary>
    private readonly Matrix _loadings, _outputs;

    // A row for each period.
    private readonly Matrix _data, _predicted, _innovations, _states, _disturbances, _results;
    private readonly Matrix _score, _row, _seen, _revision, _square, _factor, _scale;

    /// <summary>Only for a diffuse start.</summary>
    private StartEstimate? _unknownStart;

    /// <param name="model">It is copied.</param>
    /// <param name="data">The observed series.</param>
    /// <param name="options">How they are read.</param>
    /// <param name="varied">The parameters whose values <see cref="Load"/> is given.</param>
    public Smoother(DsgeModel model, TimeSeries data, LikelihoodOptions? options, IEnumerable<string> varied)
    {
        ArgumentNullException.ThrowIfNull(data);
        (Description, _variables) = (model.Description, model.Description.Variables.Count);
        _sample = new Sample(Description, data, options ?? new()) { StartsBefore = true };
        _evaluator = new Evaluator(model.Code, model.CopyValues(), [.. varied.Select(Description.Layout.ParameterNames.Find)], _sample, withGradient: false);
        (_model, _tape) = (_evaluator.Filter.Model, _evaluator.Filter.General.KeepTape(_sample.Periods, _workspace));
        (int n, int p, int k, int periods) = (_model.States, _model.Series, _model.Disturbances, _sample.Periods);
        Matrix New(int rows, int columns) => _workspace.Matrix(rows, columns);

        (_loadings, _outputs, _results) = (New(n + p, n + k), New(n + k, _variables + k), New(periods, _variables + k));
        (_data, _predicted, _innovations, _states, _disturbances) = (New(periods, p), New(periods + 1, n), New(periods, p), New(periods, n), New(periods, k));
        (_score, _row, _seen, _revision, _square, _factor) = (New(1, n), _workspace.Pair(1, n, p), New(1, p), New(1, n + k), New(n + 1, n), New(n, n));
        (_values, _scale) = (new double[periods * (_variables + k)], New(n, n));
    }

    /// <summary>The data that a period's estimate may use.</summary>
    internal enum Given
    {
        Past,
        Present,
        All,
    }

    public ModelDescription Description { get; }

    public Sample Sample => _sample;

    /// <summary>The shocks, and then the variables that have measurement errors.</summary>
    public string[] Disturbances => _evaluator.Noise.Names;

    /// <summary>After <see cref="Means"/> given all the data, the states before the first period.</summary>
    public double[] Start
    {
        get
        {
            double[] states = Flat(_states.Row(0));
            _unknownStart?.AddMean(states, Flat(_innovations), response => response.First);
            return states;
        }
    }

    /// <summary>Solves the model and runs the filter.</summary>
    public Smoother Load(ReadOnlySpan<double> theta)
    {
        if (_evaluator.Record(theta) != SolutionStatus.Ok)
        {
            throw new DsgeException(_evaluator.Status, _evaluator.Explain());
        }

        (int n, int p, int k) = (_model.States, _model.Series, _model.Disturbances);
        _loadings.Corner(n, n).SetTranspose(_model.Dynamics);
        _loadings.Block(n, 0, p, n).SetTranspose(_model.Dynamics.RightOf(n));
        _loadings.Block(0, n, n, k).SetTranspose(_model.Impact);
        _loadings.Block(n, n, p, k).SetTranspose(_model.Impact.RightOf(n));
        Matrix upper = _evaluator.Noise.Upper, rule = _evaluator.Measurement.Rule, onShocks = rule.RightOf(n);
        _outputs.Corner(n, _variables).SetTranspose(rule);
        for (int d = 0; d < k; d++)
        {
            for (int i = 0; i < _outputs.Columns; i++)
            {
                _outputs[n + d, i] = i < _variables ? onShocks.Row(i).Dot(upper.Row(d)) : upper[d, i - _variables];
            }
        }

        _unknownStart = _model.Diffuse is { } start ? EstimateStart(start) : null;
        return this;
    }

    /// <summary>The expected variables, in levels, and then the shocks and errors: series after series.</summary>
    public double[] Means(Given given)
    {
        ReadData();
        double[] paths = Paths(given, 1);
        if (given == Given.All)
        {
            _unknownStart?.AddMean(paths, Flat(_innovations), response => response.Smoothed);
        }
        else
        {
            _unknownStart?.AddRunningMean(paths, Flat(_innovations), response => given == Given.Past ? response.Predicted : response.Filtered, given == Given.Past ? 0 : 1);
        }

        return paths;
    }

    /// <summary>A draw given all the data, after Durbin and Koopman: a draw from the model, plus the smoothed effect of its distance from the data.</summary>
    /// <returns>What <see cref="Means"/> would, in an array that the next call overwrites.</returns>
    [MethodImpl(Hot)]
    public double[] Draw(RandomStream random, out double[] start)
    {
        int n = _model.States, rank = Factor(_model.Stationary);
        ReadData();
        _states.Row(0).SetProduct(random.FillNormal(_score.Left(rank)), _factor);
        random.FillNormal(_disturbances);
        for (int t = 0; t < _data.Rows; t++)
        {
            _row.SetProduct(_states.Row(t), _model.Dynamics);
            _row.AddProduct(_disturbances.Row(t), _model.Impact);
            _data.Row(t).AddScaled(-1, _row.RightOf(n));
            _states.RowRange(t + 1, t + 1 < _data.Rows ? 1 : 0).CopyFrom(_row);
        }

        _results.SetProduct(_states, _outputs);
        _results.AddProduct(_disturbances, _outputs.RowRange(n, _disturbances.Columns));
        double[] drawn = Flat(_states.Row(0));
        Condition(smoothed: true);
        start = drawn.Plus(Start);
        double[] paths = Outputs(1);
        _unknownStart?.AddMean(paths, Flat(_innovations), response => response.Smoothed);
        return paths;
    }

    /// <summary>The standard errors of <see cref="Means"/>. In the frame of <see cref="KalmanBackward"/>, V loses VΦ′diag(N, I)ΦV.</summary>
    public (double[] Filtered, double[] Smoothed) StandardErrors()
    {
        (int n, int p, int count, int periods) = (_model.States, _model.Series, _outputs.Columns, _data.Rows);
        Workspace workspace = new();
        Matrix framed = workspace.Matrix(n + p, _loadings.Columns), spread = workspace.Matrix(_outputs.Rows, count), effects = workspace.Matrix(n + p, count);
        Matrix weighted = workspace.Matrix(n, count), sums = workspace.Matrix(3, count), information = workspace.Matrix(n, n), carried = workspace.Matrix(n, n);
        (double[] filtered, double[] smoothed) = (new double[count * periods], new double[count * periods]);
        spread.CopyFrom(_outputs);
        for (int t = periods - 1; t >= 0; t--)
        {
            Matrix ofStates = framed.RowRange(0, n), ofSeries = framed.RowRange(n, p);
            ofSeries.SetProduct(_tape[t].W, _loadings.RowRange(n, p));
            ofStates.SetDifference(_loadings, _tape[t].Effects.T, ofSeries);
            spread.RowRange(0, n).SetProduct(_tape[t].Moments, _outputs);
            effects.SetProduct(framed, spread);
            weighted.SetProduct(information, effects);
            sums.Clear();
            sums.Row(0).AddColumnDots(_outputs, spread);
            sums.Row(1).AddColumnDots(effects.RowRange(n, p), effects.RowRange(n, p));
            sums.Row(2).AddColumnDots(weighted, effects);
            for (int i = 0; i < count; i++)
            {
                double Root(double variance) => variance > Rounding * sums[0, i] ? Math.Sqrt(variance) : 0;

                (filtered[(i * periods) + t], smoothed[(i * periods) + t]) = (Root(sums[0, i] - sums[1, i]), Root(sums[0, i] - sums[1, i] - sums[2, i]));
            }

            carried.SetProduct(information, ofStates);
            information.SetProduct(ofStates.T, carried);
            information.AddProduct(ofSeries.T, ofSeries);
        }

        if (_unknownStart is not null)
        {
            _unknownStart.Widen(filtered, smoothed);
            MarkUnknown(_model.Diffuse!, filtered, smoothed);
        }

        GC.KeepAlive(workspace);
        return (filtered, smoothed);
    }

    /// <summary>A copy of the solution, with the states' distribution after the last period.</summary>
    public LinearSystem System()
    {
        _evaluator.Filter.General.WriteMoments(_square);
        if (_unknownStart is not null)
        {
            ReadData();
            Condition(smoothed: false);
            (double[] mean, Func<int, int, double> covariance) = (Flat(_square.Row(_model.States)), _unknownStart.FinalCovariance());
            _unknownStart.AddMean(mean, Flat(_innovations), response => response.Last);
            for (int i = 0; i < mean.Length; i++)
            {
                _square[mean.Length, i] = mean[i];
                for (int j = 0; j < mean.Length; j++)
                {
                    _square[i, j] += covariance(i, j);
                }
            }
        }

        Matrix factor = _factor.RowRange(0, Factor(_square));
        LinearSystem system = new(Description, _evaluator.Measurement, _sample, _evaluator.Noise, _square.Row(_model.States), factor);
        GC.KeepAlive(_workspace);
        return system;
    }

    private static double[] Flat(Matrix matrix) => [.. Enumerable.Range(0, matrix.Rows * matrix.Columns).Select(i => matrix[i / matrix.Columns, i % matrix.Columns])];

    private int Factor(Matrix covariance)
    {
        _square.RowRange(0, _model.States).CopyFrom(covariance);
        _model.WriteScale(covariance, _scale);
        return Cholesky.FactorCovariance(_square.RowRange(0, _model.States), _scale, _factor);
    }

    private double[] Paths(Given given, double levels)
    {
        Condition(smoothed: given == Given.All);
        if (given == Given.Past)
        {
            _states.CopyFrom(_predicted);
            _disturbances.Clear();
        }

        _results.Clear();
        return [.. Outputs(levels)];
    }

    /// <summary>A missing value becomes zero, which W then ignores.</summary>
    [MethodImpl(Hot)]
    private void ReadData()
    {
        for (int t = 0; t < _data.Rows; t++)
        {
            for (int j = 0; j < _data.Columns; j++)
            {
                _data[t, j] = double.IsNaN(_sample[t][j]) ? 0 : _sample[t][j] - _model.Mean[0, j] - (_sample.Age(t) * _model.Trend[0, j]);
            }
        }
    }

    /// <summary>Fills each period's expected w.</summary>
    [MethodImpl(Hot)]
    private void Condition(bool smoothed)
    {
        (int n, int p) = (_model.States, _model.Series);
        Matrix surprise = _row.RightOf(n);
        for (int t = 0; t < _data.Rows; t++)
        {
            _row.SetProduct(_predicted.Row(t), _model.Dynamics);
            surprise.SetCombination(_data.Row(t), -1, surprise);
            for (int j = 0; j < p; j++)
            {
                _innovations[t, j] = surprise.Dot(_tape[t].W.Row(j));
            }

            _predicted.Row(t + 1).SetSum(_row, _innovations.Row(t), _tape[t].Effects);
        }

        _score.Clear();
        for (int t = _data.Rows - 1; t >= 0; t--)
        {
            for (int j = 0; j < p; j++)
            {
                surprise[0, j] = _innovations[t, j] - _score.Dot(_tape[t].Effects.Row(j));
            }

            _seen.SetProduct(surprise, _tape[t].W);
            _revision.SetProduct(_score, _loadings);
            _revision.AddProduct(_seen, _loadings.RowRange(n, p));
            _states.Row(t).SetSum(_predicted.Row(t), _revision.Left(n), _tape[t].Moments);
            _disturbances.Row(t).CopyFrom(_revision.Block(0, n, 1, _disturbances.Columns));
            _score.SetScaled(smoothed ? 1 : 0, _revision);
        }
    }

    /// <summary>Adds the outputs of each period's w to the results, with 1 for paths in levels and 0 for deviations.</summary>
    [MethodImpl(Hot)]
    private double[] Outputs(double levels)
    {
        _results.AddProduct(_states, _outputs);
        _results.AddProduct(_disturbances, _outputs.RowRange(_model.States, _disturbances.Columns));
        (Matrix results, double[] values) = (_results, _values);
        for (int i = 0, at = 0; i < results.Columns; i++)
        {
            (double level, double slope) = i < _variables ? (levels * _evaluator.Measurement.Levels[i], levels * _evaluator.Measurement.Slopes[i]) : (0, 0);
            for (int t = 0; t < results.Rows; t++)
            {
                values[at++] = results[t, i] + level + (_sample.Age(t) * slope);
            }
        }

        GC.KeepAlive(_workspace);
        return values;
    }
}
