using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>One block at a time of what is left of a trace when its mean waveform is taken away.</summary>
internal sealed class Residual
{
    // A block is averaged down to at most this many points.
    private const int MostPoints = 2000;

    // The misfit at a spike is cut to this many times the block's mean size, so that it does not pass for hum.
    private const double LargestPoint = 4;

    private readonly float[] _values;
    private readonly CycleSet _cycles;
    private readonly Polyline _gain;
    private readonly MeanWaveform _waveform;
    private readonly double[] _points;
    private readonly int _perPoint;
    private int _start, _present;

    public Residual(float[] values, CycleSet cycles, MeanWaveform waveform, Polyline gain, int blockLength)
    {
        (_values, _cycles, _gain, _waveform) = (values, cycles, gain, waveform);
        _perPoint = blockLength / MostPoints + 1;
        _points = new double[blockLength / _perPoint];
    }

    /// <summary>The mean waveform's peak-to-peak range.</summary>
    public double Range => _waveform.Range;

    /// <summary>Moves to the block at a sample, and says whether at least half of it lies in valid cycles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Load(int start)
    {
        (_start, _present) = (start, 0);
        int k = Sorted.LastAtOrBelow<double>(_cycles.Events, start);
        double gain = _gain.At(start + _points.Length * _perPoint / 2.0), mean = 0, size = 0;
        for (int p = 0, i = start; p < _points.Length; p++)
        {
            double sum = 0;
            for (int end = i + _perPoint; i < end; i++)
            {
                while (k < _cycles.Count && _cycles.Events[k + 1] <= i)
                    k++;
                sum += k >= 0 && k < _cycles.Count && _cycles.Faults[k] is null
                    ? _values[i] - gain * _waveform.At((i - _cycles.Events[k]) / _cycles.Length(k))
                    : double.NaN;
            }

            _points[p] = sum / _perPoint;
            if (!double.IsNaN(sum))
                (mean, _present) = (mean + _points[p], _present + 1);
        }

        if (2 * _present < _points.Length)
            return false;
        for (int p = 0; p < _points.Length; p++)
            size += Math.Abs(_points[p] = double.IsNaN(_points[p]) ? 0 : _points[p] - mean / _present) / _present;
        for (int p = 0; p < _points.Length; p++)
            _points[p] = Math.Clamp(_points[p], -LargestPoint * size, LargestPoint * size);
        return true;
    }

    /// <summary>The c for which Re(c·e^(2πifi)) best fits the block's samples i; f is in cycles a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Amplitude(double frequency)
    {
        // Each lane of a vector sums every so many points, against a carrier that all lanes share.
        double step = -Math.Tau * frequency * _perPoint;
        Complex turn = Complex.FromPolarCoordinates(1, step * Vector<double>.Count), sum = 0;
        Complex carrier = Complex.FromPolarCoordinates(1, -Math.Tau * (frequency * (_start + (_perPoint - 1) / 2.0) % 1));
        Vector<double> real = default, imaginary = default;
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(_points.AsSpan());
        foreach (var points in vectors)
            (real, imaginary, carrier) = (real + points * carrier.Real, imaginary + points * carrier.Imaginary, carrier * turn);
        for (int lane = 0, rest = vectors.Length * Vector<double>.Count; lane < Vector<double>.Count; lane++, rest++)
        {
            var last = rest < _points.Length ? _points[rest] * carrier : 0;
            sum += (new Complex(real[lane], imaginary[lane]) + last) * Complex.FromPolarCoordinates(1, step * lane);
        }

        return 2 * sum / _present;
    }
}
