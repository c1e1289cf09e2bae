using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>
/// Mains pickup, fitted block by block to the residual from the mean waveform. Unlike a notch filter, this neither rings
/// on spikes nor takes away a harmonic of the oscillator that lies at the same frequency.
/// </summary>
internal sealed class Hum
{
    private const int HighestHarmonic = 5, MostProbedBlocks = 48, FewestBlocks = 5;

    // A tenth of a second holds whole cycles of both 50 and 60 Hz; in half a second, wandering mains stay coherent.
    private const double ShortestBlock = 0.1, LongestBlock = 0.5;

    // A line must have this many times the power of its controls, more for few blocks, and this share of the range.
    private const double LeastContrast = 2.5, ContrastOfOneBlock = 10, LeastShare = 0.002;

    // Nearer than this share to the oscillator's own frequency, hum cannot be told from the oscillation.
    private const double OwnBand = 0.1;

    private readonly Trace _trace;
    private readonly int _block;
    private readonly List<int> _lines = [];
    private readonly List<Complex[]> _removed = [];

    /// <summary>Looks for the harmonics of 50 and 60 Hz in a bounded number of blocks.</summary>
    public Hum(Trace trace, CycleSet cycles, MeanWaveform waveform, Polyline gain, double period)
    {
        double fitting = Math.Floor(trace.Values.Length * trace.Step / (2 * FewestBlocks) / ShortestBlock) * ShortestBlock;
        double seconds = Math.Clamp(fitting, ShortestBlock, LongestBlock), own = 1 / (period * trace.Step);
        (_trace, _block) = (trace, (int)Math.Clamp(Math.Round(seconds / trace.Step), 1, int.MaxValue));
        List<int> lines = [];
        foreach (int mains in MainsHz)
        {
            for (int hertz = mains; hertz <= HighestHarmonic * mains; hertz += mains)
            {
                if ((hertz + 2 / seconds) * trace.Step < 0.5 && Math.Abs(hertz / own - 1) > OwnBand)
                    lines.Add(hertz);
            }
        }

        if (lines.Count > 0 && Blocks >= FewestBlocks)
            KeepPresent(lines, new(trace.Values, cycles, waveform, gain, _block), beside: 2 / seconds, own);
    }

    public static ReadOnlySpan<int> MainsHz => [50, 60];

    public bool IsPresent => _lines.Count > 0;

    private int Blocks => _trace.Values.Length / _block;

    private int BlocksPerPiece => Math.Max(1, Trace.PieceSamples / _block);

    /// <summary>Fits what remains of each line and subtracts it from the trace.</summary>
    /// <returns>The RMS amplitude of the largest line that was subtracted.</returns>
    public double Subtract(CycleSet cycles, Polyline gain)
    {
        var waveform = MeanWaveform.Sketch(_trace.Values, cycles);
        var fitted = new Complex[]?[Blocks];
        Parallelism.InPieces(Blocks, BlocksPerPiece, (from, to) =>
        {
            var residual = new Residual(_trace.Values, cycles, waveform, gain, _block);
            for (int b = from; b < to; b++)
                fitted[b] = residual.Load(b * _block) ? [.. _lines.Select(hz => residual.Amplitude(hz * _trace.Step))] : null;
        });
        double[] centres = [.. Enumerable.Range(0, Blocks).Where(b => fitted[b] is not null).Select(b => (b + 0.5) * _block)];
        Complex[][] amplitudes = [.. fitted.OfType<Complex[]>()];

        double largest = 0;
        for (int line = 0; line < _lines.Count && centres.Length > 0; line++)
        {
            var real = Follow(Array.ConvertAll(amplitudes, block => block[line].Real));
            var imaginary = Follow(Array.ConvertAll(amplitudes, block => block[line].Imaginary));
            Subtract(line, real, imaginary);
            largest = Math.Max(largest, double.Hypot(Statistics.Rms(real.Values), Statistics.Rms(imaginary.Values)));
        }

        return largest;

        Polyline Follow(double[] values) =>
            SlowCurve.Fit(centres, values)?.Extended(_block) ?? Polyline.Level(Statistics.Mean(values));
    }

    /// <summary>What has been subtracted, as a sentence.</summary>
    public string Describe()
    {
        var sizes = _removed.ConvertAll(amplitudes => _trace.FormatSize(amplitudes.Average(amplitude => amplitude.Magnitude)));
        var lines = _lines.Zip(sizes, (hertz, size) => Invariant($"amplitude {size} at {hertz} Hz"));
        return $"Mains hum was fitted and subtracted: {string.Join(", ", lines)}.";
    }

    /// <summary>
    /// The controls lie just beside a line, and a whole number of the oscillator's harmonics away: a waveform that changes
    /// slowly leaves residual lines at all its harmonics, and one of them may fall on the mains.
    /// </summary>
    private void KeepPresent(List<int> lines, Residual residual, double beside, double own)
    {
        double harmonicAway = Math.Ceiling(beside / own) * own;
        double[] offsets = [0, -beside, beside, -harmonicAway, harmonicAway];
        var powers = lines.ConvertAll(_ => new double[offsets.Length]);
        int probed = 0;
        for (int b = 0; b < Blocks; b += Blocks / MostProbedBlocks + 1)
        {
            if (!residual.Load(b * _block))
                continue;
            probed++;
            for (int line = 0; line < lines.Count; line++)
            {
                for (int o = 0; o < offsets.Length; o++)
                    powers[line][o] += Math.Pow(residual.Amplitude((lines[line] + offsets[o]) * _trace.Step).Magnitude, 2);
            }
        }

        for (int line = 0; line < lines.Count && probed >= FewestBlocks; line++)
        {
            double[] power = powers[line];
            double control = Math.Max(power[1] + power[2], power[3] + power[4]) / 2;
            if (power[0] > Math.Max(LeastContrast, ContrastOfOneBlock / Math.Sqrt(probed)) * control
                && Math.Sqrt(power[0] / probed) > LeastShare * residual.Range)
            {
                _lines.Add(lines[line]);
                _removed.Add(new Complex[Blocks + 1]);
            }
        }
    }

    private void Subtract(int line, Polyline real, Polyline imaginary)
    {
        float[] values = _trace.Values;

        // Half blocks, because the amplitude's curve bends at the blocks' centres.
        int length = (_block + 1) / 2;
        Parallelism.ForEach((values.Length - 1) / length + 1, 2 * BlocksPerPiece, half =>
        {
            int start = half * length;
            SubtractTone(values.AsSpan(start, Math.Min(length, values.Length - start)), start, _lines[line] * _trace.Step,
                AmplitudeAt(start), (AmplitudeAt(start + length) - AmplitudeAt(start)) / length);
        });
        for (int b = 0; b <= Blocks; b++)
            _removed[line][b] += AmplitudeAt((double)b * _block);

        Complex AmplitudeAt(double position) => new(real.At(position), imaginary.At(position));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractTone(Span<float> values, int start, double frequency, Complex amplitude, Complex slope)
    {
        var turn = Complex.FromPolarCoordinates(1, Math.Tau * frequency);
        var carrier = Complex.FromPolarCoordinates(1, Math.Tau * (frequency * start % 1));
        foreach (ref float value in values)
        {
            value -= (float)(amplitude * carrier).Real;
            (amplitude, carrier) = (amplitude + slope, carrier * turn);
        }
    }
}
