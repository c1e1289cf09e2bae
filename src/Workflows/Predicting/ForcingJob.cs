using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Predictions;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Predicting;

/// <summary>Predicts what a periodic input locks, and checks it by simulation.</summary>
public sealed record ForcingJob : PredictionJob
{
    /// <summary>A waveform with less than this share of its power in the fundamental is probably several periods.</summary>
    private const double FaintFundamental = 0.01;

    public ForcingJob(string model)
        : base(model)
    {
    }

    /// <summary>The waveform's peak. Null is a weak one, or a recorded waveform's own.</summary>
    public double? Amplitude { get; init; }

    public ForcingShape Shape { get; init; }

    /// <summary>The share of the period that pulses last.</summary>
    public double Duty { get; init; } = 0.1;

    /// <summary>Takes the place of the shape.</summary>
    public RecordedWaveform? Waveform { get; init; }

    public Ratio Ratio { get; init; } = Ratio.OneToOne;

    /// <summary>
    /// The input's, in rad/s, at which the locked phases or the slip are wanted. Null is the middle of the range.
    /// </summary>
    public double? Frequency { get; init; }

    /// <summary>Whether the waveforms that lock fastest and with the least power must have no mean.</summary>
    public bool IsChargeBalanced { get; init; }

    internal override IReadOnlyList<string> Inputs => Waveform is null ? base.Inputs : [.. base.Inputs, Waveform.Path];

    private protected override string Question => "forcing";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = OpenSource(log);
        var (forcing, words) = Waveform is null ? Shaped(source, log) : Recorded(Waveform, source, log);
        log.Options.Add("ratio", Ratio.ToString());
        log.Options.Add("frequency", Frequency);
        log.Options.Add("charge-balanced", IsChargeBalanced ? "" : null);
        log.Step("Simulating");
        var study = new ForcingStudy(source.Subject, forcing, Ratio, Frequency, IsChargeBalanced);
        log.Warn(source.IfUncovered(forcing.Waveform.Rms * source.Window));
        return [new ForcingChapter(Conclude(log, source, words, study.Warnings), study)];
    }

    private (Forcing, string) Shaped(Source source, JobLog log)
    {
        double amplitude = Resolve(log, "amplitude", Amplitude, source.WeakAmplitude, Weak);
        log.Options.Add("shape", Shape.ToString().ToLowerInvariant());
        log.Options.Add("duty", Shape == ForcingShape.Pulses ? Duty : null);
        string size = $"of amplitude {source.Level(amplitude)}";
        return Shape switch
        {
            ForcingShape.Square => (Forcing.Square(amplitude), $"a square wave {size}"),
            ForcingShape.Pulses => (Forcing.Pulses(amplitude, Duty), $"pulses {size}"),
            _ => (Forcing.Sine(amplitude), $"a sine {size}"),
        };
    }

    private (Forcing, string) Recorded(RecordedWaveform waveform, Source source, JobLog log)
    {
        var recording = RecordingFile.Read(waveform.Path);
        var signal = waveform.Channel is { } channel ? recording[channel] : recording.Channels is [var only] ? only
            : throw new InputException($"'{waveform.Path}' has several channels. Choose the waveform with --channel.");
        var forcing = Forcing.Recorded(signal, waveform.Period, source.RestingLevel);
        double[] powers = [.. Harmonics.Of(forcing.Waveform).Skip(1).Select(Harmonics.Power)];
        if (forcing.Waveform.Value.Max() == forcing.Waveform.Value.Min())
            throw new UnanswerableException($"'{signal.Name}' is constant, so nothing can lock to it. Choose another channel.");
        log.Warn(recording.Warnings);
        if (powers[0] < FaintFundamental * powers.Max())
        {
            log.Warn([WarningKind.SeveralPeriods.Raise(
                $"'{signal.Name}' is taken for one period, but seems to hold several. Give --waveform-period.")]);
        }

        if (signal.Unit.Length > 0 && source.Unit.Length > 0 && signal.Unit != source.Unit && Amplitude is null)
        {
            throw new InputException($"'{signal.Name}' is in {signal.Unit}, and Z is per {source.Unit}. Give its peak in "
                + $"{source.Unit} with --amplitude.");
        }

        log.Options.AddFile("waveform", waveform.Path);
        log.Options.Add("channel", waveform.Channel);
        log.Options.Add("waveform-period", waveform.Period);
        log.Options.Add("amplitude", Amplitude);
        forcing = forcing.Times(Amplitude / forcing.Waveform.Peak ?? 1);
        return (forcing, $"the waveform {signal.Name} of peak {source.Level(forcing.Waveform.Peak)}");
    }
}

/// <summary>The built-in waveforms; see <see cref="Forcing"/>.</summary>
public enum ForcingShape
{
    Sine,
    Square,
    Pulses,
}

/// <summary>A waveform in a recording.</summary>
/// <param name="Path">Any file that PhaseFit reads.</param>
/// <param name="Channel">Null is the only one.</param>
/// <param name="Period">In seconds; null where the file holds one period.</param>
public sealed record RecordedWaveform(string Path, string? Channel = null, double? Period = null);
