using Dsge.Generators.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Dsge.Generators.Frontends;

/// <summary>Reads a model from the attributes of a class and of its properties.</summary>
internal static class AttributeFrontend
{
    /// <summary>Reading the same class again numbers its <paramref name="anchors"/> in the same way.</summary>
    public static ModelDefinition Read(INamedTypeSymbol model, Anchors anchors)
    {
        List<Problem> problems = [];
        HostClass host = HostReader.Read(model, anchors, problems);
        List<ValueDefinition> values = new PropertyReader(anchors, problems).Read(model);
        ILookup<string, DsgeAttribute> attributes = DsgeAttribute.On(model).ToLookup(attribute => attribute.Name);

        EquatableArray<Text> Texts(string name) => new(attributes[name].Select(attribute => attribute.Text(0, anchors)));

        return new ModelDefinition(
            host,
            Texts("Variables"),
            Texts("Observed"),
            Texts("Predetermined"),
            new(attributes["Equation"].Select(a => new EquationDefinition(a.Text(0, anchors), a.NamedText("Name", anchors)))),
            Texts("Define"),
            Texts("SteadyState"),
            Texts("Guess"),
            new(attributes["Calibrate"].Select(a => new CalibrationDefinition(a.Text(0, anchors), a.Text(1, anchors)))),
            new(values),
            new(problems));
    }
}
