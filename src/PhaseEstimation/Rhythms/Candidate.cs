using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;
using PhaseFit.PhaseEstimation.Triggering;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>A peak of the autocorrelation, and measurements of the cycles that it implies.</summary>
internal sealed class Candidate
{
    private const int TrialPieces = 4, TrialCycles = 48, SwingProbes = 16;
    private const double EchoLag = 0.8, EchoShare = 0.85;

    private readonly float[] _trace;
    private readonly Octave _finer;
    private readonly double[] _ranges;
    private double? _swing;
    private bool? _isCounted;
    private SpectralLine? _line;

    /// <param name="trace">The signal at its full rate.</param>
    /// <param name="octave">Where the peak was found.</param>
    /// <param name="finer">The same view at up to twice the rate, on which cycles are counted.</param>
    /// <param name="lag">The peak, in the octave's samples.</param>
    public Candidate(float[] trace, Octave octave, Octave finer, double lag)
    {
        (_trace, Octave, _finer, Lag) = (trace, octave, finer, lag);
        Recovery = Math.Max(Candidates.LeastRecovery, octave.Correlation.Recovery(lag));
        _ranges = Series.BlockRanges(finer.Levelled, (int)Math.Ceiling(FinerLag));
    }

    public Octave Octave { get; }

    /// <summary>In the octave's samples.</summary>
    public double Lag { get; }

    /// <summary>In the trace's samples.</summary>
    public double Period => Lag * Octave.Decimation;

    /// <summary>How fully the signal repeats after one period, from 0 to 1.</summary>
    public double Recovery { get; }

    /// <summary>How many periods the evidence rests on.</summary>
    public double Cycles => Octave.Count / Lag;

    /// <summary>
    /// Whether the signal may be Gaussian. A limit cycle is lopsided, or steadier in amplitude than noise, whose kurtosis is 3
    /// where a sine's is 1.5.
    /// </summary>
    public bool IsGaussian
    {
        get
        {
            // Higher moments of a correlated series err about half as much as its count of independent values suggests.
            const double LeastSkewness = 0.3, LeastFlatness = 0.5, Errors = 3.5 / 2;
            double independent = Octave.Count / Octave.Correlation.Redundancy(2 * Lag);
            return Math.Abs(_finer.Skewness) < Math.Max(LeastSkewness, Errors * Math.Sqrt(6 / independent))
                && 3 - _finer.Kurtosis < Math.Max(LeastFlatness, Errors * Math.Sqrt(24 / independent));
        }
    }

    /// <summary>The strongest spectral line within a tenth of the period.</summary>
    public SpectralLine Line => _line ??= Octave.LineBetween(Lag / 1.1, Lag * 1.1);

    /// <summary>Whether brief events stand far out of the rest, as they never do in Gaussian noise.</summary>
    public bool IsSpiky => _finer.Kurtosis > 4.5 || Math.Abs(_finer.Skewness) > 1;

    /// <summary>The mean peak-to-peak range of a cycle, without what is much faster or slower.</summary>
    public double Amplitude => Statistics.Mean(_ranges);

    /// <summary>
    /// How far the trace itself both rises and falls within two periods, at the upper quartile of several places.
    /// </summary>
    public double Swing => _swing ??= MeasureSwing();

    /// <summary>The peak-to-peak range. Decimation flattens spikes, so theirs is read from the trace.</summary>
    public double Size => IsSpiky ? Math.Max(Amplitude, Swing) : Amplitude;

    /// <summary>
    /// |ln(A₂/A₁)| for each two periods in a row, where A is the fundamental's size under a Hann window of two.
    /// </summary>
    public List<double> SizeChanges => field ??= MeasureSizeChanges();

    public TriggerTrial Trial => field ??= TriggerSearch.Best(TrialSamples, FinerLag);

    /// <summary>Whether the trigger's events are steady or all-or-none, and not an artefact of its settings.</summary>
    public bool IsCounted => _isCounted ??= Trial.CountsCycles(TrialSamples);

    /// <summary>Whether a trigger finds one cycle after another all through the recording.</summary>
    public bool IsUnbroken => Trial.OddShare < 0.1 && Trial.Coverage > 0.9;

    /// <summary>Whether the octave repeats about as well after a shorter lag, so that this is just a multiple of that.</summary>
    public bool IsEcho => Octave.Correlation.Peaks(2, (int)(EchoLag * Lag))
        .Exists(shorter => Octave.Correlation.At(shorter) > EchoShare * Octave.Correlation.At(Lag));

    private double FinerLag => Period / _finer.Decimation;

    private float[] TrialSamples => Series.Excerpts(_finer.Raw, TrialPieces, (int)(TrialCycles * FinerLag));

    /// <summary>The period of the strongest sinusoid nearby, to about 0.1%, in the trace's samples.</summary>
    public double FinePeriod()
    {
        const int Steps = 60;
        const double Step = 0.001;
        var run = Series.Runs(Octave.Levelled).MaxBy(each => each.Length);
        var (best, strongest) = (Lag, 0.0);
        for (int step = -Steps; step <= Steps; step++)
        {
            double lag = Lag * (1 + step * Step);
            Complex sum = 0, turn = Complex.FromPolarCoordinates(1, Math.Tau / lag);
            for (int i = run.Start; i < run.End; i++)
                sum = sum * turn + Octave.Levelled[i];
            if (sum.Magnitude > strongest)
                (best, strongest) = (lag, sum.Magnitude);
        }

        return best * Octave.Decimation;
    }

    private List<double> MeasureSizeChanges()
    {
        Complex[] kernel = [.. Enumerable.Range(0, (int)(2 * Lag)).Select(i =>
            Complex.FromPolarCoordinates(1 - Math.Cos(Math.PI * (i + 0.5) / Lag), Math.Tau * i / Lag))];
        List<double> changes = [];
        double before = double.NaN;
        for (double start = 0; start + kernel.Length <= Octave.Levelled.Length; start += Lag)
        {
            Complex sum = 0;
            for (int i = 0; i < kernel.Length; i++)
                sum += kernel[i] * Octave.Levelled[(int)start + i];
            if (Math.Abs(Math.Log(sum.Magnitude / before)) is var change && !double.IsNaN(change))
                changes.Add(change);
            before = sum.Magnitude;
        }

        return changes;
    }

    private double MeasureSwing()
    {
        int block = (int)Math.Min(2 * Period, _trace.Length), probes = Math.Min(SwingProbes, _trace.Length / block);
        List<double> swings = [];
        for (int probe = 0; probe < probes; probe++)
        {
            int start = (int)((long)_trace.Length * probe / probes);
            while (start < _trace.Length - block && float.IsNaN(_trace[start]))
                start++;
            double low = double.PositiveInfinity, high = double.NegativeInfinity, rise = 0, fall = 0;
            foreach (double value in _trace.AsSpan(start, block))
            {
                (low, high) = (value < low ? value : low, value > high ? value : high);
                (rise, fall) = (value - low > rise ? value - low : rise, high - value > fall ? high - value : fall);
            }

            swings.Add(Math.Min(rise, fall));
        }

        return Statistics.Quantile([.. swings], 0.75);
    }
}
