using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>What is measured. Each case makes its own simulated input, which is not timed.</summary>
internal static class Cases
{
    public static IReadOnlyList<(string Name, Func<ScratchFolder, Cost> Measure)> All { get; } =
    [
        ("analyze-sample", folder => Command.Measure(folder, "analyze", Repository.Sample("led-pulses.csv"))),
        ("analyze-1e6-rows", folder => Command.Measure(folder, "analyze", Recordings.Stimulated(folder, 1_000_000))),
        ("analyze-1e7-rows", folder => Command.Measure(folder, "analyze", Recordings.Stimulated(folder, 10_000_000))),
        ("hilbert-2^20-rows", folder => Hilbert(folder, 1 << 20)),
        ("hilbert-prime-rows", folder => Hilbert(folder, 1_048_583)),
        ("rhythms-384-channels", folder => Command.Measure(folder, "rhythms", Recordings.Plate(folder, 384))),
        ("rhythms-3840-channels", folder => Command.Measure(folder, "rhythms", Recordings.Plate(folder, 3840))),
        ("coupling-2-of-1000-cycles", folder => Command.Measure(folder, "coupling", Recordings.Network(folder, 2, 1000, 100))),
        ("coupling-1e6-rows", folder => Command.Measure(folder, "coupling", Recordings.Network(folder, 2, 2000, 500))),
        ("coupling-1e7-rows", folder => Command.Measure(folder, "coupling", Recordings.Network(folder, 2, 20_000, 500))),
        ("coupling-8-of-1500-cycles", folder => Command.Measure(folder, "coupling", Recordings.Network(folder, 8, 1500, 50))),
        ("coupling-50-of-2000-cycles", folder => Command.Measure(folder, "coupling", Recordings.Network(folder, 50, 2000, 50))),
        ("coupling-100-of-2000-cycles", folder => Command.Measure(folder, "coupling", Recordings.Network(folder, 100, 2000, 30))),
        .. FileCases.All,
        .. ModelCases.All,
        .. SystemCases.All,
        .. PopulationCases.All,
        .. StudyCases.All,
    ];

    private static Cost Hilbert(ScratchFolder folder, int rows) =>
        Command.Measure(folder, "phase", Recordings.Stimulated(folder, rows), "--signal", "V", "--method", "hilbert");
}
