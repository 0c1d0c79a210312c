using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>
/// Goes back through a <see cref="CompleteRun"/>. Started from the smoothed state, the constant-gain filter and the backward
/// recursion r ← J′r − H′v give every smoothed state and disturbance exactly, and with them the derivatives of the quadratic form.
/// Those of the determinant are left with the run's stretch, since runs share their stretches.
/// </summary>
internal sealed class RunBackward
{
    private readonly StateSpace _model;
    private readonly CompleteRun _run;
    private readonly SteadyGain _gain;
    private readonly BlockedGain _blocked;
    private readonly Frame _frame;
    private readonly StretchesBackward.Slopes _slopes;
    private readonly Elimination _elimination;
    private readonly Matrix _system, _first, _second, _third;

    // A row for each period. The inputs are the smoothed state before it, its smoothed disturbances, and a one.
    private readonly Matrix _data, _deviations, _innovations, _inputs, _scores;

    public RunBackward(StateSpace model, CompleteRun run, RunRoute route, StretchesBackward stretches, Frame frame, Workspace workspace)
    {
        (_model, _run, _gain, _blocked, _frame, _slopes) = (model, run, route.Gain, route.Blocked, frame, stretches.Of(run.Stretch));
        (int n, int p, int periods) = (model.States, model.Series, run.End - run.First);
        (_elimination, _system) = (new Elimination(n, workspace), workspace.Pair(n, n, n));
        (_first, _second, _third) = (workspace.Matrix(n, n), workspace.Matrix(n, n), workspace.Matrix(n, n));
        (_data, _deviations, _innovations) = (workspace.Matrix(periods, p), workspace.Matrix(periods, p), workspace.Matrix(periods, p));
        (_inputs, _scores) = (frame.Rows(periods, workspace), workspace.Matrix(periods + 1, n));
        for (int t = 0; t < periods; t++)
        {
            for (int j = 0; j < p; j++)
            {
                _data[t, j] = route.Sample[run.First + t][j];
            }
        }
    }

    /// <summary>Adds to <see cref="Frame.Local"/>, in the frame of the steady gain.</summary>
    /// <param name="slopes">N above r, as in <see cref="KalmanBackward"/>. They must be zero unless the run hands on its state.</param>
    /// <param name="weight">−1 to take a presample's share out again.</param>
    [MethodImpl(Hot)]
    public void Run(in Matrix slopes, double weight)
    {
        int n = _model.States;
        _scores.Row(_data.Rows).CopyFrom(slopes.Row(n));
        MoveSlopes(slopes, weight);
        _inputs.Left(n).Row(0).SetSum(_run.StartingMean, slopes.Row(n), _run.Excess);
        Smooth();

        Matrix inputs = _inputs, local = _frame.Local, scores = _scores.RowRange(1, _data.Rows);
        if (weight != 1)
        {
            inputs.SetScaled(weight, inputs);
        }

        _frame.OfStates(local).AddProduct(scores.T, inputs);
        _frame.OfSeries(local).AddProduct(_innovations.T, inputs);
    }

    /// <summary>With G = (I + SΔ)⁻¹ and M = Jᵀ G′, r becomes M′r − Gs and N becomes GS + M′NM.</summary>
    [MethodImpl(Hot)]
    private void MoveSlopes(in Matrix slopes, double weight)
    {
        int n = _model.States;
        Matrix information = slopes.RowRange(0, n), r = slopes.Row(n), inverse = _system.RightOf(n), earlier = _system.Left(n), excess = _run.Excess;
        earlier.SetIdentity();
        earlier.AddProduct(_run.Stretch.Information, excess);
        inverse.SetIdentity();
        _elimination.TrySolve(_system);
        earlier.SetProduct(inverse, _run.Stretch.Information);
        _first.SetProduct(excess, inverse);
        _slopes.OnInformation.AddScaled(weight, _first);
        _slopes.Count += weight;
        r.SetTranspose(_run.Correction);
        r.SetScaled(-1, r);
        if (_run.HandsOn)
        {
            Matrix m = _first, spread = _second;
            m.SetTranspose(_run.Carry);
            r.AddProduct(_scores.Row(_data.Rows), m);
            _third.SetProduct(information, m);
            earlier.AddProduct(m.T, _third);
            spread.SetProduct(m, excess);
            _third.SetProduct(information, spread);
            _slopes.OnPower.AddScaled(1, _third);
            _slopes.OnInformation.SetDifference(_slopes.OnInformation, spread.T, _third);
            _slopes.OnResidual.AddScaled(1, information);
        }

        information.CopyFrom(earlier);
    }

    [MethodImpl(Hot)]
    private void Smooth()
    {
        (int n, int p, int periods) = (_model.States, _model.Series, _data.Rows);
        Matrix states = _inputs.Left(n), disturbances = _inputs.RightOf(n), framed = _frame.Framed;
        _deviations.SetCombination(_data, -1, _model.Mean.Repeated(periods));
        states.RowRange(1, periods - 1).SetProduct(_deviations, _blocked.Gamma.RowRange(_blocked.Gamma.Rows - p, p));
        _first.SetTranspose(_gain.Power(0));
        Recurrence.Run(states, _first);
        _innovations.SetProduct(_deviations, _blocked.Theta);
        _innovations.AddProduct(states, _blocked.TransposedO);

        _scores.RowRange(0, periods).SetProduct(_innovations, _frame.OfSeries(framed));
        Recurrence.Run(_scores.Reversed(), _gain.Power(0));
        disturbances.SetProduct(_innovations, _frame.OfSeries(framed).RightOf(n));
        if (!_gain.RevealsAll)
        {
            disturbances.AddProduct(_scores.RowRange(1, periods), _frame.OfStates(framed).RightOf(n));
            states.AddProduct(_scores, _gain.Covariance);
        }

        for (int t = 0; t < periods; t++)
        {
            disturbances[t, _model.Disturbances] = 1;
        }
    }
}
