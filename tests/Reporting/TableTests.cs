using PhaseFit.Reporting.Tables;
using PhaseFit.Support;

namespace PhaseFit.Reporting.Tests;

public sealed class TableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("V2", "V2")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-x", "'-x")]
    [InlineData("\t@SUM(A1)", "' @SUM(A1)")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("a\nb", "a b")]
    public void Text_stays_in_its_cell_and_is_never_a_formula(string text, string cell)
    {
        using var writer = new StringWriter();

        new CsvRows(writer).Text(text).Number(-1.5).Number(double.NaN).End();

        Assert.Equal($"{cell},-1.5,\n", writer.ToString());
    }

    [Fact]
    public void The_phase_is_empty_in_a_pause_and_goes_on_after_it()
    {
        string[] rows = Table(new(), "phase.csv");

        Assert.Equal("oscillator,trial,time_s,phase_rad", rows[0]);
        Assert.Equal("x,1,0.5,3.1415926535898", rows[1 + 8]);
        Assert.Equal("x,1,12,", rows[1 + 12 * 16]);
        Assert.Equal("x,1,15,69.115038378975", rows[1 + 15 * 16]);
    }

    [Fact]
    public void An_event_before_a_break_has_no_cycle_length()
    {
        string[] rows = Table(new(), "events.csv");

        Assert.Equal(["x,1,9,1", "x,1,10,", "x,1,14,1"], rows[10..13]);
        Assert.Equal("x,1,30,", rows[^1]);
    }

    [Fact]
    public void Curves_follow_the_grid_and_stay_in_seconds_in_any_culture()
    {
        using var culture = new CultureScope();

        string[] rows = Table(new() { Name = "=1+1", Grid = 8, Unit = new("ms", 1e-3) }, "z.csv");

        Assert.Equal(1 + 8, rows.Length);
        Assert.Equal("'=1+1,drive,µA,detected,4.71238898,-1,-1.1,-0.9", rows[1 + 6]);
    }

    [Fact]
    public void Each_pulse_has_a_row() => Assert.Equal("x,drive,1,2.35,1,0.05,0.0420735492", Table(new(), "pulses.csv")[2]);

    private string[] Table(Example example, string name)
    {
        example.Report().Write(_folder.Root);
        return File.ReadAllLines(_folder.PathOf(name));
    }
}
