using Dsge.Generators.Frontends;
using Dsge.Generators.Frontends.Dynare.Reading;

namespace Dsge.Cli.Run;

/// <summary>Carries out calib_smoother and shock_decomposition, and saves the smoothed paths of an estimation.</summary>
internal static class SmootherSteps
{
    public static void Smooth(Step step, DsgeModel model, Dataset data)
    {
        SmoothedPaths paths = model.Smooth(data.Series, data.Options);
        step.Save("smoothed_variables", step.Chosen(paths.Variables));
        step.Save("smoothed_shocks", paths.Shocks);
        step.Save("updated_variables", step.Chosen(paths.Filtered.Variables));
        if (paths.MeasurementErrors.Names.Count > 0)
        {
            step.Save("smoothed_measurement_errors", paths.MeasurementErrors);
        }

        if (step.Settings.Flag("filtered_vars"))
        {
            step.Save("filtered_variables", step.Chosen(paths.Predicted));
        }

        if (step.Settings.Flag("smoothed_state_uncertainty"))
        {
            step.Save("smoothed_standard_errors", step.Chosen(paths.StandardErrors.Variables));
        }

        Moments moments = paths.Shocks.Moments(null, new() { Lags = 1 });
        step.Print($"Smoothed shocks, {paths.Shocks.Start} to {paths.Shocks.End}", Table.Create(moments.Names, ["Mean", "Std. dev.", "In the model"], (shock, column) =>
            column switch { "Mean" => moments.Mean[shock], "Std. dev." => moments.StandardDeviation[shock], _ => model[shock] }));
    }

    /// <param name="step">The command.</param>
    /// <param name="model">The model at that point.</param>
    /// <param name="data">Its data.</param>
    /// <param name="blocks">The shock_groups blocks so far.</param>
    public static void Decompose(Step step, DsgeModel model, Dataset data, IEnumerable<Statement> blocks)
    {
        SmoothedPaths paths = model.Smooth(data.Series, data.Options);
        Dictionary<string, string>? groups = step.Settings.Find("use_shock_groups") is null ? null : Groups(step, model, blocks);
        foreach (string variable in step.Variables)
        {
            TimeSeries parts = paths.ShockDecomposition(variable);
            step.Save("shock_decomposition_" + variable, TimeSeries.FromColumns(parts.Start, parts.Names
                .GroupBy(name => groups is not null && model.Description.Shocks.Contains(name) ? groups.GetValueOrDefault(name, "other shocks") : name)
                .Select(group => (group.Key, Enumerable.Range(0, parts.Length).Select(t => group.Sum(name => parts[name][t]))))));
        }

        step.Print($"Decomposed {Modeling.Wording.List(step.Variables)}, {paths.Shocks.Start} to {paths.Shocks.End}.");
    }

    /// <summary>Each shock's group.</summary>
    private static Dictionary<string, string> Groups(Step step, DsgeModel model, IEnumerable<Statement> blocks)
    {
        string wanted = step.Settings.Word("use_shock_groups") ?? "default";
        Statement block = blocks.LastOrDefault(block => (block.Option("name")?.Value?.Unquoted().Value ?? "default") == wanted)
            ?? throw step.Settings.Mistake("use_shock_groups", "the name of a shock_groups block");
        Dictionary<string, string> groups = [];
        foreach ((Text group, Text members) in block.Entries.Select(entry => entry.Assignment()))
        {
            if (members.Names().FirstOrDefault(shock => !model.Description.Shocks.Contains(shock.Value) || !groups.TryAdd(shock.Value, group.Unquoted().Value)) is { } wrong)
            {
                throw new Generators.Syntax.SyntaxException(wrong.Whole, $"'{wrong.Value}' is not a shock, or is in a group already.");
            }
        }

        return groups;
    }
}
