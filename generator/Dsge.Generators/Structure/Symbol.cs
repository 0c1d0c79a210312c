using Dsge.Generators.Diagnostics;
using Dsge.Generators.Frontends;

namespace Dsge.Generators.Structure;

internal enum SymbolRole
{
    Variable,
    Parameter,
    Shock,
    Definition,
}

/// <param name="Index">The position among the variables, the values, the shocks or the definitions.</param>
internal sealed record Symbol(string Name, SymbolRole Role, int Index, Place Place)
{
    public string Description => "a " + Role.ToString().ToLowerInvariant();
}

/// <summary>One of the model's numbers, in the order in which generated code receives them.</summary>
/// <param name="Property"><see langword="null"/> for a parameter that only the steady state sets.</param>
internal sealed record ModelValue(
    string Name, ValueKind Kind, string? Property, Bounds? Bounds = null, Prior? Prior = null, (string First, string Second)? Pair = null)
{
    public bool IsEstimated => Bounds is not null || Prior is not null;
}
