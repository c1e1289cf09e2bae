using OxyPlot.Series;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>Common noise: Λ, the harmonics that it comes from, and P(φ).</summary>
internal sealed class CommonNoiseChapter(Topic topic, NoiseStudy study, SweptNoise[] sweep) : PredictionChapter(topic)
{
    private const int HarmonicsShown = 16;

    /// <summary>The figure of a gap follows it for so many e-foldings.</summary>
    private const double Foldings = 4;

    protected override IEnumerable<Row> Rows => [new("lyapunovExponent", "Λ (1/s)", study.Exponent, study.SimulatedExponent)];

    public override IEnumerable<Answer> Answers()
    {
        double time = -1 / study.Exponent.Value;
        string check = double.IsFinite(study.SimulatedExponent.Value)
            ? $"; simulating {Simulated} gives {Plots.Text(study.SimulatedExponent)}"
            : "";
        yield return Answer(
            $"Under {Topic.Input}, copies of {Topic.Name} close a small gap in phase by a factor e every "
                + $"{TimeUnit.Second.Format(time, 3)}.",
            $"Λ = {Plots.Text(study.Exponent, "/s")}{check}.",
            study.Density is { } density ? DensityFigure(density) : GapFigure(isHalf: false),
            new("Own period", TimeUnit.Second.Format(study.Subject.Period, 5)),
            new("Cycles for a factor e", Number(time / study.Subject.Period)));
    }

    public override IEnumerable<OutputFile> Tables(int grid)
    {
        yield return Plots.Table("harmonics.csv", "harmonic,lyapunov_exponent_per_s",
            study.Terms.Select((term, n) => new[] { n, term }).Skip(1));
        yield return TableOf(study.Raster);
        if (sweep.Length > 0)
        {
            const string Header = "amplitude,lyapunov_exponent_per_s,lower,upper,simulated,simulated_lower,simulated_upper";
            yield return Plots.Table("sweep.csv", Header, sweep.Select(point => new[]
            {
                point.Amplitude, point.Predicted.Value, point.Predicted.Lower, point.Predicted.Upper,
                point.Simulated.Value, point.Simulated.Lower, point.Simulated.Upper,
            }));
        }

        if (study.Density is { } density)
            yield return Plots.Table("density.csv", "density_per_rad", density, grid);
        if (study.Histogram is { } histogram)
            yield return Plots.Table("histogram.csv", "phase_rad,density_per_rad", Plots.AtPhases(histogram));
    }

    protected override IEnumerable<Section> Details()
    {
        RectangleBarItem[] bars = [.. study.Terms.Take(HarmonicsShown + 1).Index().Skip(1).Select(term =>
            new RectangleBarItem(term.Index - 0.35, 0, term.Index + 0.35, 100 * term.Item / study.Exponent.Value)
            { Color = Palette.Blue })];
        Block shares =
            new Figure("harmonics", "Where Λ comes from", "Harmonic n of Z meets the noise's power at nω, and counts n² times.",
            new("Harmonic", 0.4, HarmonicsShown + 0.6) { IsCount = true }, new Panel("Share of Λ (%)", Plots.Square).Cells(bars))
            { IsHalf = study.Density is not null };
        yield return new("The Lyapunov exponent", study.Density is null ? [shares] : [GapFigure(isHalf: true), shares]);
        if (sweep.Length > 0)
            yield return new("Against the amplitude", [SweepFigure()]);
        yield return Trials(study.Raster);
    }

    private Figure SweepFigure()
    {
        const int Points = 60;
        var (first, last) = (sweep.MinBy(point => point.Amplitude)!, sweep.MaxBy(point => point.Amplitude)!);
        var (value, lower, upper) = last.Predicted;
        var panel = new Panel("Λ (1/s)", Plots.Tall)
            .Area(Plots.Points(Parabola(lower)), Plots.Points(Parabola(upper)), Palette.Blue.Faded(0.2))
            .Theory(Parabola(value)).Simulated(sweep.Select(point => (point.Amplitude, point.Simulated.Value)));
        foreach (var (amplitude, _, simulated) in sweep)
            panel.Line([new(amplitude, simulated.Lower), new(amplitude, simulated.Upper)], Palette.Vermilion, 1);
        return new("sweep", "Λ against the noise's amplitude",
            $"The theory grows as its square. The dots come from {Simulated}, each with its 95% interval.",
            Plots.Over("Amplitude", sweep.Select(point => point.Amplitude)), panel);

        IEnumerable<(double, double)> Parabola(double end) => Enumerable.Range(0, Points + 1)
            .Select(k => double.Lerp(first.Amplitude, last.Amplitude, (double)k / Points))
            .Select(amplitude => (amplitude, end * Math.Pow(amplitude / last.Amplitude, 2)));
    }

    private Figure GapFigure(bool isHalf)
    {
        double end = -Foldings / study.Exponent.Value;
        var panel = new Panel("ln (gap / first gap)", Plots.Square);
        var rates =
            new[] { (study.Exponent, Palette.Blue, "Theory"), (study.SimulatedExponent, Palette.Vermilion, "Simulation") };
        foreach (var (rate, colour, label) in rates)
        {
            if (!double.IsFinite(rate.Value))
                continue;
            panel.Area([new(0, 0), new(end, end * rate.Lower)], [new(0, 0), new(end, end * rate.Upper)], colour.Faded(0.2))
                .Line([new(0, 0), new(end, end * rate.Value)], colour, dashed: colour != Palette.Blue)
                .Key(label, KeyShape.Line, colour);
        }

        return new("gap", "A small gap, on average",
            $"The slopes are Λ, predicted and measured on {Simulated}, each with its 95% interval.",
            Scale.Time(TimeUnit.Second, 0, end), panel)
        { IsHalf = isHalf };
    }

    private Figure DensityFigure(PeriodicCurve density) => new(
        "density", "The phase difference of two copies",
        "Its stationary density under both noises."
            + (study.Crowd is { } crowd ? $" The dots are a histogram from {Dynamics(crowd.IsFull)}." : ""),
        Plots.Difference,
        new Panel("P(φ) (1/rad)", Plots.Tall).Include(0).Theory(density)
            .Simulated(study.Histogram is { } found ? Plots.AtPhases(found) : []));
}
