namespace Dsge;

/// <summary>Marks a partial class as a model. The generator derives it from <see cref="DsgeModel"/> and writes its code.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DsgeModelAttribute : Attribute;

/// <summary>Declares endogenous variables.</summary>
/// <param name="names">Names separated by spaces or commas.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class VariablesAttribute(string names) : Attribute
{
    /// <summary>Names separated by spaces or commas.</summary>
    public string Names => names;
}

/// <summary>Lists the variables that the data measure. Columns are matched to them by name.</summary>
/// <param name="names">Names separated by spaces or commas.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ObservedAttribute(string names) : Attribute
{
    /// <summary>Names separated by spaces or commas.</summary>
    public string Names => names;
}

/// <summary>
/// Selects start-of-period timing for some variables, as in <c>k(+1) = (1 - delta)*k + i</c>.
/// Results date such a variable by the period in which it is chosen, as Dynare's do.
/// </summary>
/// <param name="names">Names separated by spaces or commas.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class PredeterminedAttribute(string names) : Attribute
{
    /// <summary>Names separated by spaces or commas.</summary>
    public string Names => names;
}

/// <summary>One equation of the model.</summary>
/// <param name="text">The equation in Dynare's notation, such as <c>z = rho*z(-1) + e</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class EquationAttribute(string text) : Attribute
{
    /// <summary>The equation in Dynare's notation.</summary>
    public string Text => text;

    /// <summary>What messages call the equation, instead of its number.</summary>
    public string? Name { get; init; }
}

/// <summary>Names subexpressions, as Dynare's <c>#</c> does.</summary>
/// <param name="text">One definition, <c>kappa = (1 - theta)/theta</c>, or several separated by semicolons.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class DefineAttribute(string text) : Attribute
{
    /// <summary>The definitions.</summary>
    public string Text => text;
}

/// <summary>
/// The steady state in closed form, for all variables or only some; the others are solved numerically and may be used.
/// Assignments run in order. They may use temporaries and may set parameters.
/// </summary>
/// <param name="text">Assignments separated by semicolons.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class SteadyStateAttribute(string text) : Attribute
{
    /// <summary>The assignments.</summary>
    public string Text => text;
}

/// <summary>Starting values for the variables and calibrated parameters that are solved numerically.</summary>
/// <param name="text">Assignments separated by semicolons, such as <c>k = 30; c = 2</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class GuessAttribute(string text) : Attribute
{
    /// <summary>The assignments.</summary>
    public string Text => text;
}

/// <summary>Solves for a parameter so that the steady state meets a target. The parameter's property, if any, is the starting value.</summary>
/// <param name="parameter">The parameter's symbol.</param>
/// <param name="target">An equation that the steady state must satisfy, such as <c>n = 0.3</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class CalibrateAttribute(string parameter, string target) : Attribute
{
    /// <summary>The parameter's symbol.</summary>
    public string Parameter => parameter;

    /// <summary>The equation that the steady state must satisfy.</summary>
    public string Target => target;
}
