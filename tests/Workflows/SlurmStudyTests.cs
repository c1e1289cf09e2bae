using System.Diagnostics;
using PhaseFit.Reporting.Studies;
using PhaseFit.Support;
using PhaseFit.Workflows.Slurm;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows.Tests;

/// <summary>Slurm's replies are scripted here; <c>.ci/slurm</c> runs the real one.</summary>
public sealed class SlurmStudyTests : IDisposable
{
    private static readonly ToolReply TimedOut =
        new(1, "", "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation");

    private readonly ScratchFolder _folder = new();
    private readonly List<string[]> _submitted = [];
    private readonly StudyCall[] _calls;
    private string _settings = "MaxArraySize            = 2\n", _queue = "";
    private Func<string[], ToolReply> _sbatch;

    public SlurmStudyTests()
    {
        _calls = [.. Enumerable.Range(0, 3).Select(Recorded)];
        _sbatch = _ => new(0, $"{40 + _submitted.Count};cluster\n");
    }

    private string Out => _folder.PathOf("out");

    private SlurmStudy Slurm => new(new(Reply), Parse, ["phasefit"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_cancelled_task_alone_is_resubmitted_and_the_numbers_equal_a_local_runs()
    {
        var first = Slurm.Submit(_calls, Out, new() { Partition = "short", Time = "1-0", MemoryBytes = 1L << 30 }, null);
        Assert.Superset(new HashSet<string> { "--array=0-1", "--partition=short", "--time=1-0", "--mem=1024M" },
            _submitted[0].ToHashSet());
        Assert.Contains("--dependency=afterany:41", _submitted[1]);

        Slurm.RunTask(Submission.Read(first.Folder), 0);
        _queue = "41|0|COMPLETED|None\n41|1|RUNNING|None\n42|N/A|PENDING|Dependency\n";
        Assert.Equal([(true, null), (false, null), (true, null)], Slurm.Status(Out).Outcomes.Select(o => (o.IsDone, o.Cause)));
        Assert.Contains("still has jobs", Assert.Throws<InputException>(() => Slurm.Submit(_calls, Out, new(), null)).Message);
        Assert.Contains("still has jobs", Assert.Throws<InputException>(() => Slurm.Script(_calls, Out, new(), null)).Message);

        _queue = "41|1|CANCELLED|None\n";
        Assert.StartsWith("Slurm task 41_1 was cancelled", Slurm.Gather(first)[1].Cause);

        var second = Slurm.Submit(_calls, Out, new(), null);
        Assert.Equal([1], second.Open);
        Slurm.RunTask(second, 0);
        Slurm.Gather(second);
        new Study([.. _calls.Select(Parse)]).Run(_folder.PathOf("local"));

        Assert.Equal(File.ReadAllText(_folder.PathOf("local/result.json")), File.ReadAllText(_folder.PathOf("out/result.json")));
        Assert.Null(Slurm.Submit(_calls, Out, new(), null));
        Assert.All(Slurm.Summarise(_calls, Out), outcome => Assert.True(outcome.IsDone));
    }

    [Theory]
    [InlineData("slurmstepd: error: *** JOB 43 ON n1 CANCELLED AT 2024-01-01T10:00:00 DUE TO TIME LIMIT ***", "longer --time")]
    [InlineData("slurmstepd: error: Detected 1 oom-kill event(s) in StepId=43.batch.", "more --memory")]
    [InlineData("slurm_script: 16: exec: phasefit: not found", "says: slurm_script: 16: exec: phasefit: not found")]
    [InlineData("GC heap initialization failed with error 0x8007000E", "more --memory")]
    [InlineData("PhaseFit starts on n1\n", "ended without a message")]
    [InlineData("", "ended without a message")]
    [InlineData(null, "no result and no log")]
    [InlineData(null, "was cancelled. Submit", "41|N/A|CANCELLED|Resources")]
    [InlineData(null, "lost its node", "41|1|NODE_FAIL|NodeDown")]
    [InlineData("error: Exceeded job memory limit", "more --memory", "41|1|CANCELLED|None")]
    [InlineData("CANCELLED AT 10:00 DUE TO NODE FAILURE", "was cancelled", "41|1|CANCELLED|BeginTime")]
    [InlineData("CANCELLED AT 10:00 DUE TO NODE FAILURE\nPhaseFit starts on n2\nCANCELLED AT 11:00", "was cancelled")]
    public void A_lost_task_is_explained_by_the_queue_and_its_log(string log, string cause, string queue = "")
    {
        var submission = Slurm.Submit(_calls, Out, new(), null);
        if (log is not null)
            File.WriteAllText(Path.Combine(submission.Folder, "phasefit-41_1.log"), log);
        _queue = queue;

        Assert.Contains(cause, Slurm.Status(Out).Outcomes[1].Cause);
    }

    [Fact]
    public void A_rejected_resubmission_keeps_the_causes_and_an_accepted_one_reopens_the_summary()
    {
        _folder.Write("1.csv", "");
        var first = Slurm.Submit(_calls, Out, new(), null);
        Slurm.RunTask(first, 1);
        Assert.False(StudyReport.IsFinished(Out));
        string[] causes = [.. Slurm.Gather(first).Select(outcome => outcome.Cause)];
        var accept = _sbatch;

        _sbatch = _ => new(1, "", "sbatch: error: invalid partition");
        Assert.Throws<InputException>(() => Slurm.Submit(_calls, Out, new(), null));

        Assert.StartsWith("It is empty", causes[1]);
        Assert.Equal(causes, Slurm.Status(Out).Outcomes.Select(outcome => outcome.Cause));
        Assert.True(StudyReport.IsFinished(Out));
        _sbatch = accept;
        Slurm.Submit(_calls, Out, new(), null);
        Assert.False(StudyReport.IsFinished(Out));
    }

    [Fact]
    public void The_status_does_not_blame_Slurm_for_a_later_run_with_other_options()
    {
        Slurm.RunTask(Slurm.Submit(_calls[..1], Out, new(), null), 0);
        new Study([new("0.csv", new PhaseJob(_calls[0].Words[0]) { Grid = 64 })]).Run(Out);

        Assert.Contains("a run with other options", Assert.Throws<InputException>(() => Slurm.Status(Out)).Message);
    }

    [Theory]
    [InlineData("MaxArraySize = 1001", null, 3)]
    [InlineData("MaxArraySize = 1001", 2, 2)]
    [InlineData("MaxArraySize = 1001\nSchedulerParameters = bf_continue,Max_Array_Tasks=1", null, 1)]
    public void The_array_keeps_to_the_limits_and_covers_each_recording_once(string settings, int? mostTasks, int tasks)
    {
        _settings = settings;

        var submission = Slurm.Submit(_calls, Out, new() { MostTasks = mostTasks }, null);

        Assert.Contains($"--array=0-{tasks - 1}", _submitted[0]);
        Assert.Equal([0, 1, 2], Enumerable.Range(0, tasks).SelectMany(submission.ShareOf).Order());
    }

    [Fact]
    public void Every_command_goes_to_the_cluster_that_took_the_array()
    {
        List<string[]> asked = [];
        ToolReply Recording(string[] words, string folder)
        {
            asked.Add(words);
            return Reply(words, folder);
        }

        new SlurmStudy(new(Recording) { Targets = "near,cluster" }, Parse, []).Submit(_calls, Out, new(), null);
        new SlurmStudy(new(Recording), Parse, []).Status(Out);

        Assert.Contains(asked, words => words is ["scontrol", "--clusters=near", ..]);
        Assert.Contains("--clusters=cluster", _submitted[1]);
        Assert.Equal(["squeue", "--clusters=cluster"], asked[^1][..2]);
    }

    [Fact]
    public void An_array_that_is_queued_though_sbatch_timed_out_gets_its_gathering_job()
    {
        _sbatch = _ =>
        {
            _queue = "77|0|PENDING|Priority\n77|1|PENDING|Priority\n";
            return _submitted.Count == 1 ? TimedOut : new(0, "78\n");
        };
        Assert.Equal("77", Slurm.Submit(_calls, Out, new(), null).ArrayId);
        Assert.Contains("--dependency=afterany:77", _submitted[1]);
    }

    [Fact]
    public void An_array_that_turns_up_after_a_time_out_is_followed_and_not_submitted_twice()
    {
        _sbatch = _ => TimedOut;
        Assert.Contains("may have accepted", Assert.Throws<InputException>(() => Slurm.Submit(_calls, Out, new(), null)).Message);
        Assert.Contains("has no job of it", Assert.Throws<InputException>(() => Slurm.Status(Out)).Message);

        _queue = "77|0|RUNNING|None\n77|1|PENDING|Priority\n";
        Assert.All(Slurm.Status(Out).Outcomes, outcome => Assert.Null(outcome.Cause));
        Assert.Contains("still has jobs", Assert.Throws<InputException>(() => Slurm.Submit(_calls, Out, new(), null)).Message);

        _queue = "";
        _folder.Write("out/slurm/1/phasefit-77_1.log", "CANCELLED AT 10:00 DUE TO TIME LIMIT");
        Assert.StartsWith("Slurm task 77_1 ran out of time", Slurm.Status(Out).Outcomes[1].Cause);
    }

    [Fact]
    public void Each_refusal_gives_its_cause()
    {
        var rejected = new ToolReply(1, "", "sbatch: error: AssocMaxSubmitJobLimit\n");
        _sbatch = _ => rejected;
        Assert.Contains("Slurm rejected the job: sbatch: error: AssocMaxSubmitJobLimit.", Refusal(Slurm));

        _sbatch = words => words.Contains("--array=0-1") ? new(0, "7\n") : rejected;
        Assert.Contains("The array 7 is queued, but not the job that gathers", Refusal(Slurm));

        _settings = "MaxArraySize = 0";
        Assert.Contains("allows no job arrays", Refusal(Slurm));
        Assert.Contains("sbatch was not found", Refusal(new(new((_, _) => null), Parse, [])));
        Assert.Throws<InputException>(() => new SlurmRequest { Account = "lab\n" });
        Assert.Throws<InputException>(() => new SlurmRequest { Time = "2h" });
        Assert.Throws<InputException>(() => new SlurmRequest { MemoryBytes = 100 << 20 });

        string Refusal(SlurmStudy slurm) => Assert.Throws<InputException>(() => slurm.Submit(_calls, Out, new(), null)).Message;
    }

    [Fact]
    public void The_script_passes_on_its_folder_as_text_and_its_allocation_as_limits()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string folder = _folder.PathOf("a 'b' \"c\" $(echo d)\n`echo e`");
        string[] echo = ["sh", "-c", "printf '%s|' \"$DOTNET_PROCESSOR_COUNT\" \"$DOTNET_GCHeapHardLimit\" \"$@\"", "sh"];
        string script = new SlurmStudy(new(Reply), Parse, echo).Script(_calls, folder, new(), null);
        var start = new ProcessStartInfo("sh", ["-c", script]) { RedirectStandardOutput = true };
        start.Environment.Remove("SLURM_MEM_PER_NODE");
        (start.Environment["SLURM_CPUS_PER_TASK"], start.Environment["SLURM_MEM_PER_CPU"]) = ("2", "640");
        start.Environment["SLURM_ARRAY_TASK_ID"] = "1";

        using var shell = Process.Start(start);

        Assert.Equal($"2|{1062 << 20:x}|batch|--submission|{folder}/slurm/1|--task|1|", shell.StandardOutput.ReadToEnd());
        Assert.Empty(_submitted);
    }

    private static StudyEntry Parse(StudyCall call) => new(call.Name, new PhaseJob(call.Words[0]), call.Group);

    private StudyCall Recorded(int seed)
    {
        var lab = new Lab(seed, seconds: 40);
        return new($"{seed}.csv", "", [_folder.Write($"{seed}.csv", Lab.Csv(("V", lab.Wave(lab.Phase()))))]);
    }

    private ToolReply Reply(string[] words, string folder)
    {
        if (words is not ["sbatch", "--parsable", ..])
            return new(0, words[0] switch { "scontrol" => _settings, "squeue" => _queue, _ => "slurm 22.05.8" });
        _submitted.Add(words);
        return _sbatch(words);
    }
}
