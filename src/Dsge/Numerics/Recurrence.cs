namespace Dsge.Numerics;

/// <summary>The linear recursion x(t) ← x(t) + x(t − 1)·Φ down the rows of a matrix.</summary>
internal static unsafe class Recurrence
{
    [MethodImpl(Hot)]
    public static void Run(in Matrix rows, in Matrix phi)
    {
        int order = phi.Rows;
        nint stride = rows.Stride, down = phi.Stride;
        double* previous = rows.Data;
        for (int t = rows.Rows - 1; t > 0; t--, previous += stride)
        {
            for (int j = 0; j < order; j += Lanes.Count)
            {
                // Each row waits for the one before, so four partial sums shorten the wait.
                Lanes s0 = Lanes.Load(previous + stride + j), s1 = default, s2 = default, s3 = default;
                double* column = phi.Data + j;
                int k = 0;
                for (; k + 4 <= order; k += 4, column += 4 * down)
                {
                    s0 = Lanes.MultiplyAdd(Lanes.Broadcast(previous + k), Lanes.Load(column), s0);
                    s1 = Lanes.MultiplyAdd(Lanes.Broadcast(previous + k + 1), Lanes.Load(column + down), s1);
                    s2 = Lanes.MultiplyAdd(Lanes.Broadcast(previous + k + 2), Lanes.Load(column + (2 * down)), s2);
                    s3 = Lanes.MultiplyAdd(Lanes.Broadcast(previous + k + 3), Lanes.Load(column + (3 * down)), s3);
                }

                for (; k < order; k++, column += down)
                {
                    s0 = Lanes.MultiplyAdd(Lanes.Broadcast(previous + k), Lanes.Load(column), s0);
                }

                (s0 + (s1 + (s2 + s3))).Store(previous + stride + j);
            }
        }
    }
}
