using System.CommandLine;
using PhaseFit.Workflows.Slurm;

namespace PhaseFit.Cli.Options;

/// <summary>The options that send a study to a cluster.</summary>
internal sealed class SlurmOptions
{
    private const int MostCpus = 4096;

    private readonly Option<bool> _slurm = new("--slurm") { Description = "Submit a job array, and a job that gathers." };
    private readonly Option<bool> _print =
        new("--print-script") { Description = "Print the array's script for sbatch, and submit nothing." };
    private readonly ValueOption _partition = new("--partition", "NAME", "Slurm's partition.");
    private readonly ValueOption _account = new("--account", "NAME", "The account that Slurm charges.");
    private readonly ValueOption _time = new("--time", "LIMIT", "Each task's time limit, such as 30 (minutes) or 2:00:00.");
    private readonly ValueOption _cpus = new("--cpus", "N", "Each task's cores. [default: 1]");
    private readonly ValueOption _tasks =
        new("--tasks", "N", "The most tasks in the array. [default: one a recording, up to the cluster's limit]");

    public Option<bool> Status { get; } = new("--status") { Description = "Show how the latest submission stands." };

    public IEnumerable<Option> All => [_slurm, .. Resources, _print, Status];

    private ValueOption[] Resources => [_partition, _account, _time, _cpus, _tasks];

    public bool OnlyPrints(ParseResult call) => call.GetValue(_print);

    /// <summary>Null for a local run.</summary>
    public SlurmRequest? From(ParseResult call)
    {
        if (!call.GetValue(_slurm) && !OnlyPrints(call))
        {
            Array.ForEach(Resources, option => option.Refuse(call, "is for a cluster. Add --slurm, or leave it out"));
            return null;
        }

        return new()
        {
            Partition = _partition.Text(call),
            Account = _account.Text(call),
            Time = _time.Text(call),
            Cpus = _cpus.Whole(call, 1, MostCpus) ?? 1,
            MostTasks = _tasks.Whole(call, 1, int.MaxValue),
        };
    }
}
