using System.Numerics;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>
/// On an edge about as sharp as a sample, interpolated times crowd towards some places between two samples. The true
/// times of a free oscillator fall evenly there, so the distribution function of the measured places undoes the bias.
/// </summary>
internal static class SamplingBias
{
    /// <summary>In samples. Wider edges are resolved well enough to have no such bias.</summary>
    public const double WidestBiasedEdge = 4;

    private const int Bins = 256, FewestEvents = 30;

    // The places are uneven when their first harmonic has this many times the power that chance gives (p = 2%).
    private const double Significant = 4;

    // The density is blurred over this many standard deviations of the noise, so that noise alone is not ranked.
    private const double Blur = 3;

    // One, two or three cycles must differ from a whole number of samples by this much on average. Otherwise the
    // oscillator keeps step with the sampling clock and visits few places, and the unevenness is real.
    private const double LeastSlip = 0.1;

    /// <param name="events">Positions, corrected in place.</param>
    /// <param name="noiseShare">The noise as a share of the edge's height.</param>
    public static void Remove(double[] events, double noiseShare)
    {
        if (events.Length < FewestEvents || !AreUneven(events) || Enumerable.Range(1, 3).Any(n => KeepsStep(events, n)))
            return;
        double[] distribution = Distribution(events, Math.Max(1, Blur * noiseShare * Bins));
        double meanChange = 0;
        for (int k = 0; k < events.Length; k++)
        {
            double whole = Math.Floor(events[k]), place = (events[k] - whole) * Bins;
            double even = whole + double.Lerp(distribution[(int)place], distribution[(int)place + 1], place % 1);
            meanChange += (even - events[k]) / events.Length;
            events[k] = even;
        }

        for (int k = 0; k < events.Length; k++)
            events[k] -= meanChange;
    }

    private static bool AreUneven(double[] events)
    {
        Complex sum = 0;
        foreach (double position in events)
            sum += Complex.FromPolarCoordinates(1, Math.Tau * (position % 1));
        return sum.Magnitude * sum.Magnitude > Significant * events.Length;
    }

    private static bool KeepsStep(double[] events, int cycles)
    {
        int inStep = 0;
        for (int k = cycles + 1; k < events.Length; k++)
        {
            double whole = Math.Round(events[k - 1] - events[k - 1 - cycles]);
            inStep += Math.Abs(events[k] - events[k - cycles] - whole) < LeastSlip ? 1 : 0;
        }

        return inStep > (1 - LeastSlip) * (events.Length - cycles - 1);
    }

    /// <summary>The distribution function at the edges of the bins, after a periodic Gaussian blur of a width in bins.</summary>
    private static double[] Distribution(double[] events, double blur)
    {
        double[] counts = new double[Bins], kernel = new double[Bins], distribution = new double[Bins + 1];
        foreach (double position in events)
            counts[(int)((position - Math.Floor(position)) * Bins)]++;
        double total = 0;
        for (int j = 0; j < Bins; j++)
            total += kernel[j] = Math.Exp(-Math.Pow(Math.Min(j, Bins - j) / blur, 2) / 2);
        for (int bin = 0; bin < Bins; bin++)
        {
            double density = 0;
            for (int j = 0; j < Bins; j++)
                density += kernel[j] * counts[(bin + j) % Bins];
            distribution[bin + 1] = distribution[bin] + density / (total * events.Length);
        }

        return distribution;
    }
}
