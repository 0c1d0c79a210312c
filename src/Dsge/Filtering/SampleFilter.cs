using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>Takes a state space through the whole sample: long complete stretches by the fast route, the rest by the general filter.</summary>
internal sealed class SampleFilter
{
    /// <summary>The fast route's own estimate of its relative error must stay below this.</summary>
    private const double LargestError = 1e-11;

    private readonly Matrix _state;

    public SampleFilter(StateSpace model, Sample sample, Workspace workspace)
    {
        (Model, Sample, General) = (model, sample, new KalmanFilter(model, sample, workspace));
        _state = workspace.Matrix(model.States + 1, model.States);
        Route = RunRoute.Plan(model, sample, workspace);
    }

    public StateSpace Model { get; }

    public Sample Sample { get; }

    public KalmanFilter General { get; }

    public RunRoute? Route { get; }

    /// <summary>Whether the last value came from the fast route.</summary>
    public bool UsedSteadyGain { get; private set; }

    private double Constant => Sample.Observations * Math.Log(2 * Math.PI);

    [MethodImpl(Hot)]
    public SolutionStatus Run(bool allowSteadyGain, out double logLikelihood)
    {
        logLikelihood = 0;
        UsedSteadyGain = allowSteadyGain && Route is not null && Route.Gain.TrySolve() && TryRuns(Route, out logLikelihood);
        if (UsedSteadyGain)
        {
            return SolutionStatus.Ok;
        }

        double deviance = Constant;
        General.StartAtBeginning();
        SolutionStatus status = General.Run(0, Sample.Periods, ref deviance);
        logLikelihood = -deviance / 2;
        return status == SolutionStatus.Ok && !double.IsFinite(deviance) ? SolutionStatus.NumericalFailure : status;
    }

    [MethodImpl(Hot)]
    private bool TryRuns(RunRoute route, out double logLikelihood)
    {
        logLikelihood = 0;
        route.Blocked.Update();
        route.Stretches.Update();
        _state.RowRange(0, Model.States).CopyFrom(Model.Stationary);
        _state.Row(Model.States).CopyFrom(Model.StartMean);
        double deviance = 0, error = route.Presample?.Run(_state, ref deviance) ?? 0;
        deviance = Constant - deviance;
        int period = 0;
        foreach (CompleteRun run in route.Runs)
        {
            if (!TryBridge(period, run.First, ref deviance, ref error))
            {
                return false;
            }

            error += run.Run(_state, ref deviance);
            period = run.End;
        }

        if (!TryBridge(period, Sample.Periods, ref deviance, ref error))
        {
            return false;
        }

        // A deviance can be near zero by chance, so the number of its terms is the least that it is measured against.
        logLikelihood = -deviance / 2;
        return double.IsFinite(deviance) && error <= LargestError * double.MaxNative(Math.Abs(deviance), Sample.Observations);
    }

    /// <summary>Takes the state through periods that no run covers.</summary>
    [MethodImpl(Hot)]
    private bool TryBridge(int first, int end, ref double deviance, ref double error)
    {
        if (first == end)
        {
            return true;
        }

        General.Start(_state);
        SolutionStatus status = General.Run(first, end, ref deviance);
        error += General.StartingError;
        if (end < Sample.Periods)
        {
            General.WriteMoments(_state);
        }

        return status == SolutionStatus.Ok;
    }
}
