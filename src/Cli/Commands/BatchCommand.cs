using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Studies;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Cli.Commands;

internal sealed class BatchCommand : ExplainedCommand
{
    private const int MostJobs = 4096;

    private readonly Argument<string[]> _sources = new("SOURCE")
    {
        Description = "Folders, patterns or recordings; or one table with the columns recording, group and any options.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly ValueOption _command =
        new("--command", "NAME", "analyze, phase, rhythms, prc or coupling. [default: analyze]");
    private readonly ValueOption _out = new("--out", "DIR", "The folder for the results. [default: <source>-phasefit]");
    private readonly ValueOption _jobs =
        new("--jobs", "N", "The most recordings at once [default: one for each core]; on Slurm, the most tasks.");
    private readonly ValueOption _memory =
        new("--memory", "SIZE", "The memory budget, such as 8G [default: half of all]; on Slurm, each task's.");
    private readonly SlurmOptions _slurm = new();
    private readonly SlurmSteps _cluster;
    private readonly CallParser _parser;
    private readonly Option[] _shared;
    private readonly Screen _screen;

    public BatchCommand(Screen screen)
        : base("batch", "Analyse a whole study, and average its groups. A second run does only what has changed.")
    {
        (_screen, _parser) = (screen, new(screen));
        _cluster = new(_parser, screen);

        // Each recording has its own events, so those go in a table.
        _shared = [.. new CallParser(screen).Options.Where(option => option.Name != "--events")];
        Arguments.Add(_sources);
        Add([_command, _out, _jobs, _memory, .. _slurm.All, .. _cluster.HiddenOptions, .. _shared]);
        SetAction(Run);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("Every recording in a folder; subfolders are groups", "batch recordings"),
        new("The same analysis of all that match", "batch 'recordings/*.csv' --command prc --signal V2 --stimulus Stimulus"),
        new("Each with its own group and options", "batch study.csv --jobs 4 --memory 8G"),
        new("On a cluster; the same call resubmits what failed", "batch study.csv --slurm --partition short --time 30"),
        new("How that stands", "batch study.csv --status"),
    ];

    private static bool IsTable(string[] sources) => sources is [var only] && File.Exists(only);

    private static string DefaultFolder(string[] sources) =>
        (IsTable(sources) ? Path.GetFileNameWithoutExtension(sources[0]) : Path.GetFileName(RecordingSearch.Root(sources)))
        + "-phasefit";

    private int Run(ParseResult call)
    {
        if (_cluster.RunForScript(call) is { } code)
            return code;
        string folder = _out.Text(call) ?? DefaultFolder(Sources(call));
        if (call.GetValue(_slurm.Status))
            return _cluster.PrintStatus(folder);

        var (jobs, memory, request) = (_jobs.Whole(call, 1, MostJobs), _memory.Bytes(call), _slurm.From(call));
        var calls = Calls(call, Sources(call), folder);
        if (request is not null)
        {
            request = request with { MostAtOnce = jobs, MemoryBytes = memory };
            return _slurm.OnlyPrints(call)
                ? _cluster.PrintScript(calls, folder, request)
                : _cluster.Submit(calls, folder, request);
        }

        var study = new Study([.. calls.Select(_parser.EntryFor)]);
        study = study with { Workers = jobs ?? study.Workers, MemoryBytes = memory ?? study.MemoryBytes };
        IReadOnlyList<StudyOutcome> outcomes;
        using (var progress = new ProgressLine(_screen))
            outcomes = study.Run(folder, progress);
        return StudyOutput.Print(outcomes, folder, _screen);
    }

    private string[] Sources(ParseResult call)
    {
        string[] sources = call.GetValue(_sources) ?? [];
        if (Array.Find(sources, word => word is ['-', '-', ..] && !Path.Exists(word)) is { } unknown)
            throw new InputException($"'batch' has no option {unknown}. See 'phasefit batch --help'.");
        if (sources.Length == 0 || Array.Exists(sources, string.IsNullOrWhiteSpace))
            throw new InputException("Give a folder, a pattern or a table of recordings: phasefit batch SOURCE.");
        if (Array.FindAll(sources, source => !RecordingSearch.IsOnlyResults(source)) is [_, ..] others)
            sources = others;
        return sources is [var only] && !Path.Exists(only) && !only.AsSpan().ContainsAny('*', '?')
            ? throw new InputException($"There is no folder or table '{only}'. Check the path.")
            : sources;
    }

    private IReadOnlyList<StudyCall> Calls(ParseResult call, string[] sources, string folder)
    {
        var shared = _shared.Where(option => call.GetResult(option) is { Implicit: false }).ToDictionary(option => option.Name,
            option => option is ValueOption valued ? valued.Text(call)! : call.GetValue((Option<bool>)option).ToString());
        var calls = new StudyCalls(_parser, _command.Choice(call, _parser.CommandNames) ?? "analyze", shared);
        return IsTable(sources)
            ? calls.OfTable(sources[0], _screen)
            : calls.OfFiles(RecordingSearch.Find(sources, folder), RecordingSearch.Root(sources));
    }
}
