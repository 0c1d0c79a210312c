using System.Diagnostics;

namespace Dsge.Estimation;

/// <summary>A sampler at work. It advances in short pieces, and can be saved between them or after one was cancelled.</summary>
internal abstract class SamplingRun(FreePosterior posterior, SamplingOptions options)
{
    public FreePosterior Posterior => posterior;

    public SamplingOptions Options => options;

    public abstract bool IsFinished { get; }

    /// <summary>Some points that the run holds. A checkpoint belongs to the model only if that gives them the same densities.</summary>
    public abstract IEnumerable<Position> Probes { get; }

    protected Workers<FreePosterior> Workers { get; } = new(posterior.Clone, options.Threads);

    protected abstract EstimationProgress Progress { get; }

    public static Posterior Complete(LogPosterior posterior, SamplingOptions options)
    {
        SamplingRun run = options.Sampler.CreateRun(new FreePosterior(posterior, options.CancellationToken), options);
        Checkpoint? checkpoint = options.Checkpoint is null ? null : new Checkpoint(options.Checkpoint, run);
        if (checkpoint?.TryResume() != true)
        {
            run.Start();
            checkpoint?.Save();
        }

        try
        {
            for (long saved = Stopwatch.GetTimestamp(); !run.IsFinished;)
            {
                run.Advance();
                if (run.IsFinished || Stopwatch.GetElapsedTime(saved) >= options.CheckpointInterval)
                {
                    checkpoint?.Save();
                    saved = Stopwatch.GetTimestamp();
                }

                options.Progress?.Report(run.Progress);
            }
        }
        catch (OperationCanceledException)
        {
            checkpoint?.Save();
            throw;
        }

        return new Posterior(run.Finish() with { Notices = checkpoint?.Notices ?? [] });
    }

    /// <summary>Writes the state, or reads it in place of <see cref="Start"/>.</summary>
    public abstract void Transfer(Archive archive);

    protected abstract void Start();

    protected abstract void Advance();

    protected abstract SamplingResult Finish();

    protected DrawTable Tabulate(int chains, IEnumerable<Position> draws, IEnumerable<bool> divergent)
    {
        (double[] Theta, double LogPosterior)[] rows = [.. draws.Select(posterior.Constrain)];
        return new(
            posterior.Posterior.Likelihood.Names, chains, Array.ConvertAll(rows, row => row.Theta), Array.ConvertAll(rows, row => row.LogPosterior), [.. divergent]);
    }

    protected string Heading => $"Posterior of {posterior.Posterior.Likelihood.Subject}, by {options.Sampler.Name}";
}
