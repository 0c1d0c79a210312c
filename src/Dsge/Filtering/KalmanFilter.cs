using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>
/// The general filter, a period at a time: it handles any pattern of missing values, and is the check on the fast route.
/// The covariance is updated in Joseph's form, P ← JPJ′ + LL′ with J = A − KC and L = B − KD, which is
/// insensitive to errors in the gain. The textbook form loses most digits when innovations are nearly collinear.
/// </summary>
internal sealed class KalmanFilter
{
    /// <summary>A series has no surprise of its own when that is less than this share of its unconditional variance: rounding.</summary>
    private const double SingularShare = 1e-14;

    private readonly StateSpace _model;
    private readonly Sample _sample;
    private readonly Elimination _elimination;

    // Side by side: [PA′ | PC′] above [x′A′ | x′C′], then [DB′ | DD′], and [F, v | CPA′ + DB′].
    private readonly Matrix _predicted;
    private readonly Matrix _noise;
    private readonly Matrix _system;
    private readonly Matrix _closedLoop;
    private readonly Matrix _smallestVariance;

    public KalmanFilter(StateSpace model, Sample sample, Workspace workspace)
    {
        (_model, _sample) = (model, sample);
        (int n, int p) = (model.States, model.Series);
        _elimination = new Elimination(p, workspace);
        _predicted = workspace.Pair(n + 1, n, p);
        _noise = workspace.Pair(p, n, p);
        _system = workspace.Pair(p, p + 1, n);
        _closedLoop = workspace.Matrix(n + model.Disturbances, n);
        _smallestVariance = workspace.Matrix(1, p);
    }

    /// <summary>Where the last failed run found a series that those before it and the past predict exactly.</summary>
    public (int Period, int Series) Singularity { get; private set; }

    /// <summary>Takes in a new state space, with its stationary covariance.</summary>
    [MethodImpl(Hot)]
    public void Prepare(in Matrix stationary)
    {
        int n = _model.States;
        Matrix c = _model.C, scratch = _system.RightOf(_model.Series + 1);
        _noise.SetProduct(_model.Impact.RightOf(n).T, _model.Impact);
        scratch.SetProduct(c, stationary);
        for (int j = 0; j < c.Rows; j++)
        {
            _smallestVariance[0, j] = SingularShare * (scratch.Row(j).Dot(c.Row(j)) + _noise.RightOf(n)[j, j]);
        }
    }

    /// <param name="first">The first period.</param>
    /// <param name="end">The period after the last.</param>
    /// <param name="state">The covariance of the states above their mean, which the run moves forward.</param>
    /// <param name="deviance">Gains Σ log det F + v′F⁻¹v over the periods after the presample.</param>
    [MethodImpl(Hot)]
    public SolutionStatus Run(int first, int end, in Matrix state, ref double deviance)
    {
        (int n, int p) = (_model.States, _model.Series);
        Matrix dynamics = _model.Dynamics, impact = _model.Impact, ahead = _predicted.Left(n), seen = _predicted.RightOf(n);
        Matrix gain = _system.RightOf(p + 1), j = _closedLoop.RowRange(0, n), l = _closedLoop.RowRange(n, impact.Rows);
        LogProduct determinant = new();
        for (int t = first; t < end; t++)
        {
            _predicted.SetProduct(state, dynamics);
            _system.Left(p).SetSum(_noise.RightOf(n), _model.C, seen);
            gain.SetSum(_noise, _model.C, ahead);
            ReadOnlySpan<double> observed = _sample[t];
            SetInnovations(observed, seen.Row(n), gain);
            bool solved = _elimination.TrySolve(_system, swapRows: false);
            for (int k = 0; k < p; k++)
            {
                double variance = _elimination.Pivot(k);
                if (double.IsNaN(observed[k]))
                {
                    continue;
                }

                if (!(variance > _smallestVariance[0, k] && variance < double.PositiveInfinity))
                {
                    Singularity = (t, k);
                    return double.IsFinite(variance) ? SolutionStatus.StochasticSingularity : SolutionStatus.NumericalFailure;
                }

                if (t >= _sample.Presample)
                {
                    determinant.Multiply(variance);
                    deviance += seen[n, k] * _system[k, p];
                }
            }

            if (!solved)
            {
                return SolutionStatus.NumericalFailure;
            }

            // The transposes J′ and L′; then PJ′, whose extra row is the new mean, since it holds −v where PC′ stands.
            j.SetDifference(dynamics, dynamics.RightOf(n), gain);
            l.SetDifference(impact, impact.RightOf(n), gain);
            ahead.SetDifference(ahead, seen, gain);
            state.Row(n).CopyFrom(ahead.Row(n));
            state.RowRange(0, n).SetProduct(j.T, ahead);
            state.RowRange(0, n).AddProduct(l.T, l);
        }

        deviance += determinant.Value;
        return SolutionStatus.Ok;
    }

    /// <summary>Turns the predictions into −v. A missing series becomes independent noise that moves nothing.</summary>
    [MethodImpl(Inline)]
    private void SetInnovations(ReadOnlySpan<double> observed, Matrix predictions, Matrix gain)
    {
        int p = observed.Length;
        for (int k = 0; k < p; k++)
        {
            bool missing = double.IsNaN(observed[k]);
            _system[k, p] = predictions[0, k] = missing ? 0 : predictions[0, k] - (observed[k] - _model.Mean[0, k]);
            if (missing)
            {
                gain.Row(k).Clear();
                for (int other = 0; other < p; other++)
                {
                    _system[k, other] = _system[other, k] = other == k ? 1 : 0;
                }
            }
        }
    }
}
