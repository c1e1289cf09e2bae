using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Cli.Commands;

/// <summary>What a call does, and the words after <c>phasefit</c>.</summary>
internal sealed record Example(string Purpose, string Call);

/// <summary>A command whose help ends with examples.</summary>
internal abstract class ExplainedCommand(string name, string description) : Command(name, description)
{
    public abstract IReadOnlyList<Example> Examples { get; }

    protected void Add(IEnumerable<Option> options)
    {
        foreach (var option in options)
            Options.Add(option);
    }
}

/// <summary>The usual help, then the command's examples, or the first of each command.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        usual.Invoke(parseResult);
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        var examples = (command as ExplainedCommand)?.Examples
            ?? command.Subcommands.OfType<ExplainedCommand>().Select(each => each.Examples[0]);
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  # {example.Purpose}");
            output.WriteLine($"  phasefit {example.Call}");
            output.WriteLine();
        }

        output.WriteLine("Exit codes: 0 done; 2 wrong call or unreadable input; 3 the input cannot answer; 1 a fault of ours.");
        return App.Done;
    }
}

/// <summary>Prints the version that results record.</summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(JobLog.Version);
        return App.Done;
    }
}
