using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>The mean of a trace against phase, in plain bins so that a jump stays a jump.</summary>
internal sealed class MeanWaveform
{
    private const int Grid = PeriodicCurve.DefaultGrid;

    // A short recording gets fewer, wider bins.
    private const int LeastPerBin = 12, FewestBins = 16;

    // So many cycles fix the shape well enough for all but the final result.
    private const int SketchCycles = 2000;

    private readonly double[] _errors;

    private MeanWaveform(float[] values, CycleSet cycles, int mostCycles)
    {
        int[] valid = cycles.Valid();
        int stride = valid.Length / mostCycles + 1, bins = Grid;
        double samples = cycles.MeanLength() * valid.Length / stride;
        while (bins > FewestBins && samples < LeastPerBin * bins)
            bins /= 2;
        var parts = Parallelism.InPieces((valid.Length + stride - 1) / stride, cycles.PerPiece(), (from, to) =>
        {
            var part = new PhaseBins(bins);
            for (int k = from; k < to; k++)
                part.AddCycle(values, cycles, valid[k * stride]);
            return part.Curve;
        });
        var binned = parts.Aggregate(new BinnedCurve(bins), (all, part) => all.Add(part));
        Polyline mean = binned.Mean(periodic: true), error = binned.StandardError(periodic: true);
        Levels = Angle.Tabulate(Grid, phase => mean.At(phase / Math.Tau * bins));
        _errors = Angle.Tabulate(Grid, phase => error.At(phase / Math.Tau * bins));
        (Low, High) = (Levels[0], Levels[0]);
        foreach (double level in Levels)
            (Low, High) = (Math.Min(Low, level), Math.Max(High, level));
        Mean = Statistics.Mean(Levels);
    }

    /// <summary>At phases 2πi/256.</summary>
    public double[] Levels { get; }

    public double Low { get; }

    public double High { get; }

    public double Mean { get; }

    public double Range => High - Low;

    public static MeanWaveform Of(float[] values, CycleSet cycles) => new(values, cycles, int.MaxValue);

    /// <summary>From a bounded number of cycles, spread over the recording.</summary>
    public static MeanWaveform Sketch(float[] values, CycleSet cycles) => new(values, cycles, SketchCycles);

    /// <summary>The level at a share of the cycle, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double share)
    {
        double place = share * Grid, whole = Math.Floor(place);
        uint below = (uint)double.ConvertToIntegerNative<int>(whole);
        return double.Lerp(Levels[below % Grid], Levels[(below + 1) % Grid], place - whole);
    }

    /// <summary>How often it rises and falls again by half its range or more, and by more than its noise would.</summary>
    public int Loops()
    {
        int lowest = Array.IndexOf(Levels, Levels.Min()), loops = 0;
        double extreme = Levels[lowest], direction = 1, swing = Math.Max(Range / 2, 6 * _errors.Max());
        for (int i = 1; i <= Levels.Length; i++)
        {
            double level = Levels[(lowest + i) % Levels.Length];
            if (direction * (level - extreme) > 0)
            {
                extreme = level;
            }
            else if (direction * (extreme - level) > swing)
            {
                loops += direction > 0 ? 1 : 0;
                direction = -direction;
                extreme = level;
            }
        }

        return loops;
    }

    public PeriodicCurve InSignalUnit(Trace trace)
    {
        return new(Offset(0), Offset(-Statistics.Normal95), Offset(Statistics.Normal95));

        double[] Offset(double errors)
        {
            var curve = new double[Grid];
            for (int i = 0; i < Grid; i++)
                curve[i] = trace.ToSignalUnit(Levels[i] + errors * _errors[i]);
            return curve;
        }
    }

    /// <summary>The share of the waveform's variance that is in its first harmonic: 1 for a sinusoid.</summary>
    public double FundamentalShare()
    {
        Complex first = 0;
        for (int i = 0; i < Grid; i++)
            first += Complex.FromPolarCoordinates(1, Math.Tau * i / Grid) * Levels[i] / Grid;
        return 2 * Math.Pow(first.Magnitude / Statistics.StandardDeviation(Levels), 2);
    }

    /// <summary>The angle of the analytic signal less the phase, centred on 0.</summary>
    public PeriodicCurve HilbertLead()
    {
        // The discrete periodic Hilbert transform: (2/n) Σ x[i − j] cot(πj/n) over odd j.
        double[] kernel = Angle.Tabulate(Grid, angle => 2.0 / Grid / Math.Tan(angle / 2)), lead = new double[Grid];
        Complex direction = 0;
        for (int i = 0; i < Grid; i++)
        {
            double quadrature = 0;
            for (int j = 1; j < Grid; j += 2)
                quadrature += kernel[j] * Levels[(i - j + Grid) % Grid];
            lead[i] = Math.Atan2(quadrature, Levels[i] - Mean) - Math.Tau * i / Grid;
            direction += Complex.FromPolarCoordinates(1, lead[i]);
        }

        return new(Array.ConvertAll(lead, angle => Angle.WrapSigned(angle - direction.Phase)));
    }

    /// <summary>The phase of a landmark, in radians. An edge is where the waveform passes the middle of its range.</summary>
    public double PhaseOf(Landmark landmark)
    {
        int peak = Array.IndexOf(Levels, High), trough = Array.IndexOf(Levels, Low);
        double middle = (Low + High) / 2;
        double place = landmark switch
        {
            Landmark.Rise => Passage(peak, -1, middle),
            Landmark.Fall => Passage(peak, 1, middle),
            Landmark.Maximum => Vertex(peak),
            _ => Vertex(trough),
        };
        return Angle.Wrap(Math.Tau * place / Grid);
    }

    private double Level(int index) => Levels[(index % Grid + Grid) % Grid];

    /// <summary>Where the waveform first passes a level, walking from an index in a direction.</summary>
    private double Passage(int from, int direction, double level)
    {
        for (int i = from; Math.Abs(i - from) < Grid; i += direction)
        {
            double here = Level(i) - level, next = Level(i + direction) - level;
            if (here * next <= 0 && here != next)
                return i + direction * here / (here - next);
        }

        return from;
    }

    /// <summary>The middle of the tip around an extreme, which noise moves less than the extreme bin itself.</summary>
    private double Vertex(int extreme)
    {
        const double TipShare = 0.02;
        double level = Levels[extreme] + Math.Sign(Mean - Levels[extreme]) * TipShare * Range;
        return (Passage(extreme, -1, level) + Passage(extreme, 1, level)) / 2;
    }
}
