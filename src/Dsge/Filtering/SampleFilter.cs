using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>Takes a state space through the whole sample: long complete stretches by the fast route, the rest by the general filter.</summary>
internal sealed class SampleFilter
{
    /// <summary>A run has fixed costs, and passes its state to and from the general filter, so a shorter stretch is left to that filter.</summary>
    private const int ShortestRun = 24;

    /// <summary>The fast route's own estimate of its relative error must stay below this.</summary>
    private const double LargestError = 1e-11;

    private readonly StateSpace _model;
    private readonly Sample _sample;
    private readonly KalmanFilter _general;
    private readonly BlockedGain? _blocked;
    private readonly CompleteRun[] _runs = [];
    private readonly Matrix _state;

    public SampleFilter(StateSpace model, Sample sample, Workspace workspace)
    {
        (_model, _sample) = (model, sample);
        int n = model.States, block = 1 << BlockedGain.LevelFor(model.Series);
        _general = new KalmanFilter(model, sample, workspace);
        _state = workspace.Matrix(n + 1, n);

        List<(int First, int Count)> runs = [];
        foreach ((int first, int count) in sample.CompleteRuns())
        {
            if (count >= ShortestRun)
            {
                runs.Add((first, first + count < sample.Periods ? count & -block : count));
            }
        }

        if (runs.Count > 0 && n > 0 && model.Disturbances >= model.Series)
        {
            SteadyGain gain = Gain = new SteadyGain(model, runs.Max(run => run.Count), workspace);
            BlockedGain blocked = _blocked = new BlockedGain(gain, n, model.Series, workspace);
            _runs = [.. runs.Select(run => new CompleteRun(model, gain, blocked, sample, run, workspace))];
        }
    }

    public SteadyGain? Gain { get; }

    /// <summary>Whether the last value came from the fast route.</summary>
    public bool UsedSteadyGain { get; private set; }

    /// <inheritdoc cref="KalmanFilter.Singularity"/>
    public (int Period, int Series) Singularity => _general.Singularity;

    private double Constant => _sample.Observations * Math.Log(2 * Math.PI);

    [MethodImpl(Hot)]
    public SolutionStatus Run(bool allowSteadyGain, out double logLikelihood)
    {
        logLikelihood = 0;
        UsedSteadyGain = allowSteadyGain && Gain is not null && Gain.TrySolve() && TryRuns(out logLikelihood);
        if (UsedSteadyGain)
        {
            return SolutionStatus.Ok;
        }

        double deviance = Constant;
        _general.StartStationary();
        SolutionStatus status = _general.Run(0, _sample.Periods, ref deviance);
        logLikelihood = -deviance / 2;
        return status == SolutionStatus.Ok && !double.IsFinite(deviance) ? SolutionStatus.NumericalFailure : status;
    }

    [MethodImpl(Hot)]
    private bool TryRuns(out double logLikelihood)
    {
        logLikelihood = 0;
        _blocked!.Update();
        _state.RowRange(0, _model.States).CopyFrom(_model.Stationary);
        _state.Row(_model.States).Clear();
        double deviance = Constant, error = 0;
        int period = 0;
        foreach (CompleteRun run in _runs)
        {
            if (!TryBridge(period, run.First, ref deviance, ref error))
            {
                return false;
            }

            error += run.Run(_state, ref deviance);
            period = run.End;
        }

        if (!TryBridge(period, _sample.Periods, ref deviance, ref error))
        {
            return false;
        }

        // A deviance can be near zero by chance, so the number of its terms is the least that it is measured against.
        logLikelihood = -deviance / 2;
        return double.IsFinite(deviance) && error <= LargestError * double.MaxNative(Math.Abs(deviance), _sample.Observations);
    }

    /// <summary>Takes the state through periods that no run covers.</summary>
    [MethodImpl(Hot)]
    private bool TryBridge(int first, int end, ref double deviance, ref double error)
    {
        if (first == end)
        {
            return true;
        }

        _general.Start(_state);
        SolutionStatus status = _general.Run(first, end, ref deviance);
        error += _general.StartingError;
        if (end < _sample.Periods)
        {
            _general.WriteMoments(_state);
        }

        return status == SolutionStatus.Ok;
    }
}
