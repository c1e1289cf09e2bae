using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Product;

/// <summary>The shapes H with which a source may act, each with mean zero and an RMS of 1.</summary>
internal static class Forcings
{
    // The standard deviation in cycles of the pulse that stands for an event: as sharp as 16 harmonics can show.
    private const double PulseWidth = 1.0 / 96;

    /// <summary>The recorded waveform, or a pulse at the event where there is none.</summary>
    public static PeriodicCurve Recorded(PeriodicCurve? waveform) =>
        Standardised(Angle.Tabulate(PeriodicCurve.DefaultGrid, waveform is null ? Pulse : waveform.At));

    /// <summary>The shape of a slow variable behind a fast one, such as the charge behind a flash.</summary>
    public static PeriodicCurve Integral(PeriodicCurve forcing)
    {
        var sums = new double[forcing.Count];
        for (int i = 1; i < sums.Length; i++)
            sums[i] = sums[i - 1] + (forcing.Value[i - 1] + forcing.Value[i]) / 2;
        return Standardised(sums);
    }

    private static double Pulse(double phase) => Math.Exp(-Math.Pow(Angle.WrapSigned(phase) / (Math.Tau * PulseWidth), 2) / 2);

    private static PeriodicCurve Standardised(double[] values)
    {
        double[] centred = Vectors.Centred(values);
        double size = Statistics.Rms(centred);
        return new(Array.ConvertAll(centred, value => value / size));
    }
}
