using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>Predicts how a common noise synchronises copies of an oscillator, and checks it by simulation.</summary>
public sealed record NoiseJob : PredictionJob
{
    public NoiseJob(string model)
        : base(model)
    {
    }

    /// <summary>ε of white noise, with C = ε² δ; with a correlation time, the RMS. Null is a weak one.</summary>
    public double? Amplitude { get; init; }

    /// <summary>In seconds; null is white noise.</summary>
    public double? CorrelationTime { get; init; }

    /// <summary>Whether the noise switches between two levels; it needs a correlation time.</summary>
    public bool IsTelegraph { get; init; }

    /// <summary>
    /// The path of a table of frequencies in Hz and one-sided densities in unit²/Hz, in place of all the above.
    /// </summary>
    public string? Spectrum { get; init; }

    /// <summary>ε of the white noise that each copy gets alone. Null leaves P(φ) out.</summary>
    public double? Independent { get; init; }

    /// <summary>Amplitudes at which Λ is predicted and simulated as well; the parameter's name is not used.</summary>
    public Sweep? Sweep { get; init; }

    internal override IReadOnlyList<string> Inputs => Spectrum is null ? base.Inputs : [.. base.Inputs, Spectrum];

    private protected override string Question => "noise";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        if (Spectrum is not null && (IsTelegraph || (Amplitude ?? CorrelationTime) is not null))
            throw new InputException("A spectrum says all about the noise. Leave out its amplitude, correlation time and kind.");
        if (Sweep is not null && (Spectrum is not null || Sweep.Values.Min() < 0))
            throw new InputException("--sweep needs amplitudes of zero or above, and a noise that is not given by its spectrum.");
        if (IsTelegraph && CorrelationTime is null)
            throw new InputException("Telegraph noise needs --correlation-time.");
        var source = OpenSource(log);
        var (noise, words) = Spectrum is null ? Described(source, log) : Tabulated(Spectrum, log);
        log.Options.Add("independent", Independent);
        log.Options.Seed = Seed;
        if (!(CommonNoise.Terms(source.Subject.Model.Z, source.Subject.Model.Omega, noise).Sum() < 0))
        {
            throw new UnanswerableException("The noise has no power at any harmonic of Z, so Λ is zero. Give a spectrum that "
                + "reaches them.");
        }

        log.Step("Simulating");
        var study = new NoiseStudy(source.Subject, noise, Independent ?? 0, Seed);
        log.Options.Add("sweep", Sweep?.Range);
        var sweep = Sweep is null ? [] : NoiseStudy.Sweep(source.Subject, OfAmplitude(1), Sweep.Values, Seed);
        double area = Math.Sqrt(noise.Spectrum(source.Subject.Model.Omega) * source.Window);
        var topic = Conclude(log, source, words, [.. study.Warnings, .. source.IfUncovered(area)]);
        return [new CommonNoiseChapter(topic, study, sweep)];
    }

    private static (Noise, string) Tabulated(string path, JobLog log)
    {
        var columns = NumberColumns.Read(path, "a frequency in Hz", "a power density");
        log.Options.AddFile("spectrum", path);
        return (Noise.FromSpectrum(columns[0], columns[1]), $"common noise with the spectrum of {Path.GetFileName(path)}");
    }

    private (Noise, string) Described(Source source, JobLog log)
    {
        // White noise of this amplitude has the weak sine's area within the window, as a standard deviation.
        double white = source.WeakAmplitude * Math.Sqrt(source.Window);
        double weak = CorrelationTime is { } time ? Math.Max(source.WeakAmplitude, white / Math.Sqrt(2 * time)) : white;
        double amplitude = Resolve(log, "amplitude", Amplitude, InputSize.OneDigit(weak), Weak);
        log.Options.Add("correlation-time", CorrelationTime);
        log.Options.Add("telegraph", IsTelegraph ? "" : null);
        string size = source.Level(amplitude);
        string words = CorrelationTime is null ? $"white noise of amplitude {size}{(source.Unit.Length > 0 ? "·√s" : "")}"
            : IsTelegraph ? $"telegraph noise of ±{size}"
            : $"coloured noise of RMS {size}";
        return (OfAmplitude(amplitude), $"common {words}");
    }

    private Noise OfAmplitude(double amplitude) => CorrelationTime is not { } time ? Noise.White(amplitude)
        : IsTelegraph ? Noise.Telegraph(amplitude, time)
        : Noise.Coloured(amplitude, time);
}
