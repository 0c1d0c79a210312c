using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>
/// The exact likelihood of consecutive periods with nothing missing, without a covariance recursion. The constant-gain filter
/// gives innovations v. The true covariance at the start exceeds P̄ by Δ, and with s = Σ (HJᵗ)′v and S = Σ (HJᵗ)′HJᵗ
/// the deviance is T log det F + Σ v′v + log det(I + SΔ) − s′Δ(I + SΔ)⁻¹s.
/// </summary>
internal sealed class CompleteRun
{
    private const double Epsilon = 1.1e-16;

    private readonly StateSpace _model;
    private readonly SteadyGain _gain;
    private readonly BlockedGain _blocked;
    private readonly Elimination _elimination;

    // A row for each block of periods.
    private readonly Matrix _data;
    private readonly Matrix _deviations;
    private readonly Matrix _states;
    private readonly Matrix _innovations;
    private readonly Matrix _scores;

    private readonly Matrix _means;
    private readonly Matrix _scratch;
    private readonly Matrix _system;

    /// <summary>A run that hands its state on must be a whole number of blocks.</summary>
    public CompleteRun(StateSpace model, RunRoute route, (int First, int Count) periods, bool handsOn, Workspace workspace)
    {
        (_model, _gain, _blocked, First, End) = (model, route.Gain, route.Blocked, periods.First, periods.First + periods.Count);
        (int n, int p, int length) = (model.States, model.Series, 1 << _blocked.Level);
        int blocks = (periods.Count + length - 1) / length;
        (HandsOn, Stretch) = (handsOn, route.Stretches.Add(periods.Count, withPower: handsOn));
        _elimination = new Elimination(n, workspace);
        (_data, _deviations, _innovations) = (workspace.Matrix(blocks, p * length), workspace.Matrix(blocks, p * length), workspace.Matrix(blocks, p * length));
        (_states, _scores, _means) = (workspace.Matrix(blocks + 1, n), workspace.Matrix(blocks, n), workspace.Matrix(1, p * length));
        (Excess, _scratch) = (workspace.Matrix(n, n), workspace.Matrix(n, n));
        _system = HandsOn ? workspace.Pair(n, n + 1, n) : workspace.Matrix(n, n + 1);
        for (int t = 0; t < periods.Count; t++)
        {
            for (int j = 0; j < p; j++)
            {
                _data[t / length, (t % length * p) + j] = route.Sample[First + t][j];
            }
        }
    }

    public int First { get; }

    public int End { get; }

    public bool HandsOn { get; }

    public Stretch Stretch { get; }

    public Matrix StartingMean => _states.Row(0);

    /// <summary>Δ.</summary>
    public Matrix Excess { get; }

    /// <summary>After a run, the column (I + SΔ)⁻¹s.</summary>
    public Matrix Correction => _system.Block(0, _system.Rows, _system.Rows, 1);

    /// <summary>After a run of T periods that hands on, (I + SΔ)⁻¹(Jᵀ)′.</summary>
    public Matrix Carry => _system.RightOf(_system.Rows + 1);

    /// <param name="state">The covariance of the states above their mean, which is moved forward if more periods follow.</param>
    /// <param name="deviance">Gains this run's share.</param>
    /// <returns>An estimate of the rounding error in that share; not finite if the run failed.</returns>
    [MethodImpl(Hot)]
    public double Run(in Matrix state, ref double deviance)
    {
        int n = _model.States, periods = End - First;
        double squares = Filter(state.Row(n));
        Matrix score = SumScores();

        Excess.SetCombination(state, -1, _gain.Covariance);
        _system.Left(n).SetIdentity();
        _system.Left(n).AddProduct(Stretch.Information, Excess);
        Correction.SetTranspose(score);
        if (HandsOn)
        {
            Carry.SetTranspose(Stretch.Power.GetValueOrDefault());
        }

        if (!_elimination.TrySolve(_system) || _elimination.Determinant is not (double logDeterminant, true))
        {
            return double.NaN;
        }

        // The row ((I + SΔ)⁻¹s)′Δ is how far the data move the estimate of the state at the start, with its sign reversed.
        Matrix revision = _scratch.Row(0);
        revision.SetProduct(Correction.T, Excess);
        deviance += (periods * _gain.LogDeterminant) + squares + logDeterminant - revision.Dot(score);
        double error = EstimateError(revision, squares);
        if (HandsOn)
        {
            HandOn(state, revision);
        }

        return error;
    }

