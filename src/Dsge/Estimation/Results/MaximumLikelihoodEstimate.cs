using System.Globalization;
using Dsge.Estimation;
using Dsge.Modeling;

namespace Dsge;

/// <summary>The result of <see cref="DsgeModel.MaximizeLikelihood"/>.</summary>
public sealed class MaximumLikelihoodEstimate : PointEstimate
{
    private readonly string _subject;

    internal MaximumLikelihoodEstimate(Likelihood likelihood, Peak peak, Peak? higher)
        : base(likelihood.Names, "likelihood", peak, higher)
    {
        (_subject, LogLikelihood) = (likelihood.Subject, -peak.Point.Value);
        HigherPoint = higher is null ? null : new MaximumLikelihoodEstimate(likelihood, higher, null);
    }

    /// <summary>
    /// Where a restart ended higher but without converging, typically at the edge of determinacy.
    /// A confirmed peak is reported in preference to such a point. Usually <see langword="null"/>.
    /// </summary>
    public MaximumLikelihoodEstimate? HigherPoint { get; }

    /// <summary>The table of estimates, the log likelihood and the warnings.</summary>
    public override string ToString()
    {
        TextTable table = new TextTable().Add("", "Estimate", "Std. error", "t ratio");
        foreach (ParameterEstimate estimate in Parameters.Select(name => this[name]))
        {
            string ratio = double.IsNaN(estimate.StandardError) ? "-" : (estimate.Value / estimate.StandardError).ToString("F2", CultureInfo.InvariantCulture);
            table.Add(estimate.Name, TextTable.Number(estimate.Value), TextTable.Number(estimate.StandardError), ratio);
        }

        return Print("Maximum likelihood estimates of " + _subject, table, "Log likelihood: " + Rounded(LogLikelihood));
    }
}
