using CsCheck;

namespace Dsge.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck seeds only a sample's first case, so each
    /// case is a sample of its own; the failure message gives the seed that repeats it.
    /// </summary>
    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (uint i = 1; i <= cases; i++)
        {
            generator.Sample(property, seed: new PCG(1, i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>A source of random numbers, for cases that are easier to build than to generate.</summary>
    public static Gen<Random> Random { get; } = Gen.Int.Select(seed => new Random(seed));
}
