using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Dsge.Estimation;

/// <summary>Functions of a symmetric matrix, which act on its eigenvalues.</summary>
internal static class Spectrum
{
    public static Matrix<double> Apply(Matrix<double> symmetric, Func<double, double> function) => Apply(symmetric.Evd(Symmetricity.Symmetric), function);

    public static Matrix<double> Apply(Evd<double> spectrum, Func<double, double> function)
    {
        Matrix<double> vectors = spectrum.EigenVectors;
        double[] values = [.. spectrum.EigenValues.Select(value => function(value.Real))];
        return Matrix<double>.Build.Dense(values.Length, values.Length, (i, j) =>
        {
            double sum = 0;
            for (int k = 0; k < values.Length; k++)
            {
                sum += vectors.At(i, k) * vectors.At(j, k) * values[k];
            }

            return sum;
        });
    }
}
