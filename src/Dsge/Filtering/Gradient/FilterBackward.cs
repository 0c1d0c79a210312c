using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>Goes back through the sample by the route that the last likelihood took, and then through the stationary covariance.</summary>
internal sealed class FilterBackward
{
    private readonly StateSpace _model;
    private readonly SampleFilter _filter;
    private readonly Sample _sample;
    private readonly KalmanBackward _general;
    private readonly StretchesBackward? _stretches;
    private readonly RunBackward[] _runs = [];
    private readonly RunBackward? _presample;
    private readonly Matrix _slopes;
    private readonly Matrix _spread;
    private readonly Matrix _seen;
    private readonly Matrix _mixed;

    public FilterBackward(StateSpace model, SampleFilter filter, Sample sample, Workspace workspace)
    {
        int n = model.States;
        (_model, _filter, _sample, Frame) = (model, filter, sample, new Frame(model, workspace));
        _general = new KalmanBackward(model, filter.General, sample, Frame, workspace);
        (_slopes, StartSlopes, OnStart) = (workspace.Matrix(n + 1, n), workspace.Matrix(n + 1, n), workspace.Matrix(n, n));
        (_spread, _seen, _mixed) = (Frame.Rows(n + model.Series, workspace), Frame.Rows(n, workspace), Frame.Rows(n, workspace));
        if (filter.Route is { } route)
        {
            _stretches = new StretchesBackward(route.Stretches, 1 << route.Blocked.Level, n, workspace);
            _presample = route.Presample is null ? null : new RunBackward(model, route.Presample, route, _stretches, Frame, workspace);
            _runs = Array.ConvertAll(route.Runs, run => new RunBackward(model, run, route, _stretches, Frame, workspace));
        }
    }

    public Frame Frame { get; }

    /// <summary>The whole sample's N above its r, before the first period.</summary>
    public Matrix StartSlopes { get; }

    /// <summary>After <see cref="TrySweep"/>, twice the derivative with respect to P₀.</summary>
    public Matrix OnStart { get; }

    /// <summary>Fills <see cref="Frame.Total"/>.</summary>
    [MethodImpl(Hot)]
    public bool TryRun()
    {
        bool swept = TrySweep();
        if (!_sample.InitialVariance.HasValue)
        {
            AddStationaryCovariance();
        }

        return swept;
    }

    /// <summary>Does so as if P₀ were given.</summary>
    [MethodImpl(Hot)]
    public bool TrySweep()
    {
        RunRoute? route = _filter.UsedSteadyGain ? _filter.Route : null;
        Frame.Start();
        OnStart.Clear();
        _slopes.Clear();
        _stretches?.Clear();
        int end = _sample.Periods;
        for (int i = route is null ? -1 : _runs.Length - 1; i >= 0; i--)
        {
            if (!_general.TryRun(route!.Runs[i].End, end, _slopes, 1))
            {
                return false;
            }

            GoThrough(_runs[i], route.Gain, 1);
            end = route.Runs[i].First;
        }

        bool replayed = _general.TryRun(0, end, _slopes, 1);
        StartSlopes.CopyFrom(_slopes);
        ReachStart(1);

        // The likelihood given a presample is that of the whole sample less that of the presample.
        if (route?.Presample is not null)
        {
            GoThrough(_presample!, route.Gain, -1);
        }
        else
        {
            replayed &= _general.TryRun(0, _sample.Presample, _slopes, -1);
        }

        ReachStart(-1);
        if (route is not null)
        {
            AddDeterminant(route.Gain, _stretches!);
        }

        return replayed;
    }

    [MethodImpl(Hot)]
    private void GoThrough(RunBackward run, SteadyGain gain, double weight)
    {
        Frame.Enter(gain.K, gain.W);
        Frame.Local.Clear();
        run.Run(_slopes, weight);
        Frame.Leave(gain.K, gain.W, 1);
    }

    [MethodImpl(Hot)]
    private void ReachStart(double weight)
    {
        int n = _model.States;
        Matrix information = _slopes.RowRange(0, n), r = _slopes.Row(n);
        information.SetDifference(information, r.T, r);
        OnStart.AddScaled(-weight, information);
        _slopes.Clear();
    }

    /// <summary>
    /// One period has J, S = H′H and Q from the framed loadings Z and their covariance Ω = ZP̄Z′ + GG′. With its slopes X on S,
    /// Y on J and R on Q, and Φ = [ZP̄ | G], the result is −[Y; −HX] − [R, YH′; HY′, T − HXH′]Φ over T periods.
    /// </summary>
    [MethodImpl(Hot)]
    private void AddDeterminant(SteadyGain gain, StretchesBackward stretches)
    {
        int n = _model.States;
        stretches.Run(withResidual: !gain.RevealsAll);
        StretchesBackward.Slopes period = stretches.OnePeriod;
        Frame.Enter(gain.K, gain.W);
        Matrix onStates = Frame.OfStates(Frame.Local), onSeries = Frame.OfSeries(Frame.Local), ofStates = Frame.OfStates(_spread), ofSeries = Frame.OfSeries(_spread);
        _spread.Left(n).SetProduct(Frame.Framed.Left(n), gain.Covariance);
        _spread.RightOf(n).CopyFrom(Frame.Framed.RightOf(n));
        _seen.SetIdentity();
        _seen.AddProduct(gain.H.T, ofSeries);
        onStates.SetProduct(period.OnPower, _seen);
        _mixed.SetProduct(period.OnInformation, _seen);
        if (!gain.RevealsAll)
        {
            onStates.AddProduct(period.OnResidual, ofStates);
            _mixed.SetDifference(_mixed, period.OnPower.T, ofStates);
        }

        onSeries.SetScaled(period.Count, ofSeries);
        onSeries.SetDifference(onSeries, gain.H, _mixed);
        Frame.Leave(gain.K, gain.W, -1);
    }

    /// <summary>P₀ = AP₀A′ + BB′ passes on Λ = A′ΛA + 2∂ℓ/∂P₀ as Λ[AP₀ | B].</summary>
    [MethodImpl(Hot)]
    private void AddStationaryCovariance()
    {
        int n = _model.States;
        _model.Lyapunov.SumAsLastSolved(_model.A, OnStart);
        _seen.Left(n).SetProduct(_model.A, _model.Stationary);
        _seen.RightOf(n).CopyFrom(Frame.Loadings.RightOf(n));
        Frame.OfStates(Frame.Total).AddProduct(OnStart, _seen);
    }
}
