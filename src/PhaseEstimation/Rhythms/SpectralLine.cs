using static PhaseFit.PhaseEstimation.Rhythms.LevelledSpectrum;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>
/// A narrow peak of the spectrum, held against the power to both its sides. Red noise of any slope has more there, since its
/// lower side gains more than its upper side loses. Noise in a band is explained better by a peak of an octave or more.
/// </summary>
/// <param name="Period">In the octave's samples.</param>
/// <param name="Evidence">On the scale of <see cref="Rhythms.Evidence"/>.</param>
/// <param name="MayBeBand">Whether noise in a band would explain the peak as well.</param>
internal readonly record struct SpectralLine(double Period, double Evidence, bool MayBeBand = false)
{
    // Half-widths, as shares of the frequency: of the widest line, of an octave, and of all that is looked at.
    private const double WidestLine = 0.25, OctaveWidth = 1.0 / 3, Range = 0.8;

    // Noise in a band is steady, so the larger the trend, the better a band must fit to be preferred to a line: by the slope
    // times the logarithm of the trend's share of the variance over the even one.
    private const double HandicapSlope = 3, EvenTrend = 0.6, MostHandicap = 6;

    // A line that fits better by this much rules a band out.
    private const double ClearLead = 2;

    // A resonance as wide as an octave has about this much more power at its top than on its shoulders, and so has the
    // edge of a band. A line must have clearly more, however many cycles make a smaller excess significant.
    private const double BandContrast = 2, LeastContrast = 3;

    private const double FewestCycles = 3.5;

    // Lines are sought within this factor of the band's period, and the bands that rival them within its square.
    public const double BandReach = 1.2;

    /// <summary>The best line at each frequency near a period.</summary>
    public static List<SpectralLine> Around(float[] values, double period)
    {
        var spectrum = new LevelledSpectrum(values, period);
        double middle = StepsPerCycle * spectrum.Length / period, reach = BandReach * BandReach;
        int first = (int)(middle / reach), last = (int)Math.Min(middle * reach, StepsPerCycle * spectrum.Length / 2.5);
        var fits = new List<Peak>();
        for (int centre = first; centre <= last; centre++)
            fits.Add(Peak.At(spectrum, centre));

        double handicap = Math.Clamp(HandicapSlope * Math.Log(spectrum.TrendRatio / EvenTrend), -MostHandicap / 2, MostHandicap);
        List<SpectralLine> lines = [];
        int lowest = (int)Math.Max(middle / BandReach, FewestCycles * StepsPerCycle / Math.Max(1, spectrum.Segments));
        for (int centre = lowest; centre <= Math.Min(last, middle * BandReach); centre++)
        {
            double band = 0;
            for (int other = Math.Max(first, (int)(centre / BandReach)); other <= Math.Min(last, centre * BandReach); other++)
                band = Math.Max(band, fits[other - first].Band);
            var peak = fits[centre - first];
            double ratio = peak.Line + handicap > band ? Math.Max(peak.Line, peak.LineInBand) : peak.LineInBand;

            // The more cycles a segment holds, the more frequencies noise has to choose from.
            double cycles = (double)centre / StepsPerCycle, gain = Rhythms.Evidence.SearchGain + Math.Log(cycles / FewestCycles);
            bool mayBeBand = peak.Line < band + ClearLead && peak.LineInBand - gain < Rhythms.Evidence.Enough;
            lines.Add(new(spectrum.Length / cycles, ratio - gain, mayBeBand));
        }

        return lines;
    }

    /// <summary>Log-likelihood ratios at one frequency, each for the best width.</summary>
    /// <param name="Line">Of a narrow peak against a level spectrum.</param>
    /// <param name="Band">Of a peak of an octave or more against a level spectrum.</param>
    /// <param name="LineInBand">Of a narrow peak against the rest of its octave.</param>
    private readonly record struct Peak(double Line, double Band, double LineInBand)
    {
        public static Peak At(LevelledSpectrum spectrum, int centre)
        {
            // There are two coefficients to each cycle of half-width.
            double perShare = 2.0 * centre / StepsPerCycle, line = 0, band = 0, lineInBand = 0;
            int all = (int)(Range * perShare + 1), octave = (int)(OctaveWidth * perShare + 1);
            Span<double> power = stackalloc double[all + 1];
            spectrum.PowerAround(centre, power);
            for (int width = 1; width < all; width += 1 + width / 4)
            {
                double ratio = LogRatio(power, width, all, spectrum.Segments, allowed: 1);
                if (width >= octave)
                {
                    band = Math.Max(band, ratio);
                }
                else if ((width == 1 || width <= WidestLine * perShare)
                    && Contrast(power, width, Math.Min(all, Math.Max(octave, 2 * width))) > LeastContrast)
                {
                    line = Math.Max(line, ratio);
                    lineInBand = Math.Max(lineInBand, LogRatio(power, width, octave, spectrum.Segments, BandContrast));
                }
            }

            return new(line, band, lineInBand);
        }

        // The mean power of the inner coefficients over that of the next ones.
        private static double Contrast(ReadOnlySpan<double> power, int inner, int outer)
        {
            // The interpolated spectrum is good to this share of the power.
            const double Precision = 1e-6;
            return power[inner] / inner / ((power[outer] - power[inner] + Precision * power[inner]) / (outer - inner));
        }

        // Powers are exponential: k of them with a mean R times that of m others.
        private static double LogRatio(ReadOnlySpan<double> power, int inner, int outer, double segments, double allowed)
        {
            double k = inner, m = outer - inner, contrast = Contrast(power, inner, outer) / allowed;
            return contrast > 1 ? segments * ((k + m) * Math.Log((k * contrast + m) / (k + m)) - k * Math.Log(contrast)) : 0;
        }
    }
}
