using Dsge.Solving;

namespace Dsge;

public abstract partial class DsgeModel
{
    /// <summary>Solves the model to second order around its steady state.</summary>
    /// <exception cref="DsgeException">There is no first-order solution, or a second derivative is not finite; the message names the cause.</exception>
    public SecondOrderSolution SolveSecondOrder()
    {
        ModelSolver solver = new(Code, CopyValues());
        Solution first = solver.Solve();
        (double[][] curvatures, double[] constants) = new SecondOrderSolver(first, Code, solver.Linear).Solve();
        return new(first, curvatures, constants);
    }
}
