using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>Studies of recordings of 10,000 rows, in two groups: from nothing, and again with nothing to do.</summary>
internal static class StudyCases
{
    private const int Rows = 10_000;

    public static IReadOnlyList<(string Name, Func<ScratchFolder, Cost> Measure)> All { get; } =
    [
        ("study-100-files", folder => Command.Run(Arguments(folder, 100))),
        ("study-1000-files", folder => Command.Run(Arguments(folder, 1000))),
        ("study-1000-files-unchanged", folder => Again(Arguments(folder, 1000))),
    ];

    private static Cost Again(string[] arguments)
    {
        Command.Run(arguments);
        return Command.Run(arguments);
    }

    // Copies cost as much as different recordings would, since no result is shared between names.
    private static string[] Arguments(ScratchFolder folder, int files)
    {
        byte[] recording = File.ReadAllBytes(Recordings.Stimulated(folder, Rows));
        for (int i = 0; i < files; i++)
            folder.Write($"study/group{i % 2}/{i}.csv", recording);
        return ["batch", folder.PathOf("study"), "--out", folder.PathOf("out")];
    }
}
