using Dsge.Solving;

namespace Dsge;

public abstract partial class DsgeModel
{
    /// <summary>Finds the deterministic steady state and checks it against the equations.</summary>
    /// <exception cref="DsgeException">There is none; the message names each equation that fails, with its residual.</exception>
    public SteadyState SolveSteadyState() => new ModelSolver(Code, CopyValues()).FindSteadyState();

    /// <summary>Gives the roots and the Blanchard-Kahn verdict, whether or not the model has a unique stable solution.</summary>
    /// <exception cref="DsgeException">The model has no steady state, or no derivatives there.</exception>
    public Stability CheckStability() => new ModelSolver(Code, CopyValues()).CheckStability();

    /// <summary>Solves the model to first order around its steady state.</summary>
    /// <exception cref="DsgeException">There is no steady state or no unique stable solution; the message names the cause.</exception>
    public Solution Solve() => new ModelSolver(Code, CopyValues()).Solve();
}
