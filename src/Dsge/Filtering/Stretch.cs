using Dsge.Numerics;

namespace Dsge.Filtering;

/// <summary>What a number of consecutive periods do in the constant-gain filter, whatever their data.</summary>
internal sealed class Stretch(int periods, Stretch? earlier, Stretch? later, Matrix information)
{
    public int Periods => periods;

    /// <summary>The first part, whose length is a power of two. A single period has no parts.</summary>
    public Stretch? Earlier => earlier;

    public Stretch? Later => later;

    /// <summary>S = Σ (HJᵗ)′HJᵗ.</summary>
    public Matrix Information => information;

    /// <summary>J to the power of the number of periods. Unless that is a power of two, only a run that hands on its state needs it.</summary>
    public Matrix? Power { get; set; }
}

/// <summary>The stretches that the runs are made of, by the binary digits of their lengths. Joining a to b gives S = Sₐ + Jₐ′S_bJₐ and J = J_bJₐ.</summary>
internal sealed class Stretches(SteadyGain gain, BlockedGain blocked, int states, int series, Workspace workspace)
{
    private readonly Matrix _scratch = workspace.Matrix(states, states);

    /// <summary>Those that the likelihood reads. The parts of a stretch within one block matter only to the gradient.</summary>
    private Stretch[] _used = [];

    /// <summary>Parts come before the whole.</summary>
    public List<Stretch> All { get; } = [];

    public Stretch Add(int periods, bool withPower, bool used = true)
    {
        int first = int.IsPow2(periods) ? periods / 2 : 1 << int.Log2(periods);
        bool partsUsed = used && periods > 1 << blocked.Level;
        (Stretch? earlier, Stretch? later) = periods == 1 ? (null, null) : (Part(first), Part(periods - first));
        Stretch Part(int length) => All.Find(known => known.Periods == length && known.Power is not null && (!partsUsed || _used.Contains(known)))
            ?? Add(length, withPower, partsUsed);

        if (All.Find(known => known.Periods == periods) is not { } stretch)
        {
            All.Add(stretch = new(periods, earlier, later, workspace.Matrix(states, states)));
        }

        stretch.Power ??= int.IsPow2(periods) ? gain.Power(int.Log2(periods)) : withPower ? workspace.Matrix(states, states) : null;
        _used = used && !_used.Contains(stretch) ? [.. _used, stretch] : _used;
        return stretch;
    }

    [MethodImpl(Hot)]
    public void Update()
    {
        foreach (Stretch stretch in _used)
        {
            if (stretch.Periods <= 1 << blocked.Level)
            {
                SumWithinBlock(stretch);
                continue;
            }

            Matrix power = stretch.Earlier!.Power.GetValueOrDefault();
            _scratch.SetProduct(stretch.Later!.Information, power);
            stretch.Information.SetSum(stretch.Earlier.Information, power.T, _scratch);
            if (!int.IsPow2(stretch.Periods) && stretch.Power is { } total)
            {
                total.SetProduct(stretch.Later.Power.GetValueOrDefault(), power);
            }
        }
    }

    [MethodImpl(Hot)]
    public void SumWithinBlock(Stretch stretch)
    {
        Matrix o = blocked.O.RowRange(0, stretch.Periods * series);
        stretch.Information.SetProduct(o.T, o);
    }
}
