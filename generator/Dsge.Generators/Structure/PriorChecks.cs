using Dsge.Generators.Diagnostics;
using Dsge.Generators.Frontends;

namespace Dsge.Generators.Structure;

/// <summary>Checks that a prior exists, and works out the range in which its value is estimated.</summary>
internal static class PriorChecks
{
    /// <summary>What the prior's support, the stated bounds and the kind of value all allow.</summary>
    /// <returns><see langword="null"/> for a value that is not estimated.</returns>
    public static Bounds? Range(ValueDefinition value, List<Problem> problems)
    {
        if ((value.Bounds?.Place ?? value.Prior?.Place) is not { } place)
        {
            return null;
        }

        if (value.Prior is { } prior && Fault(prior) is { } fault)
        {
            problems.Add(Rules.ImpossiblePrior, prior.Place, value.Symbol, fault);
            return null;
        }

        List<(string Source, double Lower, double Upper)> limits = [];
        if (value.Bounds is { } bounds)
        {
            limits.Add(("its bounds are", bounds.Lower, bounds.Upper));
        }

        if (value.Prior is not null)
        {
            limits.Add(Support(value.Prior));
        }

        if (value.Kind != ValueKind.Parameter)
        {
            limits.Add(value.Kind == ValueKind.Correlation ? ("a correlation lies in", -1, 1) : ("a standard deviation lies in", 0, double.PositiveInfinity));
        }

        double lower = limits.Select(limit => limit.Lower).Aggregate(Math.Max), upper = limits.Select(limit => limit.Upper).Aggregate(Math.Min);
        if (!(lower < upper))
        {
            string reasons = string.Join(" and ", limits.Select(limit => FormattableString.Invariant($"{limit.Source} [{limit.Lower:G6}, {limit.Upper:G6}]")));
            problems.Add(Rules.ImpossiblePrior, place, value.Symbol, $"{reasons}, which leaves no room");
        }

        return new Bounds(lower, upper, place);
    }

    private static (string, double, double) Support(Prior prior)
    {
        (double lower, double upper) = prior.Family switch
        {
            PriorFamily.Normal => (double.NegativeInfinity, double.PositiveInfinity),
            PriorFamily.Beta => (0, 1),
            PriorFamily.Uniform => (prior.First, prior.Second),
            _ => (0, double.PositiveInfinity),
        };
        return ("its prior lives on", lower, upper);
    }

    private static string? Fault(Prior prior)
    {
        (PriorFamily family, double mean, double deviation, _) = prior;
        if (family == PriorFamily.Uniform)
        {
            return IsFinite(prior.First) && IsFinite(prior.Second) && prior.First < prior.Second
                ? null
                : "a uniform prior needs finite ends, the lower one first";
        }

        return family switch
        {
            _ when !IsFinite(mean) => "a prior's mean must be finite",
            _ when !(deviation > 0) => "a prior's standard deviation must be positive",
            not (PriorFamily.InverseGamma or PriorFamily.InverseGamma2) when !IsFinite(deviation) =>
                "only an inverse gamma prior may have an infinite standard deviation",
            PriorFamily.Beta when mean is <= 0 or >= 1 => "a beta prior's mean must lie strictly between 0 and 1",
            PriorFamily.Beta when deviation * deviation >= mean * (1 - mean) =>
                FormattableString.Invariant($"a beta prior with mean {mean:G6} must have a standard deviation below {Math.Sqrt(mean * (1 - mean)):G4}"),
            not PriorFamily.Normal when mean <= 0 => "this prior lives on the positive numbers, so its mean must be positive",
            _ => null,
        };
    }

    private static bool IsFinite(double value) => Math.Abs(value) < double.PositiveInfinity;
}
