using Dsge.Estimation;
using Dsge.Modeling;

namespace Dsge;

public abstract partial class DsgeModel
{
    /// <summary>
    /// Estimates the parameters that have a prior or <see cref="EstimatedAttribute"/>, starting from the model's values.
    /// A prior gives only its support. The model does not change; see <see cref="With"/>.
    /// </summary>
    /// <exception cref="DsgeException">Nothing is estimated, the data do not fit the model, or the starting values have no likelihood.</exception>
    public MaximumLikelihoodEstimate MaximizeLikelihood(TimeSeries data, MaximumLikelihoodOptions? options = null)
    {
        options ??= new MaximumLikelihoodOptions();
        ArgumentOutOfRangeException.ThrowIfNegative(options.Restarts);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxIterations);
        Likelihood likelihood = CreateLikelihood(data, options);
        double[] start = likelihood.InitialValues();
        Objective objective = new(
            theta =>
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                return -likelihood.Evaluate(theta);
            },
            EstimationAxes(start));

        double value = objective.Function(start);
        if (likelihood.Status != SolutionStatus.Ok)
        {
            throw new DsgeException(likelihood.Status, $"The estimation cannot start from the model's values. {likelihood.ExplainStatus()}");
        }

        (Peak peak, Peak? higher) = new PeakSearch(objective, options.MaxIterations).Run(new Point(start, value), options.Restarts, options.Seed);
        return new MaximumLikelihoodEstimate(likelihood, peak, higher);
    }

    private Axis[] EstimationAxes(double[] start)
    {
        ParameterDescription[] estimated = [.. Description.Parameters.Where(parameter => parameter.IsEstimated)];
        if (estimated.Length == 0)
        {
            throw new DsgeException($"{Description.Name} has nothing to estimate. Give some of its properties [Estimated] or a prior.");
        }

        return
        [
            .. estimated.Zip(start, (parameter, value) => value < parameter.Lower || value > parameter.Upper
                ? throw new DsgeException(
                    $"The estimation cannot start with '{parameter.Name}' at {TextTable.Brief(value)}, outside its range "
                    + $"from {TextTable.Brief(parameter.Lower)} to {TextTable.Brief(parameter.Upper)}.")
                : new Axis(parameter.Lower, parameter.Upper, value == 0 ? Math.Min(0.1, parameter.Upper - parameter.Lower) : Math.Abs(value))),
        ];
    }
}
