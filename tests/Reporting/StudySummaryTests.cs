using PhaseFit.Reporting.Studies;

namespace PhaseFit.Reporting.Tests;

public sealed class StudySummaryTests
{
    private readonly StudySummary _study = new("study", "1.0.0");

    private IEnumerable<string> Codes => _study.Warnings.Select(warning => warning.Code);

    [Fact]
    public void A_mean_takes_undetected_curves_but_not_unidentifiable_ones_and_says_so()
    {
        Add(gain: 1);
        Add(gain: 2, grid: 64, stimulus: "STIMULUS");
        Add(gain: 0, verdict: Verdict.None);
        Add(gain: 50, verdict: Verdict.Unidentifiable);
        _study.Add(new("failed", "", "", "It is empty."), null);

        var z = _study.Curves.First();

        Assert.Equal((3, 2), (z.Count, z.Detected));
        Assert.Equal(1, z.WithSpread.Value[64], 1e-6);
        Assert.Equal(1, z.Deviation(64), 1e-6);
        Assert.Contains("Detected in 2 of 3. It leaves out 1 analysed recording without such a curve.", Page());
        Assert.Empty(Codes);
    }

    [Fact]
    public void Other_units_get_a_mean_of_their_own_and_a_warning()
    {
        Add();
        Add(unit: "uA");

        Assert.Equal([1, 1, 2], _study.Curves.Select(curve => curve.Count));
        Assert.Equal(["units-differ"], Codes);
    }

    [Fact]
    public void A_mean_over_other_stimuli_raises_a_warning()
    {
        Add();
        Add(group: "lit", stimulus: "Light");
        Assert.Empty(Codes);

        Add(stimulus: "Light");

        Assert.Contains("mixes responses to Stimulus and Light", Assert.Single(_study.Warnings).Message);
    }

    [Fact]
    public void A_copy_in_one_mean_raises_a_warning_but_another_channel_or_group_does_not()
    {
        Add(digest: "same");
        Add(digest: "same", signal: "V2");
        Add(digest: "same", group: "other");
        Assert.Empty(Codes);

        Add(digest: "same");

        Assert.Equal(["counted-twice"], Codes);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(1.5, 1)]
    public void Groups_whose_origins_differ_raise_a_warning(double shift, int warnings)
    {
        Add(group: "control");
        Add(group: "drug", shift: shift);

        Assert.Equal(Enumerable.Repeat("origins-differ", warnings), Codes);
    }

    private static PeriodicCurve Sine(int grid, double gain, double shift) =>
        new([.. Enumerable.Range(0, grid).Select(i => gain * Math.Sin(Math.Tau * i / grid + shift))]);

    private string Page()
    {
        using var page = new StringWriter();
        StudyPage.Write(new(page), _study, StudyFigures.Of(_study), []);
        return page.ToString();
    }

    private void Add(double gain = 1, double shift = 0, int grid = 256, Verdict verdict = Verdict.Detected, string group = "",
        string signal = "V", string stimulus = "Stimulus", string unit = "mA", string digest = null)
    {
        string name = $"{_study.Lines.Count}.csv";
        _study.Add(new(name, group, name, null), new()
        {
            Provenance = new("1.0.0", "prc", new Dictionary<string, string>(), 1, [new(name, digest ?? name)]),
            Oscillators =
            [
                new()
                {
                    Name = signal, Unit = "mV", Omega = 1, Cycles = 100, Method = "", Reason = "", Origin = "",
                    Waveform = Sine(grid, 1, shift),
                },
            ],
            Responses =
            [
                new()
                {
                    Oscillator = signal, Stimulus = stimulus, StimulusUnit = unit, RestingLevel = 0, Verdict = verdict,
                    Reason = "", Estimator = "", Omega = 1, Cycles = 100, Checks = [], Z = Sine(grid, gain, shift),
                },
            ],
        });
    }
}
