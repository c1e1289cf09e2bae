using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace PhaseFit.Cli.Commands;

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
