using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>The complete runs of a sample, and what they share.</summary>
internal sealed class RunRoute
{
    /// <summary>A run has fixed costs, and passes its state to and from the general filter, so a shorter stretch is left to that filter.</summary>
    private const int ShortestRun = 24;

    private RunRoute(StateSpace model, Sample sample, List<(int First, int Count)> runs, Workspace workspace)
    {
        (Sample, Gain) = (sample, new SteadyGain(model, runs.Max(run => run.Count), workspace));
        Blocked = new BlockedGain(Gain, model.States, model.Series, workspace);
        Stretches = new Stretches(Gain, Blocked, model.States, model.Series, workspace);
        Runs = [.. runs.Select(run => new CompleteRun(model, this, run, handsOn: run.First + run.Count < sample.Periods, workspace))];
        Presample = runs[0].First < sample.Presample ? new CompleteRun(model, this, (0, sample.Presample), handsOn: false, workspace) : null;
    }

    public Sample Sample { get; }

    public SteadyGain Gain { get; }

    public BlockedGain Blocked { get; }

    public Stretches Stretches { get; }

    public CompleteRun[] Runs { get; }

    /// <summary>When nothing is missing at the start, the first run takes in the presample, and this run's deviance is subtracted.</summary>
    public CompleteRun? Presample { get; }

    /// <returns><see langword="null"/> when the general filter must do it all.</returns>
    public static RunRoute? Plan(StateSpace model, Sample sample, Workspace workspace)
    {
        int block = 1 << BlockedGain.LevelFor(model.Series);
        List<(int First, int Count)> runs = [];
        foreach ((int start, int end) in sample.CompleteRuns())
        {
            int first = start == 0 ? 0 : Math.Max(start, sample.Presample);
            if (end - Math.Max(start, sample.Presample) >= ShortestRun)
            {
                runs.Add((first, end < sample.Periods ? (end - first) & -block : end - first));
            }
        }

        return runs.Count > 0 && !model.HasTrends && model.States > 0 && model.Disturbances >= model.Series ? new(model, sample, runs, workspace) : null;
    }
}
