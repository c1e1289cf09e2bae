using System.Text.RegularExpressions;
using System.Xml.Linq;
using PhaseFit.Reporting.Figures;
using PhaseFit.Support;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Tests;

public sealed class PageTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_answer_comes_first_then_its_warnings_then_the_evidence()
    {
        string page = Page(new());

        string[] parts =
        [
            "The phase of x responds to drive.", "The phase sensitivity Z(θ).", "x pauses for 4 s.", "The whole recording.",
            "Protophase against phase.", "The mean waveform.", "Z(θ) and the single pulses.",
            "Held-out cycles.", "How this was made",
        ];
        int[] places = [.. parts.Select(part => page.IndexOf(part, StringComparison.Ordinal))];
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
        Assert.Contains("advances the cycle most near θ = 0.5π (Z = 1.00 ± 0.10), and delays it most near θ = 1.5π", page);
    }

    [Fact]
    public void The_page_needs_no_other_file_and_links_only_to_those_beside_it()
    {
        string page = Page(new());

        Assert.DoesNotMatch(@"<script|<link|<img|src=|url\(|@import", page);
        string[] links = [.. Regex.Matches(page, "href=\"([^#].*?)\"").Select(link => link.Groups[1].Value)];
        Assert.Equal(Directory.GetFiles(_folder.Root).Select(Path.GetFileName).Order(), links.Append("report.html").Order());
    }

    [Theory]
    [InlineData("<script>a&\"</script>", "<script>a&\"</script>")]
    [InlineData("V_{in}^{2}", "V_{in}^{2}")]
    [InlineData("a\u001b[2J\u202Eb", "a\uFFFD[2J\uFFFDb")]
    public void A_name_stays_text_in_the_page_and_the_figures(string name, string shown)
    {
        string page = Page(new() { Name = name });

        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain('\u001b', page);
        Assert.Contains($"{shown} (V)", TextsOf("waveform.svg"));
        Assert.All(Directory.GetFiles(_folder.Root, "*.svg"),
            path => Assert.Equal("svg", XDocument.Load(path).Root.Name.LocalName));
    }

    [Fact]
    public void OxyPlot_does_not_read_markup_in_a_horizontal_title_or_label()
    {
        var across = new Scale("t_{0}", 0.5, 1.5) { IsCount = true, Names = ["a^{b}"] };

        _folder.Write("figure.svg", new Figure("figure", "Title", "", across, new Panel("y", 100)).Svg);

        Assert.Superset(new HashSet<string> { "t_{0}", "a^{b}" }, TextsOf("figure.svg").ToHashSet());
    }

    [Fact]
    public void Axes_carry_the_recordings_unit_of_time_and_quarter_turns()
    {
        using var culture = new CultureScope();

        string page = Page(new() { Unit = new("ms", 1e-3) });

        Assert.Contains("1000 ms", page);
        Assert.Contains("Z = 0.00100 ± 0.00010", page);
        Assert.Superset(new HashSet<string> { "Time (ms)", "30000" }, TextsOf("recording.svg").ToHashSet());
        Assert.Superset(new HashSet<string> { "Z (rad/(µA·ms))", "0.0010", "π/2", "π", "3π/2", "2π" },
            TextsOf("z.svg").ToHashSet());
    }

    [Theory]
    [InlineData(Verdict.Detected, true)]
    [InlineData(Verdict.None, false)]
    public void Only_a_detected_response_is_drawn_as_a_curve(Verdict verdict, bool isDrawn)
    {
        string page = Page(new() { Verdict = verdict });

        Assert.Equal(isDrawn, File.ReadAllText(_folder.PathOf("z.svg")).Contains("#0072b2", StringComparison.Ordinal));
        Assert.Equal(isDrawn, page.Contains("advances the cycle", StringComparison.Ordinal));
        Assert.Equal(isDrawn, File.Exists(_folder.PathOf("g.svg")));
    }

    [Fact]
    public void An_unidentifiable_response_gets_no_figure_or_table_of_Z()
    {
        string page = Page(new() { Verdict = Verdict.Unidentifiable });

        Assert.Contains("This recording cannot show how x responds to drive.", page);
        Assert.Empty(Directory.GetFiles(_folder.Root, "z*"));
        Assert.Contains("drive (µA)", TextsOf("stimulus-phases.svg"));
    }

    [Fact]
    public void A_doubtful_check_is_part_of_the_answer() =>
        Assert.Contains("Response detected, with doubts", Page(new() { Outcome = CheckOutcome.Doubtful }));

    [Fact]
    public void A_long_recording_gives_a_bounded_page_and_phase_table()
    {
        Assert.InRange(Page(new() { Seconds = 50_000 }).Length, 1, 1_000_000);
        Assert.InRange(File.ReadLines(_folder.PathOf("phase.csv")).Count(), 199_000, 200_002);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 5)]
    [InlineData(1e-12, 3e-12)]
    [InlineData(1.7e9, 1.7e9 + 2)]
    [InlineData(-1e200, 1e200)]
    public void Any_range_gets_distinct_labels(double lowest, double highest)
    {
        var panel = new Panel("y", 200).Include(lowest).Include(highest);

        _folder.Write("figure.svg", new Figure("figure", "Title", "", Scale.Phase, panel).Svg);

        string[] labels = [.. XDocument.Load(_folder.PathOf("figure.svg")).Descendants()
            .Where(element => (string)element.Attribute("text-anchor") == "end").Select(element => element.Value)];
        Assert.InRange(labels.Length, 2, 7);
        Assert.Distinct(labels);
    }

    private string Page(Example example)
    {
        example.Report().Write(_folder.Root);
        return File.ReadAllText(_folder.PathOf("report.html")).Replace(PlainText.NoBreak, ' ');
    }

    private IEnumerable<string> TextsOf(string figure) =>
        XDocument.Load(_folder.PathOf(figure)).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value);
}
