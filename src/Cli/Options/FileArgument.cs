using System.CommandLine;

namespace PhaseFit.Cli.Options;

/// <summary>The recording that a command is given.</summary>
internal sealed class FileArgument : Argument<string>
{
    public FileArgument(string description, bool isOptional = false)
        : base("FILE") => (Description, Arity) = (description, isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne);

    public string? Optional(ParseResult call) => call.GetValue(this) switch
    {
        ['-', '-', ..] word when !File.Exists(word) =>
            throw new InputException($"'{call.CommandResult.Command.Name}' has no option {word}."),
        var path => string.IsNullOrWhiteSpace(path) ? null : path,
    };

    public string Required(ParseResult call) => Optional(call)
        ?? throw new InputException($"Give the recording's file: phasefit {call.CommandResult.Command.Name} FILE. "
            + $"See 'phasefit {call.CommandResult.Command.Name} --help'.");
}
