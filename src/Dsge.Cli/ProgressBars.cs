using Spectre.Console;

namespace Dsge.Cli;

/// <summary>Adds a bar when an estimation enters a stage, and fills the one before.</summary>
internal sealed class ProgressBars(ProgressContext context) : IProgress<EstimationProgress>
{
    private (EstimationStage Stage, ProgressTask Bar)? _current;

    public void Report(EstimationProgress value)
    {
        if (_current?.Stage != value.Stage)
        {
            _current?.Bar.Increment(1);
            _current = (value.Stage, context.AddTask(value.Stage == EstimationStage.WarmingUp ? "Warming up" : $"{value.Stage}", maxValue: 1));
        }

        _current!.Value.Bar.Value = value.Fraction;
    }
}
