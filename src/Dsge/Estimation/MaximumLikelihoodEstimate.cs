using System.Globalization;
using Dsge.Estimation;
using Dsge.Filtering;
using Dsge.Modeling;
using MathNet.Numerics.LinearAlgebra;

namespace Dsge;

/// <summary>The result of <see cref="DsgeModel.MaximizeLikelihood"/>. It prints as a table, followed by its warnings.</summary>
public sealed class MaximumLikelihoodEstimate : IEstimate
{
    private readonly Named<ParameterEstimate> _estimates;
    private readonly Matrix<double> _covariance;
    private readonly string _heading;

    internal MaximumLikelihoodEstimate(Likelihood likelihood, Peak peak, Peak? higher)
    {
        (Point best, Curvature curvature) = (peak.Point, peak.Curvature);
        NameIndex names = new(likelihood.Parameters, $"an estimated parameter of {likelihood.Model.Name}");
        _covariance = curvature.Covariance;
        _estimates = new(names, names.Select((name, i) => new ParameterEstimate(name, best.X[i], Math.Sqrt(_covariance[i, i]), curvature.Conditions[i])));
        Values = new NamedValues(names, best.X);
        LogLikelihood = -best.Value;
        Converged = peak.Converged;
        HigherPoint = higher is null ? null : new MaximumLikelihoodEstimate(likelihood, higher, null);
        Warnings = [.. Warn(peak, higher)];

        Sample sample = likelihood.Sample;
        _heading = $"Maximum likelihood estimates of {likelihood.Model.Name}, {sample.Start + sample.Presample} to {sample.Start + (sample.Periods - 1)}";
    }

    /// <summary>The log likelihood at the estimates.</summary>
    public double LogLikelihood { get; }

    /// <summary>Whether the gradient and the Hessian confirm a local maximum, given the bounds.</summary>
    public bool Converged { get; }

    /// <summary>The estimated parameters, in declaration order.</summary>
    public IReadOnlyList<string> Parameters => _estimates.Names;

    /// <summary>The point estimates.</summary>
    public NamedValues Values { get; }

    /// <summary>A new copy of the inverse Hessian, in the order of <see cref="Parameters"/>. It is NaN where a standard error is.</summary>
    public Matrix<double> Covariance => _covariance.Clone();

    /// <summary>A sentence for each reason to doubt the estimates; none if there is no such reason.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Where a restart ended with a higher likelihood but without converging, typically at the edge of determinacy.
    /// A confirmed peak is reported in preference to such a point. Usually <see langword="null"/>.
    /// </summary>
    public MaximumLikelihoodEstimate? HigherPoint { get; }

    IReadOnlyDictionary<string, double> IEstimate.Values => Values;

    /// <summary>One parameter's estimate.</summary>
    /// <exception cref="KeyNotFoundException">No such parameter was estimated.</exception>
    public ParameterEstimate this[string name] => _estimates[name];

    /// <summary>The table of estimates, the log likelihood and the warnings.</summary>
    public override string ToString()
    {
        TextTable table = new TextTable().Add("", "Estimate", "Std. error", "t ratio");
        foreach (ParameterEstimate estimate in _estimates.Values)
        {
            string ratio = double.IsNaN(estimate.StandardError) ? "-" : (estimate.Value / estimate.StandardError).ToString("F2", CultureInfo.InvariantCulture);
            table.Add(estimate.Name, TextTable.Number(estimate.Value), TextTable.Number(estimate.StandardError), ratio);
        }

        string value = "Log likelihood: " + Rounded(LogLikelihood);
        return string.Join(Environment.NewLine, [_heading, "", table.ToString(), "", value, .. Warnings.Select(warning => "Warning: " + warning)]);
    }

    private static string Rounded(double logLikelihood) => logLikelihood.ToString("F4", CultureInfo.InvariantCulture);

    private string Those(Peak peak, EstimateCondition condition) => Wording.List(Parameters.Where((_, i) => peak.Curvature.Conditions[i] == condition));

    private string WhyNotConverged(Peak peak) =>
        Those(peak, EstimateCondition.AtEdge) is { Length: > 0 } edge ? $"it stopped where the model ceases to have a likelihood, in the direction of {edge}."
        : peak.Exhausted ? "it ran out of iterations. Raise MaxIterations, or start again from its estimates."
        : double.IsFinite(peak.Curvature.RemainingGain) ? $"the log likelihood could still rise by about {Rounded(peak.Curvature.RemainingGain)}."
        : "the Hessian does not show a maximum there. Try other starting values.";

    private IEnumerable<string> Warn(Peak peak, Peak? higher)
    {
        if (!Converged)
        {
            yield return "The search did not converge: " + WhyNotConverged(peak);
        }

        if (higher is not null)
        {
            yield return $"This is a local maximum. A restart reached {Rounded(-higher.Point.Value)} (see HigherPoint), but " + WhyNotConverged(higher);
        }

        foreach (ParameterEstimate estimate in _estimates.Values.Where(e => e.Condition is EstimateCondition.AtLowerBound or EstimateCondition.AtUpperBound))
        {
            string side = estimate.Condition == EstimateCondition.AtLowerBound ? "lower" : "upper";
            yield return $"{estimate.Name} sits on its {side} bound, {TextTable.Brief(estimate.Value)}. It has no standard error, and the others hold it fixed.";
        }

        if (Those(peak, EstimateCondition.Unidentified) is { Length: > 0 } flat)
        {
            yield return $"The Hessian is singular: the data leave {flat} unidentified, so other values fit as well.";
        }
    }
}
