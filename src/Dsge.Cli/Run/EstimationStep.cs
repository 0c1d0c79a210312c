using Dsge.Generators.Frontends.Dynare.Running;
using Dsge.Modeling;

namespace Dsge.Cli.Run;

/// <summary>Values for some of a model's parameters.</summary>
internal sealed record Point(IReadOnlyDictionary<string, double> Values) : IEstimate;

/// <summary>Carries out estimation: the mode or the maximum of the likelihood, the posterior, and what its options ask of them.</summary>
internal sealed class EstimationStep(Step step, Estimator estimator, Method sampler)
{
    /// <summary>The estimates that parameter_set can choose, by its names for them.</summary>
    public Dictionary<string, IEstimate> Sets { get; } = [];

    private Settings Settings => step.Settings;

    /// <summary>A mode file holds the shocks' deviations, the errors', the correlations of each, and then the parameters.</summary>
    public static Dictionary<string, double> ReadMode(string path, DsgeModel model)
    {
        ModelDescription description = model.Description;
        int Group(ParameterDescription parameter) => parameter.Kind switch
        {
            ParameterKind.Shock => 0,
            ParameterKind.MeasurementError => 1,
            ParameterKind.Correlation => description.Shocks.Contains(parameter.Between!.Value.First) ? 2 : 3,
            _ => 4,
        };

        List<string> names = [.. description.Parameters.Where(parameter => parameter.IsEstimated).OrderBy(Group).ThenBy(parameter => parameter.Rank).Select(parameter => parameter.Name)];
        IReadOnlyList<double> values = TimeSeries.Read(path, new() { Series = ["xparam1"] })["xparam1"];
        return values.Count == names.Count
            ? names.Zip(values).ToDictionary()
            : throw new DsgeException($"{path} holds {Wording.Count(values.Count, "value")}, but the file estimates {names.Count}.");
    }

    /// <returns>The estimate that stays in force.</returns>
    public IEstimate Run(DsgeModel model, Dataset data)
    {
        Estimator.TruncatePriors(model, Settings);
        bool bayesian = Estimator.HasPriors(model);
        IEstimate estimate = Sets[bayesian ? "posterior_mode" : "mle_mode"] = Settings.Word("mode_compute") == "0"
            ? Evaluate(model, data, bayesian)
            : estimator.Run(bayesian ? Method.Mode : Method.Ml, model, data);
        step.Print(estimate is PointEstimate ? [estimate] : []);
        if (bayesian && (Settings.Whole("mh_replic") ?? 20_000) is > 0 and int proposals)
        {
            Posterior posterior = Sample(model.With(estimate), data, proposals);
            Sets["posterior_median"] = new Point(posterior.Parameters.ToDictionary(name => name, name => posterior[name].Quantile(0.5)));
            estimate = Sets["posterior_mean"] = posterior;
        }

        Analyze(model.With(estimate), data, estimate as Posterior);
        return estimate;
    }

    private Point Evaluate(DsgeModel model, Dataset data, bool bayesian)
    {
        double logLikelihood = data.LogLikelihood(model);
        Point start = new(model.CreateLikelihood(data.Series, data.Options).Parameters.ToDictionary(name => name, name => model[name]));
        double logPrior = bayesian ? start.Values.Sum(pair => model.GetPrior(pair.Key)?.LogDensity(pair.Value) ?? 0) : 0;
        step.Show("Without a search (mode_compute=0)", "mode", Table.Create(start.Values.Keys, ["Value"], (name, _) => start.Values[name]));
        step.Print($"Log likelihood: {logLikelihood:F4}" + (bayesian ? $"{Environment.NewLine}Log posterior: {logLikelihood + logPrior:F4}" : ""));
        return start;
    }

    private Posterior Sample(DsgeModel model, Dataset data, int proposals)
    {
        int dropped = (int)(proposals * (Settings.Share("mh_drop") ?? 0.5));
        RandomWalkMetropolis metropolis = new() { Chains = Settings.Whole("mh_nblocks", least: 1) ?? 2, WarmUp = dropped, Draws = proposals - dropped, Thinning = 1 };
        if (sampler != Method.Metropolis)
        {
            step.Note($"Drawing with {Estimator.Spell(sampler)}, which tunes itself, in place of the Metropolis chains of mh_replic. For those, pass --sampler metropolis.");
        }

        var posterior = (Posterior)(estimator with { Metropolis = metropolis }).Run(sampler, model, data);
        step.Print(posterior);
        if (Settings.Share("mh_conf_sig") is { } probability)
        {
            step.Show($"Highest-density intervals of probability {probability}", "intervals", Table.Create(posterior.Parameters, ["Lower", "Upper"], (name, end) =>
                posterior[name].HighestDensityInterval(probability) is var (lower, upper) && end == "Lower" ? lower : upper));
        }

        return posterior;
    }

    private void Analyze(DsgeModel model, Dataset data, Posterior? posterior)
    {
        SmootherSteps.Smooth(step, model, data);
        if (Settings.Whole("forecast") is > 0 and int periods)
        {
            ForecastStep.FromData(step, model, data, periods, posterior);
        }

        if (posterior is null)
        {
            if (Settings.Describe("bayesian_irf", "moments_varendo") is { Length: > 0 } idle)
            {
                step.Note($"Without posterior draws, there is no {idle}.");
            }

            return;
        }

        BandOptions bands = new()
        {
            Likelihood = data.Options,
            Probability = Settings.Share("mh_conf_sig") ?? 0.9,
            Draws = Settings.Whole("sub_draws", least: 2) ?? 1000,
            Seed = step.Seed,
            Threads = estimator.Threads,
        };
        if (Settings.Flag("smoother"))
        {
            ModelPaths<Bands<TimeSeries>> paths = model.Smooth(posterior, data.Series, bands);
            paths.Variables.WriteCsv(step.Results.Claim("posterior_smoothed_variables"));
            paths.Shocks.WriteCsv(step.Results.Claim("posterior_smoothed_shocks"));
        }

        int length = Settings.Whole("irf") ?? 40;
        foreach (string shock in Settings.Flag("bayesian_irf") && length > 0 ? step.Impulses(model) : [])
        {
            model.Bands(posterior, draw => Responses(draw, shock, length, data.Options.LogLinear), bands).WriteCsv(step.Results.Claim("posterior_irf_" + shock));
        }

        if (Settings.Flag("moments_varendo"))
        {
            MomentOptions moments = new() { Series = [.. step.Variables.Select(Series.Of)], Logs = data.Options.LogLinear, Lags = Math.Max(1, Settings.Whole("ar") ?? 5) };
            model.Moments(posterior, null, moments, bands).WriteCsv(step.Results.Claim("posterior_moments"));
            foreach (int horizon in Settings.Horizons("conditional_variance_decomposition"))
            {
                model.Bands(posterior, draw => draw.Solve().VarianceDecomposition(horizon), bands).WriteCsv(step.Results.Claim($"posterior_variance_shares_{horizon}"));
            }
        }
    }

    private TimeSeries Responses(DsgeModel model, string shock, int length, bool logs)
    {
        Solution solution = model.Solve();
        return StochSimul.Responses(step, model, solution, shock, solution.ImpulseResponses(shock, length), logs);
    }
}
