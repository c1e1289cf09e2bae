namespace PhaseFit.Core;

/// <summary>
/// The token of the job that is running. It flows to the threads that the job starts, so that the numerics can stop without
/// each method passing it on.
/// </summary>
internal static class Cancellation
{
    private static readonly AsyncLocal<CancellationToken> OfJob = new();

    /// <summary>A job within another, with no token of its own, keeps the outer one's.</summary>
    public static T During<T>(Func<T> work, CancellationToken token)
    {
        var outer = OfJob.Value;
        OfJob.Value = token.CanBeCanceled ? token : outer;
        try
        {
            Check(token);
            return work();
        }
        finally
        {
            OfJob.Value = outer;
        }
    }

    /// <exception cref="OperationCanceledException">The job was cancelled.</exception>
    public static void Check() => OfJob.Value.ThrowIfCancellationRequested();

    /// <summary>For a method that has a token of its own as well.</summary>
    public static void Check(CancellationToken own)
    {
        own.ThrowIfCancellationRequested();
        Check();
    }
}
