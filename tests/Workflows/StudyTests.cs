using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Support;
using PhaseFit.Workflows.Steps;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void While_a_run_works_its_summary_says_so_and_another_run_is_refused()
    {
        var lab = new Lab(1, seconds: 40);
        var job = new PhaseJob(_folder.Write("a.csv", Lab.Csv(("V", lab.Wave(lab.Phase())))));
        string output = _folder.PathOf("out"), page = null;
        Study first = new([new("a", job)]), second = new([new("a", job with { Grid = 64 })]);
        Exception refusal = null;
        first.Run(output);

        var outcomes = second.Run(output, new Watcher(step =>
        {
            if (step.Name != "Analysed 0 of 1")
                return;
            page = File.ReadAllText(Path.Combine(output, "report.html"));
            refusal = Record.Exception(() => first.Run(output));
        }));

        Assert.Contains("Unfinished: 1 pending", page);
        Assert.Contains("Another run is using", Assert.IsType<InputException>(refusal).Message);
        Assert.Null(Assert.Single(outcomes).Cause);
        Assert.Equal(64, Reporting.Result.Read(Path.Combine(outcomes[0].Folder, "result.json")).Oscillators[0].Waveform.Count);
    }

    [Fact]
    public void Work_overlaps_within_the_memory_budget_and_what_exceeds_it_runs_alone()
    {
        var budget = new MemoryGate(100);
        using var pair = new Barrier(2);
        List<(long Need, long InUse)> seen = [];
        long inUse = 0;

        // Neither of the first two can end unless both run at once.
        Run([50, 50], () => pair.SignalAndWait(TestContext.Current.CancellationToken));
        Run([60, 60, 30, 500, 30, 60, 500, 30], () => Thread.Sleep(5));

        Assert.Equal(10, seen.Count);
        Assert.All(seen, each => Assert.InRange(each.InUse, each.Need, Math.Max(100, each.Need)));

        void Run(long[] needs, Action work)
        {
            var threads = Array.ConvertAll(needs, need => new Thread(() => budget.Spend(need, () =>
            {
                lock (seen)
                    seen.Add((need, Interlocked.Add(ref inUse, need)));
                work();
                Interlocked.Add(ref inUse, -need);
            })));
            Array.ForEach(threads, thread => thread.Start());
            Array.ForEach(threads, thread => thread.Join());
        }
    }

    [Theory]
    [InlineData(2, 1, true)]
    [InlineData(2, 2, false)]
    [InlineData(1, 1, false)]
    public void What_runs_out_of_memory_beside_others_is_tried_once_more_alone(int workers, int shortages, bool isDone)
    {
        var lab = new Lab(1, seconds: 40);
        var job = new PhaseJob(_folder.Write("a.csv", Lab.Csv(("V", lab.Wave(lab.Phase())))));
        Slot[] slots = [new(_folder.Root, new("a", new Starved(job, shortages))), new(_folder.Root, new("b", job))];

        StudyRunner.Analyse(slots, workers, long.MaxValue, progress: null);

        Assert.Equal([(isDone, !isDone), (true, false)], slots.Select(slot => (slot.Outcome().IsDone, slot.RanOutOfMemory)));
    }

    [Fact]
    public void Every_option_changes_a_jobs_fingerprint()
    {
        var job = new CouplingJob("a.csv");
        Job[] jobs =
        [
            job, job with { Signals = ["A", "B"] }, job with { Signals = ["A,B"] }, job with { Events = ["e.txt"] },
            job with { Reading = new() { RateHz = 10 } }, job with { Reading = new() { TimeUnit = TimeUnits.Find("ms") } },
            job with { Method = new PhaseEstimation.HilbertPhase() }, job with { Checks = new() { Trees = true } },
            job with { Estimator = job.Estimator with { Seed = 2 } }, new AnalysisJob("a.csv"),
        ];

        Assert.Distinct(jobs.Select(Fingerprint.OfOptions));
    }

    [Fact]
    public void Two_entries_cannot_share_a_name()
    {
        var study = new Study([new("a", new PhaseJob("1.csv")), new("a", new PhaseJob("2.csv"))]);

        Assert.Contains("Two recordings are named 'a'", Assert.Throws<InputException>(() => study.Run(_folder.Root)).Message);
    }

    /// <summary>Finds no memory so many times, and then does the other job.</summary>
    private sealed record Starved(PhaseJob Job, int Shortages) : Job
    {
        private int _tries;

        internal override string Command => Job.Command;

        internal override IReadOnlyList<string> Inputs => Job.Inputs;

        private protected override IReadOnlyList<Chapter> Compute(JobLog log)
        {
            if (_tries++ < Shortages)
                throw new InsufficientMemoryException();
            var signal = RecordingFile.Read(Inputs[0])["V"];
            return [new PhaseChapter([Oscillator.Of(Job.Method.Estimate(signal), signal, stimulus: null)])];
        }
    }

    private sealed class Watcher(Action<JobStep> see) : IProgress<JobStep>
    {
        public void Report(JobStep value) => see(value);
    }

    [Fact]
    public void A_refused_folder_gets_no_mark_and_an_old_mark_hides_no_recording()
    {
        using var folder = new ScratchFolder();
        string[] own =
            [.. "results/b.csv results/day/c.csv slurm/1/d.csv summary.csv".Split(' ').Select(name => folder.Write(name, "1"))];
        Assert.Throws<InputException>(() => new Study([new("b", new PhaseJob(own[0]))]).Run(folder.Root));
        Assert.False(StudyFolder.IsAt(folder.Root));

        folder.Write(".phasefit-study", "");
        Assert.Equal(own.Select(Path.GetFullPath), RecordingSearch.Find([folder.Root], "elsewhere"));
    }
}
