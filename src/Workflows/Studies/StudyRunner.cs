using System.Runtime.ExceptionServices;

namespace PhaseFit.Workflows.Studies;

/// <summary>Works through a study's recordings on several threads of one process, which so compiles its code once.</summary>
internal static class StudyRunner
{
    /// <summary>Those without a current result.</summary>
    public static IReadOnlyList<Slot> FindOpen(IReadOnlyList<Slot> slots, int workers, IProgress<JobStep>? progress)
    {
        var isCurrent = new bool[slots.Count];
        ForEach(slots.Count, workers, i => isCurrent[i] = slots[i].IsCurrent(),
            done => progress?.Report(new("Looking for changes", (double)done / slots.Count)));
        return [.. slots.Where((_, i) => !isCurrent[i])];
    }

    public static void Analyse(IReadOnlyList<Slot> slots, int workers, long memoryBytes, IProgress<JobStep>? progress)
    {
        var budget = new MemoryGate(memoryBytes);
        ForEach(slots.Count, workers, i => budget.Spend(MemoryGate.Estimate(slots[i].Entry.Job), slots[i].Analyse),
            done => progress?.Report(new(Invariant($"Analysed {done:N0} of {slots.Count:N0}"), (double)done / slots.Count)));
        if (Math.Min(workers, slots.Count) < 2)
            return;

        // The budget rests on estimates, so the memory may have gone to a neighbour.
        foreach (var slot in slots.Where(slot => slot.RanOutOfMemory))
        {
            progress?.Report(new($"Analysing {slot.Entry.Name} alone"));
            GC.Collect();
            slot.Analyse();
        }
    }

    // On threads of their own: these wait for memory, and the jobs need the pool for their own work.
    private static void ForEach(int count, int workers, Action<int> work, Action<int> tellDone)
    {
        if (count == 0)
            return;
        var gate = new Lock();
        int next = -1, done = 0;
        tellDone(0);
        try
        {
            Task.WaitAll(Enumerable.Range(0, Math.Min(workers, count)).Select(_ =>
                Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        }
        catch (AggregateException several)
        {
            ExceptionDispatchInfo.Throw(several.InnerExceptions[0]);
        }

        void Work()
        {
            for (int i; (i = Interlocked.Increment(ref next)) < count;)
            {
                work(i);
                lock (gate)
                    tellDone(++done);
            }
        }
    }
}
