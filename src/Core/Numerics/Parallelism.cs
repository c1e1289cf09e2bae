using System.Runtime.ExceptionServices;

namespace PhaseFit.Core.Numerics;

/// <summary>Runs independent jobs on all cores.</summary>
internal static class Parallelism
{
    /// <summary>The results in order. A job's exception comes out as it was thrown.</summary>
    public static T[] Map<T>(int count, Func<int, T> job, CancellationToken cancellation)
    {
        var results = new T[count];
        var options =
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.For(0, count, options, k => results[k] = job(k));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return results;
    }
}
