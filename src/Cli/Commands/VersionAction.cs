using System.CommandLine;
using System.CommandLine.Invocation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Cli.Commands;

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
