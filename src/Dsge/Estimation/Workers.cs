using System.Runtime.ExceptionServices;

namespace Dsge.Estimation;

/// <summary>Spreads numbered jobs over threads, each of which keeps a tool of its own between calls.</summary>
internal sealed class Workers<T>(Func<T> create, int mostThreads)
    where T : class
{
    private T?[] _tools = [];

    public void For(int count, Action<int, T> job)
    {
        int threads = Math.Clamp(count, 1, mostThreads), claimed = -1;
        Array.Resize(ref _tools, Math.Max(_tools.Length, threads));
        try
        {
            Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, (thread, loop) =>
            {
                for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref claimed)) < count;)
                {
                    job(i, _tools[thread] ??= create());
                }
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
