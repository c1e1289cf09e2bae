using System.CommandLine;
using PhaseFit.Cli.Commands;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Cli.Studies;

/// <summary>Makes a study's jobs through the single commands' own parsers, so that options mean the same in both.</summary>
internal sealed class CallParser(Screen screen)
{
    private readonly JobCommand[] _commands =
    [
        new AnalyzeCommand(screen), new PhaseCommand(screen), new PrcCommand(screen), new CouplingCommand(screen),
        new RhythmsCommand(screen),
    ];

    public string[] CommandNames => [.. _commands.Select(command => command.Name)];

    /// <summary>Those that a recording of a study can have.</summary>
    public IEnumerable<Option> Options => _commands.SelectMany(command => command.Options)
        .Where(option => option.Name is not ("--out" or "--trials")).DistinctBy(option => option.Name);

    public string[] CommandsWith(string option) =>
        [.. _commands.Where(command => command.Options.Any(each => each.Name == option)).Select(command => command.Name)];

    public StudyEntry EntryFor(StudyCall call)
    {
        var command = _commands.Single(each => each.Name == call.Words[0]);
        var parsed = command.Parse([.. call.Words.Skip(1)], new() { ResponseFileTokenReplacer = null });
        return parsed.Errors.Count > 0
            ? throw new InputException(parsed.Errors[0].Message)
            : new(call.Name, command.JobWithGrid(parsed), call.Group);
    }
}
