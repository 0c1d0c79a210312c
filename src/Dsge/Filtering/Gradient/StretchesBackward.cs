using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>
/// Differentiates the part of the deviance that does not depend on the data, back through the joins of the stretches.
/// P̄ is held fixed. A change in the model then leaves each period a residual Q in the Riccati equation, and to first order
/// a join is J = J_b(I − QₐS_b)Jₐ, S = Sₐ + Jₐ′S_b(I − QₐS_b)Jₐ and Q = Q_b + J_bQₐJ_b′, and adds tr QₐS_b to the deviance.
/// These sums are finite, so they hold where J has unit roots, and a Lyapunov equation in J would be singular.
/// </summary>
internal sealed class StretchesBackward
{
    private readonly Stretches _stretches;
    private readonly int _blockLength;
    private readonly Slopes[] _slopes;
    private readonly Matrix _transposed;
    private readonly Matrix _carried;
    private readonly Matrix _viaInformation;
    private readonly Matrix _viaPower;

    public StretchesBackward(Stretches stretches, int blockLength, int states, Workspace workspace)
    {
        Matrix Square() => workspace.Matrix(states, states);

        (_stretches, _blockLength, _slopes) = (stretches, blockLength, new Slopes[stretches.All.Count]);
        (_transposed, _carried, _viaInformation, _viaPower) = (Square(), Square(), Square(), Square());
        for (int i = 0; i < _slopes.Length; i++)
        {
            Stretch stretch = stretches.All[i];
            (Slopes? earlier, Slopes? later) = stretch.Periods == 1 ? (null, null) : (Of(stretch.Earlier!), Of(stretch.Later!));
            _slopes[i] = new(stretch, Square(), Square(), Square(), earlier, later);
        }
    }

    /// <summary>After <see cref="Run"/>, this holds the sums over all periods.</summary>
    public Slopes OnePeriod => _slopes[0];

    public Slopes Of(Stretch stretch) => _slopes[_stretches.All.IndexOf(stretch)];

    [MethodImpl(Hot)]
    public void Clear()
    {
        foreach (Slopes slopes in _slopes)
        {
            slopes.OnInformation.Clear();
            slopes.OnPower.Clear();
            slopes.OnResidual.Clear();
            slopes.Count = 0;
            if (slopes.Stretch.Periods < _blockLength)
            {
                _stretches.SumWithinBlock(slopes.Stretch);
            }
        }
    }

    /// <param name="withResidual">Whether Q matters. At P̄ = 0 with a square D, it has no first-order term.</param>
    [MethodImpl(Hot)]
    public void Run(bool withResidual)
    {
        for (int i = _slopes.Length - 1; i > 0; i--)
        {
            Split(_slopes[i], withResidual);
        }

        _transposed.SetTranspose(OnePeriod.OnResidual);
        OnePeriod.OnResidual.AddScaled(1, _transposed);
        OnePeriod.OnResidual.SetScaled(0.5, OnePeriod.OnResidual);
    }

    [MethodImpl(Hot)]
    private void Split(Slopes whole, bool withResidual)
    {
        Slopes a = whole.Earlier!, b = whole.Later!;
        Matrix power = a.Stretch.Power.GetValueOrDefault(), laterPower = b.Stretch.Power.GetValueOrDefault(), information = b.Stretch.Information;
        _transposed.SetTranspose(power);
        _carried.SetProduct(power, whole.OnInformation);
        _viaInformation.SetProduct(information, _carried);
        a.OnInformation.AddScaled(1, whole.OnInformation);
        b.OnInformation.AddProduct(_carried, _transposed);
        a.OnPower.AddScaled(1, _viaInformation);
        a.Count += whole.Count;
        b.Count += whole.Count;
        bool movesState = whole.Stretch.Power is not null;
        if (movesState)
        {
            _viaPower.SetProduct(laterPower.T, whole.OnPower);
            a.OnPower.AddScaled(1, _viaPower);
            b.OnPower.AddProduct(whole.OnPower, _transposed);
        }

        if (withResidual && movesState)
        {
            _viaInformation.AddScaled(2, _viaPower);
            _carried.SetProduct(whole.OnResidual, laterPower);
            a.OnResidual.AddProduct(laterPower.T, _carried);
            b.OnResidual.AddScaled(1, whole.OnResidual);
        }

        if (withResidual)
        {
            _carried.SetProduct(_viaInformation, _transposed);
            a.OnResidual.SetDifference(a.OnResidual, _carried, information);
            a.OnResidual.AddScaled(whole.Count, information);
        }
    }

    /// <summary>The derivatives of the deviance with respect to one stretch's S, J (halved) and Q (but for symmetry).</summary>
    internal sealed record Slopes(Stretch Stretch, Matrix OnInformation, Matrix OnPower, Matrix OnResidual, Slopes? Earlier, Slopes? Later)
    {
        /// <summary>How often the stretch occurs in the sample, less how often in the presample.</summary>
        public double Count { get; set; }
    }
}