    /// <returns>The sum of the squared innovations.</returns>
    [MethodImpl(Hot)]
    private double Filter(in Matrix mean)
    {
        int blocks = _data.Rows, p = _model.Series;
        for (int j = 0; j < _means.Columns; j += p)
        {
            for (int k = 0; k < p; k++)
            {
                _means[0, j + k] = _model.Mean[0, k];
            }
        }

        _deviations.SetCombination(_data, -1, _means.Repeated(blocks));
        _states.Row(0).CopyFrom(mean);
        _states.RowRange(1, blocks).SetProduct(_deviations, _blocked.Gamma);
        Recurrence.Run(_states, _blocked.Phi);
        _innovations.SetProduct(_deviations, _blocked.Theta);
        _innovations.AddProduct(_states, _blocked.TransposedO);

        // The last block may reach past the data.
        for (int j = ((End - First) * p) - ((blocks - 1) * _data.Columns); j < _data.Columns; j++)
        {
            _innovations[blocks - 1, j] = 0;
        }

        return _innovations.SquaredNorm();
    }

    /// <summary>Sums s′ as a tree: at each level, every second row is carried back by a power of J onto the row before it.</summary>
    [MethodImpl(Hot)]
    private Matrix SumScores()
    {
        Matrix rows = _scores;
        rows.SetProduct(_innovations, _blocked.O);
        for (int level = _blocked.Level; rows.Rows > 1; level++)
        {
            int pairs = rows.Rows / 2;
            rows.EveryOtherRow(0, pairs).AddProduct(rows.EveryOtherRow(1, pairs), _gain.Power(level));
            rows = rows.EveryOtherRow(0, rows.Rows - pairs);
        }

        return rows;
    }

    /// <summary>At the end, the mean is x − JᵀΔ(I + SΔ)⁻¹s and the covariance P̄ + JᵀΔ(I + SΔ)⁻¹(Jᵀ)′, for T periods.</summary>
    [MethodImpl(Hot)]
    private void HandOn(in Matrix state, in Matrix revision)
    {
        int n = _model.States;
        Matrix power = Stretch.Power.GetValueOrDefault();
        for (int i = 0; i < n; i++)
        {
            state[n, i] = _states[_data.Rows, i] - power.Row(i).Dot(revision);
        }

        _scratch.SetProduct(Excess, Carry);
        state.RowRange(0, n).SetSum(_gain.Covariance, power, _scratch);
    }

    /// <summary>
    /// Adds up the ways in which digits are lost: the rounding of S and Δ and of their product, as the determinant and the
    /// correction feel it; cancellation against Σ v′v, which an ill-conditioned D magnifies; and an inexact P̄, which acts as a
    /// wrong shock in every period.
    /// </summary>
    [MethodImpl(Hot)]
    private double EstimateError(in Matrix revision, double squares)
    {
        int n = _model.States;
        double product = 0, throughS = 0, throughExcess = 0, drift = 0, size = squares + (_data.Rows * _data.Columns);
        for (int i = 0; i < n; i++)
        {
            double information = Math.Abs(Stretch.Information[i, i]), variance = Math.Abs(_model.Stationary[i, i]) + _gain.Covariance[i, i];
            product += information * variance;
            throughS += information * revision[0, i] * revision[0, i];
            throughExcess += variance * _system[i, n] * _system[i, n];
            drift += information * _gain.Residual[0, i];
        }

        double rounding = product + throughS + throughExcess + Math.Sqrt(product * throughS * throughExcess) + (_gain.Amplification * size);
        return (Epsilon * rounding) + (drift * size / _model.Series);
    }
}
