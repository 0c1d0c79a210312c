using Dsge.Modeling;
using Dsge.Numerics;
using Dsge.Solving;

namespace Dsge.Filtering;

/// <summary>
/// The solution as the filters see it: x = A x(-1) + B u and y = mean + C x(-1) + D u, with x the states,
/// y the observed series, and u independent standard normal disturbances.
/// </summary>
internal sealed class StateSpace
{
    private readonly int[] _states;
    private readonly int[] _observed;
    private readonly int[] _measured;
    private readonly int _shocks;

    /// <summary>The decision rules of the states and then of the observed series.</summary>
    private readonly Matrix _rules;

    /// <summary>The pair [B′ | D′] for one unit of each shock and measurement error.</summary>
    private readonly Matrix _unitImpact;

    public StateSpace(ModelDescription model, NoiseFactor noise, Workspace workspace)
    {
        ModelLayout layout = model.Layout;
        List<string> observed = [.. model.Observed];
        (_states, _shocks) = (layout.States, layout.ShockCount);
        _observed = [.. observed.Select(layout.VariableNames.Find)];
        _measured = [.. noise.Names.Skip(_shocks).Select(name => observed.IndexOf(name))];
        (States, Series, Disturbances) = (_states.Length, _observed.Length, noise.Count);
        _rules = workspace.Pair(States + Series, States, _shocks);
        Dynamics = workspace.Pair(States, States, Series);
        Impact = workspace.Pair(Disturbances, States, Series);
        Mean = workspace.Matrix(1, Series);
        _unitImpact = workspace.Pair(Disturbances, States, Series);
        for (int k = 0; k < _measured.Length; k++)
        {
            _unitImpact.RightOf(States)[_shocks + k, _measured[k]] = 1;
        }
    }

    public int States { get; }

    public int Series { get; }

    public int Disturbances { get; }

    /// <summary>The pair [A′ | C′].</summary>
    public Matrix Dynamics { get; }

    /// <summary>The pair [B′ | D′].</summary>
    public Matrix Impact { get; }

    public Matrix Mean { get; }

    public Matrix A => _rules.Corner(States, States);

    public Matrix C => _rules.Block(States, 0, Series, States);

    [MethodImpl(Hot)]
    public void Update(in Matrix rule, double[] steadyState, in Matrix noiseFactor)
    {
        int n = States;
        for (int i = 0; i < _states.Length; i++)
        {
            _rules.Row(i).CopyFrom(rule.Row(_states[i]));
        }

        for (int j = 0; j < _observed.Length; j++)
        {
            _rules.Row(n + j).CopyFrom(rule.Row(_observed[j]));
            Mean[0, j] = steadyState[_observed[j]];
        }

        Matrix onShocks = _rules.RightOf(n), impact = _unitImpact.RowRange(0, _shocks);
        Dynamics.Left(n).SetTranspose(A);
        Dynamics.RightOf(n).SetTranspose(C);
        impact.Left(n).SetTranspose(onShocks.RowRange(0, n));
        impact.RightOf(n).SetTranspose(onShocks.RowRange(n, Series));
        Impact.SetProduct(noiseFactor, _unitImpact);
    }
}
