using Dsge.Generators.Frontends.Dynare.Reading;

namespace Dsge.Generators.Frontends.Dynare.Running;

/// <summary>A computing command, or one that is not supported, as the run reaches it.</summary>
/// <param name="Options">Its own, and those of earlier commands, which stay in force in Dynare.</param>
/// <param name="IsInDoubt">Whether it stands in a MATLAB block that is not followed.</param>
internal sealed record Command(Statement Statement, Treatment Treatment, IReadOnlyDictionary<string, Option> Options, Setup Setup, bool IsInDoubt)
{
    /// <summary>For steady with a homotopy, the values from which it sets out.</summary>
    public Setup? HomotopyStart { get; init; }

    public string Name => Statement.Keyword;

    /// <summary>The keyword, as the place to report at.</summary>
    public Text Word => Statement.Text.FirstWord().Word;

    /// <summary>Whether it fixes the calibration that stands for the whole file, if no earlier one did.</summary>
    public bool IsMain => Name is "stoch_simul" or "estimation";
}
