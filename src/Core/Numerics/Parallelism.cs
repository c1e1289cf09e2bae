using System.Runtime.ExceptionServices;

namespace PhaseFit.Core.Numerics;

/// <summary>Runs independent jobs on all cores.</summary>
internal static class Parallelism
{
    /// <summary>The results in order. A job's exception comes out as it was thrown.</summary>
    public static T[] Map<T>(int count, Func<int, T> job, CancellationToken cancellation) =>
        Map(count, Environment.ProcessorCount, job, cancellation);

    /// <summary>For jobs of which only so many fit in memory at once.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> job, CancellationToken cancellation)
    {
        Cancellation.Check(cancellation);
        if (count == 1)
            return [job(0)];
        var results = new T[count];
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = threads };
        try
        {
            Parallel.For(0, count, options, k =>
            {
                Cancellation.Check();
                results[k] = job(k);
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return results;
    }

    /// <summary>
    /// The results, in order, for the pieces [from, to) of so many items. The pieces do not depend on the number of cores,
    /// so neither does a sum of their results.
    /// </summary>
    public static T[] InPieces<T>(int count, int perPiece, Func<int, int, T> job) => Map(
        (int)((count + (long)perPiece - 1) / perPiece),
        piece => job(piece * perPiece, (int)Math.Min(count, (piece + 1L) * perPiece)),
        CancellationToken.None);

    public static void InPieces(int count, int perPiece, Action<int, int> job) => InPieces(count, perPiece, (from, to) =>
    {
        job(from, to);
        return true;
    });

    /// <summary>For items that are too small to be a job each.</summary>
    public static void ForEach(int count, int perPiece, Action<int> job) => InPieces(count, perPiece, (from, to) =>
    {
        for (int item = from; item < to; item++)
            job(item);
    });
}
