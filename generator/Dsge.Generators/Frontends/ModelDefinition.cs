using Dsge.Generators.Diagnostics;
using Dsge.Modeling;

namespace Dsge.Generators.Frontends;

/// <summary>A model as its author wrote it: plain, equatable text with no Roslyn symbols.</summary>
/// <param name="Variables">Lists of names, still to be split; so are <paramref name="Observed"/> and <paramref name="Predetermined"/>.</param>
/// <param name="Problems">What the front end found wrong.</param>
internal sealed record ModelDefinition(
    HostClass Host,
    EquatableArray<Text> Variables,
    EquatableArray<Text> Observed,
    EquatableArray<Text> Predetermined,
    EquatableArray<EquationDefinition> Equations,
    EquatableArray<Text> Defines,
    EquatableArray<Text> SteadyState,
    EquatableArray<Text> Guesses,
    EquatableArray<CalibrationDefinition> Calibrations,
    EquatableArray<ValueDefinition> Values,
    EquatableArray<Problem> Problems);

/// <summary>The class that receives the generated code.</summary>
/// <param name="MetadataName">The full name, which no other class in the compilation has.</param>
/// <param name="TypeName">The name with its type parameters, as C# writes it.</param>
/// <param name="Containers">Declarations of the enclosing types, outermost first.</param>
/// <param name="CanExtend">Whether another part of the class would compile.</param>
internal sealed record HostClass(
    string Name,
    string MetadataName,
    string TypeName,
    string? Namespace,
    EquatableArray<string> Containers,
    bool CanExtend,
    Place Place);

/// <summary>A string and the piece of source that it came from.</summary>
internal sealed record Text(string Value, int Anchor)
{
    public Place Whole => new(Anchor, 0, Value.Length);
}

internal sealed record EquationDefinition(Text Text, Text? Name);

internal sealed record CalibrationDefinition(Text Parameter, Text Target);

/// <summary>The members are named as the runtime's <c>ParameterKind</c> names them.</summary>
internal enum ValueKind
{
    Parameter,
    Shock,
    MeasurementError,
    Correlation,
}

/// <summary>A property that holds one of the model's numbers.</summary>
/// <param name="Second">The other side of a correlation.</param>
internal sealed record ValueDefinition(ValueKind Kind, string Property, Text Name, Text? Second, Bounds? Bounds, Prior? Prior)
{
    public string Symbol => Second is null ? Name.Value : $"corr({Name.Value},{Second.Value})";
}

internal sealed record Bounds(double Lower, double Upper, Place Place);

internal sealed record Prior(PriorSpecification Specification, Place Place);
