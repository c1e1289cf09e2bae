using System.CommandLine;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>The model that a command is given, and the options that alter it or wire it up.</summary>
internal sealed class ModelOptions(string alternative = "")
{
    private readonly Option<string[]> _set = Repeatable("--set", "Replace parameters' values.");
    private readonly Option<string[]> _start = Repeatable("--start", "Replace variables' starting values.");
    private readonly ValueOption _input =
        new("--input", "VAR", "The variable that a stimulus or a coupling acts on. [default: the first]");
    private readonly ValueOption _coupling =
        new("--coupling", "TERMS", "Terms added to a target's rates. [default: \"x' = x_source - x\" in the input]");
    private readonly ValueOption _work =
        new("--work-limit", "FACTOR", "Search so many times as long for the cycle. [default: 1]");

    public Argument<string> Model { get; } =
        new("MODEL") { Description = $"An .ode file, or a built-in name from 'phasefit models'{alternative}." };

    public IEnumerable<Option> All => [_set, _start, _input, _coupling, _work];

    public string NameFrom(ParseResult call) => (call.GetValue(Model) ?? "") switch
    {
        ['-', '-', ..] word => throw new InputException($"'{call.CommandResult.Command.Name}' has no option {word}."),
        var name when string.IsNullOrWhiteSpace(name) =>
            throw new InputException("Give a model. 'phasefit models' lists the built-in ones."),
        var name => name,
    };

    public ModelJob Apply(ParseResult call, ModelJob job) => job with
    {
        Parameters = Assignments(call, _set),
        Start = Assignments(call, _start),
        Input = _input.Text(call),
        Coupling = _coupling.Text(call),
        WorkLimit = _work.Positive(call),
    };

    private static Option<string[]> Repeatable(string name, string description) =>
        new(name) { Description = description, HelpName = "NAME=VALUE,…" };

    private static Dictionary<string, double> Assignments(ParseResult call, Option<string[]> option)
    {
        Dictionary<string, double> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string item in (call.GetValue(option) ?? []).SelectMany(text => text.Split(',')))
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [[_, ..] name, var text]
                || ValueOption.NumberIn(text) is not { } value)
            {
                throw new InputException($"{option.Name} needs a name and a number, such as a=0.7, not '{item}'.");
            }

            if (!values.TryAdd(name, value))
                throw new InputException($"{option.Name} gives '{name}' twice. Keep one.");
        }

        return values;
    }
}
