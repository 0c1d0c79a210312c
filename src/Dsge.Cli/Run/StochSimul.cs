using Dsge.Generators.Frontends.Dynare.Reading;

namespace Dsge.Cli.Run;

/// <summary>Carries out stoch_simul: decision rules, moments and impulse responses, at first or second order.</summary>
internal sealed class StochSimul
{
    private readonly Step _step;
    private readonly DsgeModel _model;
    private readonly Solution _first;
    private readonly SecondOrderSolution? _second;
    private readonly HashSet<string> _inLogs;

    public StochSimul(Step step, DsgeModel model)
    {
        (_step, _model) = (step, model);

        // Dynare's default is the second order, which changes nothing in a linear model.
        bool logs = Settings.Flag("loglinear"), curved = Settings.Whole("order") != 1 && !step.IsLinear;
        if (curved && (logs ? "loglinear" : Settings.Flag("relative_irf") ? "relative_irf" : null) is { } key)
        {
            throw ModFile.Unsupported(Settings.Find(key)!.Name, $"The option '{key}' is supported only with order=1.");
        }

        _second = curved ? model.SolveSecondOrder() : null;
        _first = _second?.FirstOrder ?? model.Solve();
        _inLogs = logs ? [.. _first.LogRules.VariablesInLogs] : [];
        if (logs && step.Variables.Except(_inLogs).ToList() is [_, ..] levels)
        {
            step.Note($"The steady state of {Modeling.Wording.List(levels)} is not positive, so loglinear leaves {(levels.Count == 1 ? "it" : "them")} in levels.");
        }
    }

    public CycleFilter? Filter => Settings.Number("hp_filter") is > 0 and var smoothing ? CycleFilter.HodrickPrescott(smoothing)
        : !Settings.Flag("bandpass_filter") ? null
        : Settings.Horizons("bandpass_filter") switch
        {
            [] => CycleFilter.BandPass(),
            [var shortest, var longest] => CycleFilter.BandPass(shortest, longest),
            _ => throw Settings.Mistake("bandpass_filter", "two periods, such as [6 32]"),
        };

    private Settings Settings => _step.Settings;

    /// <summary>The command's variables among a shock's responses, in logarithms if asked. With relative_irf, the shock is of 100 units.</summary>
    public static TimeSeries Responses(Step step, DsgeModel model, Solution solution, string shock, TimeSeries responses, bool logs)
    {
        double scale = !step.Settings.Flag("relative_irf") || model[shock] == 0 ? 1
            : model.Description.Parameters.Any(pair => pair.Between is not null && model[pair.Name] != 0)
                ? throw ModFile.Unsupported(step.Settings.Find("relative_irf")!.Name, "The option 'relative_irf' is not supported with correlated shocks.")
                : 100 / model[shock];
        double Unit(string name) => logs && solution.LogRules.VariablesInLogs.Contains(name) ? solution.SteadyState[name] : 1;

        return responses.Select(step.Variables.Select(name => Series.Of(name).Times(scale / Unit(name)).Named(name)));
    }

    public void Run()
    {
        ShowRules();
        int periods = Settings.Whole("periods") ?? 0;
        ShowMoments(periods == 0 ? Theoretical() : Simulated(periods));
        foreach (int horizon in Settings.Horizons("conditional_variance_decomposition"))
        {
            Table shares = _first.VarianceDecomposition(horizon), chosen = Table.Create(_step.Variables, shares.Columns, (name, shock) => shares[name, shock]);
            _step.Show($"Shares of the forecast error's variance in period {horizon}", $"variance_shares_{horizon}", chosen);
        }

        int length = Settings.Whole("irf") ?? 40;
        foreach (string shock in length == 0 ? [] : _step.Impulses(_model))
        {
            TimeSeries responses = _second?.ImpulseResponses(shock, length) ?? _first.ImpulseResponses(shock, length);
            _step.Save("irf_" + shock, Responses(_step, _model, _first, shock, responses, Settings.Flag("loglinear")));
        }
    }

    private double Level(string variable) => _inLogs.Contains(variable) ? Math.Log(_first.SteadyState[variable]) : _first.SteadyState[variable];

    private void ShowRules()
    {
        const string Constant = "(constant)";
        Table rules = Settings.Flag("loglinear") ? _first.LogRules : _first.Rules;
        Table byTerm = _second is null
            ? Table.Create([Constant, .. rules.Columns], _step.Variables, (term, name) => term == Constant ? Level(name) : rules[name, term])
            : Table.Create(_second.Rules.Names, _step.Variables, (term, name) => _second.Rules[term, name]);
        _step.Show($"Policy and transition functions, {(_second is null ? "first" : "second")} order{(_inLogs.Count > 0 ? ", in logarithms" : "")}", "rules", byTerm, "nofunctions");
    }

    private (string Title, Moments Moments) Theoretical() => (
        _second is null ? "Theoretical moments" : "Theoretical moments (means to second order, all else to first)",
        _first.Moments(Filter, Options([.. _step.Variables.Select(name => _inLogs.Contains(name) ? Series.Log(name).Named(name) : name)])));

    private (string Title, Moments Moments) Simulated(int periods)
    {
        int drop = Settings.Whole("drop") ?? 100;
        SimulationOptions options = new() { BurnIn = 0, Seed = _step.Seed, MeasurementErrors = false };
        TimeSeries levels = _second?.Simulate(periods, options) ?? _first.Simulate(periods, options);
        TimeSeries paths = TimeSeries.FromColumns(levels.Start, _step.Variables.Select(name =>
            (name, _inLogs.Contains(name) ? levels[name].Select(value => Level(name) + (value / _first.SteadyState[name]) - 1) : levels[name])));
        _step.Save("simulation", paths);
        return drop < periods
            ? ($"Moments of {periods - drop} simulated periods{(_second is null ? "" : ", with pruning")}", paths.Slice(paths.Start + drop).Moments(Filter, Options(null)))
            : throw Settings.Mistake("periods", $"more than the {drop} periods that are dropped");
    }

    private MomentOptions Options(List<Series>? series) => new() { Series = series, Lags = Math.Max(1, Settings.Whole("ar") ?? 5) };

    private void ShowMoments((string Title, Moments Moments) found)
    {
        (string title, Moments moments) = found;
        bool correctsMean = _second is not null && Filter is null && (Settings.Whole("periods") ?? 0) == 0;
        Table summary = Table.Create(moments.Names, ["Mean", "Std. dev.", "Variance"], (name, column) => column switch
        {
            "Mean" => correctsMean ? _second!.Mean[name] : moments.Mean[name],
            "Variance" => Math.Pow(moments.StandardDeviation[name], 2),
            _ => moments.StandardDeviation[name],
        });
        _step.Show(title + (Filter is null ? "" : $", {Filter}"), "moments", summary, "nomoments");
        if (moments.Nonstationary.Count > 0)
        {
            _step.Note($"There are no moments of {Modeling.Wording.List(moments.Nonstationary)}, which a unit root moves.");
        }

        string? Unless(string key) => Settings.Flag("nomoments") ? "nomoments" : key;
        if (moments.VarianceShares.Columns.Count > 0)
        {
            _step.Show("Shares of the variance", "variance_shares", moments.VarianceShares, Unless("nodecomposition"));
        }

        _step.Show("Correlations", "correlations", moments.Correlations, Unless("nocorr"));
        if (Settings.Whole("ar") != 0)
        {
            _step.Show("Autocorrelations", "autocorrelations", moments.Autocorrelations, "nomoments");
        }
    }
}
