using Dsge.Filtering;
using Dsge.Modeling;

namespace Dsge;

/// <summary>
/// The exact Gaussian log likelihood of a model's first-order solution, as a function of the estimated parameters θ.
/// It holds its own copy of the model's other values and of the data, and all the memory that it needs. Use one for each thread.
/// </summary>
public sealed class Likelihood
{
    private readonly ModelCode _code;
    private readonly double[] _values;
    private readonly int[] _estimated;
    private BatchEvaluator? _batch;

    internal Likelihood(ModelCode code, double[] values, Sample sample)
    {
        (_code, _values, Sample) = (code, values, sample);
        IReadOnlyList<ParameterDescription> all = code.Description.Parameters;
        _estimated = [.. Enumerable.Range(0, all.Count).Where(i => all[i].IsEstimated)];
        Parameters = [.. _estimated.Select(i => all[i].Name)];
        Evaluator = new Evaluator(code, values, _estimated, sample);
    }

    /// <summary>
    /// The estimated parameters in declaration order, which is the order of θ. A shock's name stands for its standard
    /// deviation, an observed variable's for that of its measurement error, and <c>corr(e_a,e_b)</c> for a correlation.
    /// </summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>How the last call of <see cref="Evaluate"/> ended.</summary>
    public SolutionStatus Status => Evaluator.Status;

    internal Evaluator Evaluator { get; }

    internal Sample Sample { get; }

    internal ModelDescription Model => _code.Description;

    /// <summary>A new θ, with the values that the model had when this likelihood was created.</summary>
    public double[] InitialValues() => Array.ConvertAll(_estimated, i => _values[i]);

    /// <summary>
    /// The log likelihood at θ, with its constant. The result depends on θ alone, and the call allocates nothing.
    /// Bounds and priors play no part.
    /// </summary>
    /// <returns>−∞ where there is none; <see cref="Status"/> then says why.</returns>
    /// <exception cref="ArgumentException">θ does not have one value for each of <see cref="Parameters"/>.</exception>
    [MethodImpl(Hot)]
    public double Evaluate(ReadOnlySpan<double> theta) =>
        theta.Length == _estimated.Length ? Evaluator.Evaluate(theta) : throw WrongLength(theta.Length, nameof(theta));

    /// <summary>
    /// Evaluates many θ over several threads. Each result has the bits that <see cref="Evaluate"/> would give, however many
    /// threads there are. The threads' memory is kept for the next batch, and <see cref="Status"/> does not change.
    /// </summary>
    /// <exception cref="ArgumentException">A θ does not have one value for each of <see cref="Parameters"/>.</exception>
    public Evaluation[] EvaluateBatch(IReadOnlyList<double[]> thetas, BatchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(thetas);
        options ??= new BatchOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        foreach (double[]? theta in thetas)
        {
            if (theta?.Length != _estimated.Length)
            {
                throw WrongLength(theta?.Length ?? 0, nameof(thetas));
            }
        }

        _batch ??= new BatchEvaluator(() => new Evaluator(_code, _values, _estimated, Sample));
        return _batch.Run(thetas, options);
    }

    /// <summary>Puts <see cref="Status"/> into words that name the cause.</summary>
    public string ExplainStatus() => Evaluator.Explain();

    /// <summary>The same function on memory of its own, for another thread.</summary>
    public Likelihood Clone() => new(_code, _values, Sample);

    /// <summary>Throws if the model is stochastically singular whatever θ is, rather than at an unlucky starting point.</summary>
    internal void RejectSingularModel()
    {
        SingularityChecks.CountDisturbances(Model, _values, Sample);
        double[] theta = InitialValues();
        Evaluate(theta);
        if (Status != SolutionStatus.StochasticSingularity)
        {
            return;
        }

        string cause = ExplainStatus();
        double[] nearby = [.. theta.Select((value, i) => value == 0 ? 0.01 : value * (1 - (0.01 / (i + 1))))];
        Evaluate(nearby);
        if (Status == SolutionStatus.StochasticSingularity)
        {
            throw new DsgeException(Status, cause);
        }

        Evaluate(theta);
    }

    private ArgumentException WrongLength(int length, string argument) => new(
        $"θ has {Wording.Count(length, "value")}, but {Model.Name} estimates {Wording.Count(_estimated.Length, "parameter")}: {Wording.List(Parameters)}.",
        argument);
}
