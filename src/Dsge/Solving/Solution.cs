using System.Numerics;
using Dsge.Modeling;
using MathNet.Numerics.LinearAlgebra;

namespace Dsge;

/// <summary>
/// A model's first-order solution. In deviations from the steady state, with x the <see cref="States"/>, y all the variables
/// and e the shocks, it is x(+1) = Hx·x + Hu·e and y = Gx·x + Gu·e. It never changes, and threads may share it.
/// </summary>
public sealed partial class Solution
{
    private readonly ModelDescription _model;

    /// <summary>Each variable's coefficients, the auxiliary ones' too, on the lagged states and then the shocks.</summary>
    private readonly double[][] _rule;

    /// <summary>The variables that are states, in declaration order.</summary>
    private readonly int[] _states;
    private readonly string[] _disturbances;
    private readonly double[][] _noiseFactor;
    private readonly Lazy<Stability> _stability;

    internal Solution(ModelDescription model, SteadyState steadyState, Numerics.Matrix rule, Solving.NoiseFactor noise, Func<Stability> stability)
    {
        (_model, SteadyState, _disturbances, _stability) = (model, steadyState, noise.Names, new(stability));
        ModelLayout layout = model.Layout;
        _states = [.. layout.States.Order()];
        States = [.. _states.Select(state => layout.Spell(state, -1))];
        int[] columns = [.. _states.Select(state => layout.StateOf[state]), .. Enumerable.Range(Numerics.Lanes.Pad(_states.Length), layout.ShockCount)];
        _rule = Copy(rule, columns);
        _noiseFactor = Copy(noise.Upper, [.. Enumerable.Range(0, noise.Count)]);
    }

    /// <summary>Each variable's steady state.</summary>
    public SteadyState SteadyState { get; }

    /// <summary>Every number of the model, with those that the steady state sets or calibrates at their solved values.</summary>
    public NamedValues Parameters => SteadyState.Parameters;

    /// <summary>The declared variables: the rows of <see cref="Gx"/> and <see cref="Gu"/>.</summary>
    public IReadOnlyList<string> Variables => _model.Layout.VariableNames;

    /// <summary>What is known at the start of a period, such as <c>k(-1)</c>: the columns of <see cref="Hx"/> and <see cref="Gx"/>.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The shocks: the columns of <see cref="Hu"/> and <see cref="Gu"/>.</summary>
    public IReadOnlyList<string> Shocks => _model.Layout.ShockNames;

    /// <summary>The generalised eigenvalues by rising modulus; see <see cref="Stability.Roots"/>.</summary>
    public IReadOnlyList<Complex> Roots => _stability.Value.Roots;

    /// <summary>The Blanchard-Kahn verdict, in words.</summary>
    public string Verdict => _stability.Value.Verdict;

    /// <summary>The decision rules, with every variable in deviations of its level.</summary>
    public DecisionRules Rules => field ??= RulesIn(_ => false);

    /// <summary>
    /// The decision rules in log deviations. A variable whose steady state is not positive has no logarithm and stays
    /// in levels; <see cref="DecisionRules.VariablesInLogs"/> lists the others.
    /// </summary>
    public DecisionRules LogRules => field ??= RulesIn(steadyState => steadyState > 1e-12);

    /// <summary>Klein's h_x, the transition of the states. Each use returns a new copy, as with the other three matrices.</summary>
    public Matrix<double> Hx => Matrix<double>.Build.Dense(_states.Length, _states.Length, (i, j) => _rule[_states[i]][j]);

    /// <summary>The response of next period's states to one unit of each shock.</summary>
    public Matrix<double> Hu => Matrix<double>.Build.Dense(_states.Length, Shocks.Count, (i, j) => _rule[_states[i]][_states.Length + j]);

    /// <summary>Klein's g_x, the response of every variable to the states.</summary>
    public Matrix<double> Gx => Matrix<double>.Build.Dense(Variables.Count, _states.Length, (i, j) => _rule[i][j]);

    /// <summary>The response of every variable to one unit of each shock.</summary>
    public Matrix<double> Gu => Matrix<double>.Build.Dense(Variables.Count, Shocks.Count, (i, j) => _rule[i][_states.Length + j]);

    /// <summary>The steady state, the roots with the verdict, and the decision rules.</summary>
    public override string ToString() => string.Join(
        Environment.NewLine,
        "Steady state", "", SteadyState, "", "Roots", "", _stability.Value, "", "Policy and transition functions", "", Rules);

    private static double[][] Copy(Numerics.Matrix matrix, int[] columns)
    {
        double[][] copy = new double[matrix.Rows][];
        for (int i = 0; i < copy.Length; i++)
        {
            copy[i] = new double[columns.Length];
            for (int j = 0; j < columns.Length; j++)
            {
                copy[i][j] = matrix[i, columns[j]];
            }
        }

        return copy;
    }

    private DecisionRules RulesIn(Func<double, bool> isLogged)
    {
        double[] steadyState = SteadyState.ToVector();
        double Unit(int variable) => isLogged(steadyState[variable]) ? steadyState[variable] : 1;

        return new DecisionRules(
            _model.Layout.VariableNames,
            new NameIndex([.. States, .. Shocks], $"a lagged state or a shock of {_model.Name}"),
            (i, j) => _rule[i][j] * (j < _states.Length ? Unit(_states[j]) : 1) / Unit(i),
            [.. Variables.Where((_, i) => isLogged(steadyState[i]))]);
    }
}
