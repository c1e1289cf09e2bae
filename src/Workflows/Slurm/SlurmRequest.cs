using System.Text.RegularExpressions;

namespace PhaseFit.Workflows.Slurm;

/// <summary>What each task asks of the cluster. Null leaves it to the cluster's default.</summary>
internal sealed partial record SlurmRequest
{
    // Below this not even the job that gathers could run, and tell why the tasks failed.
    private const int LeastMegabytes = 200;

    public string? Partition { get; init => field = Checked(value, Names(), "--partition needs a name, such as short"); }

    public string? Account { get; init => field = Checked(value, Names(), "--account needs a name, such as lab-42"); }

    public string? Time
    {
        get;
        init => field = Checked(value, Times(), "--time needs minutes, hours:minutes:seconds or days-hours, such as 1:30:00");
    }

    public long? MemoryBytes
    {
        get;
        init => field = value is null or >= LeastMegabytes << 20
            ? value
            : throw new InputException(Invariant($"A Slurm task needs at least --memory {LeastMegabytes}M."));
    }

    public int Cpus { get; init; } = 1;

    /// <summary>The array's largest size. Where there are more recordings, each task takes several.</summary>
    public int? MostTasks { get; init; }

    public int? MostAtOnce { get; init; }

    /// <summary>As sbatch spells them. No value holds a blank or a quote, so each is also safe after <c>#SBATCH</c>.</summary>
    public IEnumerable<string> Options => new[]
    {
        Partition is null ? null : $"--partition={Partition}",
        Account is null ? null : $"--account={Account}",
        Time is null ? null : $"--time={Time}",
        MemoryBytes is { } bytes ? Invariant($"--mem={(bytes + (1 << 20) - 1) >> 20}M") : null,
    }.OfType<string>();

    private static string? Checked(string? value, Regex form, string need) =>
        value is null || form.IsMatch(value) ? value : throw new InputException($"{need}, not '{value}'.");

    [GeneratedRegex(@"^[\w.,+@:/-]+\z")]
    private static partial Regex Names();

    [GeneratedRegex(@"^([0-9]+-)?[0-9]+(:[0-9]+){0,2}\z")]
    private static partial Regex Times();
}
