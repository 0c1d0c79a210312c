using Dsge.Generators.Diagnostics;
using Dsge.Generators.Frontends;

namespace Dsge.Generators.Structure;

/// <summary>Checks what measurement errors and correlations refer to.</summary>
internal static class NoiseChecks
{
    public static void Run(IReadOnlyList<ValueDefinition> values, SymbolTable symbols, List<Symbol> observed, List<Problem> problems)
    {
        HashSet<string> measured = [];
        foreach (Text name in values.Where(value => value.Kind == ValueKind.MeasurementError).Select(value => value.Name))
        {
            const string Rule = "only an observed variable can have a measurement error";
            if (symbols.Require(name.Value, name.Whole, Rule, SymbolRole.Variable) is { } variable && !observed.Contains(variable))
            {
                problems.Add(Rules.WrongKind, name.Whole, name.Value, "not in [Observed]", Rule);
            }

            if (!measured.Add(name.Value))
            {
                problems.Add(Rules.Duplicate, name.Whole, $"'{name.Value}' already has a measurement error.");
            }
        }

        HashSet<(string, string)> pairs = [];
        foreach (ValueDefinition correlation in values.Where(value => value.Second is not null))
        {
            const string Rule = "a correlation joins two shocks, or two variables that have measurement errors";
            (Text first, Text second) = (correlation.Name, correlation.Second!);
            if (!measured.Contains(first.Value) || !measured.Contains(second.Value))
            {
                symbols.Require(first.Value, first.Whole, Rule, SymbolRole.Shock);
                symbols.Require(second.Value, second.Whole, Rule, SymbolRole.Shock);
            }

            if (first.Value == second.Value)
            {
                problems.Add(Rules.Duplicate, second.Whole, $"'{second.Value}' is on both sides of this correlation.");
            }
            else if (!pairs.Add((first.Value, second.Value)) || !pairs.Add((second.Value, first.Value)))
            {
                problems.Add(Rules.Duplicate, first.Whole, $"'{first.Value}' and '{second.Value}' already have a correlation.");
            }
        }
    }
}
