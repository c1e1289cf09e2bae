using System.Numerics;
using FftFlat;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>The narrow peak of the periodogram near a period that stands out most from the spectrum on both its sides.</summary>
/// <param name="Surprise">The logarithm of the likelihood ratio against a level spectrum.</param>
/// <param name="Share">The peak's share of the variance.</param>
internal readonly record struct SpectralLine(double Surprise, double Share)
{
    // As shares of the frequency: how far off the peak may lie, how wide it may be, and where its flanks begin and end.
    private const double SearchBand = 0.1, WidestLine = 0.08, FlankStart = 0.08, FlankEnd = 0.4;

    private const double LeastContrast = 4;

    public static SpectralLine Near(Octave octave, double period)
    {
        double[] cumulative = octave.CumulativePower;
        int size = PaddedSize(octave.Levelled.Length);

        // Padding spreads one independent ordinate over several bins.
        double binsPerOrdinate = (double)size / octave.Levelled.Length, frequency = size / period;
        var best = new SpectralLine(0, 0);
        for (int width = (int)binsPerOrdinate; width <= Math.Max(binsPerOrdinate, WidestLine * frequency); width *= 2)
        {
            int first = (int)((1 - SearchBand) * frequency), last = Math.Min((int)((1 + SearchBand) * frequency) + 1, size / 2);
            for (int centre = first; centre <= last; centre += Math.Max(1, width / 4))
            {
                int near = (int)Math.Max(FlankStart * centre, 1.5 * binsPerOrdinate), far = (int)(FlankEnd * centre);
                if (far <= near)
                    continue;
                double peak = Mean(centre - width / 2, centre - width / 2 + width);
                double below = Mean(centre - far, centre - near), above = Mean(centre + near + 1, centre + far + 1);
                double contrast = peak / Math.Max(below, above);

                // Ordinates are exponential: k of them with a mean R times that of m others.
                double k = Math.Max(1, width / binsPerOrdinate), m = 2 * (far - near) / binsPerOrdinate;
                double surprise = (k + m) * Math.Log((k * contrast + m) / (k + m)) - k * Math.Log(contrast);
                if (contrast > LeastContrast && surprise > best.Surprise)
                    best = new(surprise, Mean(centre - near, centre + near + 1) * (2 * near + 1) / cumulative[^1]);
            }
        }

        return best;

        double Mean(int from, int to)
        {
            (from, to) = (Math.Clamp(from, 0, cumulative.Length - 1), Math.Clamp(to, 0, cumulative.Length - 1));
            return to > from ? (cumulative[to] - cumulative[from]) / (to - from) : 0;
        }
    }

    public static double[] CumulativePower(float[] samples)
    {
        const double TaperShare = 0.1;
        int size = PaddedSize(samples.Length);
        var buffer = new double[size + 2];
        for (int i = 0; i < samples.Length; i++)
        {
            double inside = Math.Min(i + 0.5, samples.Length - i - 0.5) / (TaperShare * samples.Length);
            buffer[i] = float.IsNaN(samples[i]) ? 0 : samples[i] * (inside < 1 ? (1 - Math.Cos(Math.PI * inside)) / 2 : 1);
        }

        var spectrum = new RealFourierTransform(size).Forward(buffer);
        var cumulative = new double[spectrum.Length + 1];
        for (int j = 0; j < spectrum.Length; j++)
            cumulative[j + 1] = cumulative[j] + (spectrum[j] * Complex.Conjugate(spectrum[j])).Real;
        return cumulative;
    }

    private static int PaddedSize(int count) => (int)BitOperations.RoundUpToPowerOf2((uint)(2 * count));
}
