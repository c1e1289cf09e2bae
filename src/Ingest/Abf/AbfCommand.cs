using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Abf;

/// <summary>The waveform that an output played in each sweep, rebuilt from its epoch table.</summary>
internal sealed class AbfCommand
{
    /// <summary>pCLAMP holds the level for this part of a sweep before the first epoch.</summary>
    private const int HoldingFraction = 64;
    private const int BlockSamples = 4096;

    private readonly AbfOutput _output;
    private readonly AbfEpoch[] _epochs;
    private readonly Timing[] _sweeps;
    private readonly long _lead;

    private AbfCommand(AbfOutput output, Timing[] sweeps, long sweepSamples)
    {
        _output = output;
        _epochs = Array.FindAll(output.Epochs, epoch => epoch.Shape != EpochShape.Off);
        _sweeps = sweeps;
        _lead = Math.Max(1, sweepSamples / HoldingFraction);
    }

    private bool IsKnown => double.IsFinite(_output.Holding)
        && Array.TrueForAll(_epochs, epoch => Enum.IsDefined(epoch.Shape) && double.IsFinite(epoch.Level + epoch.LevelStep)
            && (epoch.Shape is EpochShape.Step or EpochShape.Ramp || epoch.Period > 0));

    private bool Varies => Array.Exists(_epochs, epoch =>
        (epoch.Length > 0 || epoch.LengthStep > 0) && (epoch.Level != _output.Holding || epoch.LevelStep != 0));

    /// <summary>Null where the output stays at its holding level, or its waveform cannot be known.</summary>
    public static StoredChannel? Of(AbfOutput output, Timing[] sweeps, long sweepSamples, ReadLog log)
    {
        var command = new AbfCommand(output, sweeps, sweepSamples);
        var label = output.Label with { Kind = ChannelKind.Command };
        if ((output.Obstacle ?? (command.IsKnown ? null : "an epoch has an unknown shape")) is { } obstacle)
        {
            log.Warn(WarningKind.CommandUnknown, $"The command {ReadLog.Quote(label.Name)} is not rebuilt, since {obstacle}. "
                + "For a response, record the stimulus on an input.");
            return null;
        }

        if (!command.Varies)
            return null;
        log.Note($"The command {ReadLog.Quote(label.Name)} is rebuilt from the epoch table.");
        return new(label, sweeps, new(1, sinks => command.Play(sinks[0]!)), 0);
    }

    /// <summary>How far a sample of an epoch lies from the level before (0) towards the epoch's own (1).</summary>
    private static double Share(AbfEpoch epoch, long sample, long length)
    {
        double within = epoch.Period > 0 ? sample % epoch.Period : 0;
        return epoch.Shape switch
        {
            EpochShape.Ramp => length > 1 ? sample / (length - 1.0) : 1,
            EpochShape.Pulses => within < epoch.Width ? 1 : 0,
            EpochShape.Triangles when within < epoch.Width => within / epoch.Width,
            EpochShape.Triangles => (epoch.Period - within) / (epoch.Period - epoch.Width),
            EpochShape.Cosines => (1 - Math.Cos(2 * Math.PI * within / epoch.Period)) / 2,
            EpochShape.BiphasicPulses when within < epoch.Width / 2 => 1,
            EpochShape.BiphasicPulses => within < epoch.Width ? -1 : 0,
            _ => 1,
        };
    }

    private void Play(ISampleSink sink)
    {
        double[] block = new double[BlockSamples];
        double resting = _output.Holding;
        long remaining;
        for (int sweep = 0; sweep < _sweeps.Length; sweep++)
        {
            remaining = _sweeps[sweep].Count;
            Emit(_lead, _ => resting);
            double before = resting;
            foreach (var epoch in _epochs)
            {
                double level = epoch.Level + sweep * epoch.LevelStep;
                long length = epoch.Length + sweep * epoch.LengthStep;
                Emit(length, sample => double.Lerp(before, level, Share(epoch, sample, length)));
                // A train returns to the level from which it started.
                if (length > 0 && epoch.Shape is EpochShape.Step or EpochShape.Ramp)
                    before = level;
            }

            resting = _output.KeepsLastLevel ? before : resting;
            Emit(remaining, _ => resting);
        }

        void Emit(long count, Func<long, double> valueAt)
        {
            count = Math.Clamp(count, 0, remaining);
            remaining -= count;
            for (long done = 0; done < count; done += BlockSamples)
            {
                var part = block.AsSpan(0, (int)Math.Min(BlockSamples, count - done));
                for (int i = 0; i < part.Length; i++)
                    part[i] = valueAt(done + i);
                sink.Append(part);
            }
        }
    }
}
