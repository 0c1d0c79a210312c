using System.Globalization;
using Dsge.Generators.Frontends.Dynare.Reading;
using MathNet.Numerics.Distributions;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Dsge.Cli.Run;

/// <summary>Carries out forecast, to first order.</summary>
internal static class ForecastStep
{
    /// <summary>From the end of the data.</summary>
    public static void FromData(Step step, DsgeModel model, Dataset data, int periods, Posterior? posterior = null)
    {
        ForecastOptions options = new() { Periods = periods, Probability = Probability(step), Likelihood = data.Options, Seed = step.Seed };
        Bands<TimeSeries> bands = posterior is null ? model.Forecast(data.Series, options) : model.Forecast(posterior, data.Series, options);
        Show(step, bands.Mean, bands.Lower, bands.Upper);
    }

    /// <summary>From the steady state, or from histval, which leaves at zero the states that it does not set.</summary>
    /// <param name="step">The command.</param>
    /// <param name="solution">The solution at that point.</param>
    /// <param name="history">The values of histval, by the names of the states.</param>
    /// <param name="periods">The horizon.</param>
    public static void FromStates(Step step, Solution solution, Dictionary<string, double>? history, int periods)
    {
        double Rest(string state) => solution.SteadyState.TryGetValue(state[..state.IndexOf('(', StringComparison.Ordinal)], out double level) ? level : 0;

        Vector states = Vector.Build.DenseOfEnumerable(solution.States.Select(state => history is null ? 0 : history.GetValueOrDefault(state) - Rest(state)));
        List<Vector> deviations = [];
        for (var (rule, transition) = (solution.Gx, solution.Hx); deviations.Count < periods && states.Count > 0; states = transition * states)
        {
            deviations.Add(rule * states);
        }

        List<TimeSeries> responses = [.. solution.Shocks.Select(shock => solution.ImpulseResponses(shock, periods))];
        TimeSeries Path(double width) => TimeSeries.FromColumns(Period.Numbered(1), solution.Variables.Select((name, i) => (name, Enumerable.Range(0, periods).Select(t =>
            solution.SteadyState[name] + (deviations.ElementAtOrDefault(t)?[i] ?? 0) + (width * Math.Sqrt(responses.Sum(paths => paths[name].Take(t + 1).Sum(x => x * x))))))));

        double critical = Normal.InvCDF(0, 1, (1 + Probability(step)) / 2);
        Show(step, Path(0), Path(-critical), Path(critical));
    }

    /// <summary>The state that an entry of histval sets: its k(0) is the first period's k(-1).</summary>
    public static string StateOf(Generators.Frontends.Text target) =>
        target.FirstWord() is var (name, rest) && int.TryParse(rest.Bracketed().Inside?.Value.Replace(" ", "", StringComparison.Ordinal), CultureInfo.InvariantCulture, out int period) && period <= 0
            ? $"{name.Value}({period - 1})"
            : throw new Generators.Syntax.SyntaxException(target.Whole, "Expected a name and a period up to 0, such as k(0).");

    private static double Probability(Step step) => step.Settings.Share("conf_sig") ?? 0.9;

    private static void Show(Step step, TimeSeries mean, TimeSeries lower, TimeSeries upper)
    {
        step.Print("Forecast", step.Chosen(mean));
        step.Save("forecast", step.Chosen(mean));
        step.Save("forecast_lower", step.Chosen(lower));
        step.Save("forecast_upper", step.Chosen(upper));
    }
}
