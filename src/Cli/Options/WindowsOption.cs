using System.CommandLine;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>Named windows, such as before=..10d,drug=10d..20d. Any job whose command has this option is run on each.</summary>
internal sealed class WindowsOption()
    : ValueOption("--windows", "NAME=FROM..TO,…", "Analyse each of these windows, and compare the others with the first.")
{
    public Job Around(ParseResult call, Job job) =>
        List(call) is { } items ? new WindowsJob(job, [.. items.Select(WindowOf)]) { Grid = job.Grid } : job;

    private NamedWindow WindowOf(string item)
    {
        int equals = item.LastIndexOf('=');
        if (item[(equals + 1)..].Split("..", StringSplitOptions.TrimEntries) is not [var from, var to] || to.StartsWith('.'))
            throw Needs("windows such as before=..10min,drug=10min..20min,wash=20min..", item);
        string name = equals < 0 ? item : item[..equals].Trim();
        return new(name, from == "" ? null : SecondsIn(from), to == "" ? null : SecondsIn(to));
    }
}
