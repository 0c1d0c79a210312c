using Dsge.Generators.Diagnostics;
using Dsge.Generators.Frontends;
using Dsge.Generators.Syntax;

namespace Dsge.Generators.Structure;

/// <summary>Every string of a definition, parsed. A string with a syntax error is reported and left out.</summary>
internal sealed class ParsedModel
{
    public ParsedModel(ModelDefinition definition, List<Problem> problems)
    {
        List<Token> Names(IEnumerable<Text> texts) => [.. texts.SelectMany(text => Parser.Names(text, problems))];
        List<Assignment> Assignments(IEnumerable<Text> texts) => [.. texts.SelectMany(text => Parser.Assignments(text, problems))];

        int known = problems.Count;
        Variables = Names(definition.Variables);
        Defines = Assignments(definition.Defines);
        SteadyState = Assignments(definition.SteadyState);
        HasAllNames = problems.Count == known;
        Observed = Names(definition.Observed);
        Predetermined = Names(definition.Predetermined);
        Guesses = Assignments(definition.Guesses);
        Equations = [.. definition.Equations.Select(equation => Parser.Equation(equation.Text, problems))];
        Targets = [.. definition.Calibrations.Select(calibration => Parser.Equation(calibration.Target, problems))];
    }

    /// <summary>False when a syntax error hid declarations, so that good names would be reported as unknown.</summary>
    public bool HasAllNames { get; }

    public List<Token> Variables { get; }

    public List<Token> Observed { get; }

    public List<Token> Predetermined { get; }

    public List<Assignment> Defines { get; }

    public List<Assignment> SteadyState { get; }

    public List<Assignment> Guesses { get; }

    public List<Formula?> Equations { get; }

    public List<Formula?> Targets { get; }
}
