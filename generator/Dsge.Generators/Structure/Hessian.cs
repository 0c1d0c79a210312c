using Dsge.Generators.Algebra;
using Dsge.Generators.Syntax;

namespace Dsge.Generators.Structure;

/// <summary>A second derivative at the steady state, for two entries of the sparse Jacobian.</summary>
internal sealed record HessianEntry(Equation Source, int First, int Second, Expr FirstSymbol, Expr SecondSymbol, Expr Value);

/// <summary>Finds the second derivatives that are not zero, for each pair of an equation's entries once.</summary>
internal static class Hessian
{
    /// <summary>Their number can grow with the cube of a model's size, and must not hold up the build of one that never needs them.</summary>
    private const int MostEntries = 30_000;

    /// <returns><see langword="null"/> when there are too many.</returns>
    public static List<HessianEntry>? Of(DynamicSystem system, ExpressionGraph graph, Budget budget)
    {
        try
        {
            budget.Renew();
            return Find(system, graph);
        }
        catch (SyntaxException)
        {
            return null;
        }
        finally
        {
            budget.Renew();
        }
    }

    private static List<HessianEntry>? Find(DynamicSystem system, ExpressionGraph graph)
    {
        Derivatives derivatives = new(graph);
        List<HessianEntry> entries = [];
        int first = 0;
        foreach ((Equation source, _, List<(Expr Symbol, Expr Value)> slopes) in system.Equations)
        {
            Dictionary<Expr, int> positions = slopes.Select((slope, i) => (slope.Symbol, Position: first + i)).ToDictionary(pair => pair.Symbol, pair => pair.Position);
            foreach ((Expr symbol, Expr slope) in slopes)
            {
                entries.AddRange(
                    from second in derivatives.Gradient(slope, other => positions.TryGetValue(other, out int position) && position >= positions[symbol])
                    let value = system.AtRest.Apply(second.Derivative)
                    where !value.Is(0)
                    orderby positions[second.Symbol]
                    select new HessianEntry(source, positions[symbol], positions[second.Symbol], symbol, second.Symbol, value));
                if (entries.Count > MostEntries)
                {
                    return null;
                }
            }

            first += slopes.Count;
        }

        return entries;
    }
}
