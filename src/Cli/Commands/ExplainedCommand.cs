using System.CommandLine;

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
