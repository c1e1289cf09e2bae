using PhaseFit.Support;
using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

public sealed class TrialListTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly TrialFiles[] _trials;

    public TrialListTests() => _trials =
    [
        new(_folder.Write("run 1.csv", "1"), _folder.Write("spikes.txt", "1")),
        new(_folder.Write(Path.Combine("day", "2.csv"), "1"), null),
    ];

    [Theory]
    [InlineData("recording,events\nrun 1.csv,spikes.txt\nday/2.csv,")]
    [InlineData("\uFEFFMy recording list\r\n\r\nEvents;Note;Recording\r\nspikes.txt;a, b;run 1.csv\r\n;;day\\2.csv\r\n;;\r\n")]
    [InlineData("recording_file\tevent file\n\"run 1.csv\"\t spikes.txt\n# left out\n./day/2.csv\n")]
    [InlineData("recording events\n\"run 1.csv\" spikes.txt\nday/2.csv\n")]
    public void Paths_are_relative_to_the_list(string text) => Assert.Equal(_trials, ReadList(text));

    [Fact]
    public void Events_are_optional() => Assert.Equal([_trials[0] with { Events = null }], ReadList("recording\nrun 1.csv\n"));

    [Theory]
    [InlineData("run 1.csv,spikes.txt\n", "no column 'recording'")]
    [InlineData("recording,events\n", "no trial")]
    [InlineData("recording,events\nrun 1.csv,absent.txt\n", "Line 2, column 2: there is no file")]
    [InlineData("recording,events\n,spikes.txt\n", "Line 2, column 1: the trial names no file")]
    [InlineData("recording,events\nrun 1.csv,spikes.txt,x\n", "Line 2 has more cells")]
    [InlineData("recording\nday/2.csv\n./day/2.csv\n", "Line 3 repeats line 2")]
    public void A_bad_list_is_refused(string text, string cause) => AssertRefused(() => ReadList(text), cause);

    public void Dispose() => _folder.Dispose();

    private IReadOnlyList<TrialFiles> ReadList(string text) => TrialList.Read(_folder.Write("trials.csv", text));
}
