using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Conditioning;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation;

/// <summary>The angle about the centre of the loop that two channels of one oscillator draw. It needs no look ahead.</summary>
/// <param name="Second">The other channel, on the same clock as the signal.</param>
public sealed record PlanePhase(Signal Second) : PhaseEstimator
{
    private const int FewestPerCycle = 32;

    // The loop's area over that of an ellipse with the same spreads. Less is a line or a figure of eight.
    // The loop must also hold half the second channel's spread, or that channel follows another rhythm.
    private const double LeastArea = 0.05;

    internal override string Name => "plane";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey)
    {
        var second = Prepare(survey);
        var loop = new Loop(survey.Waveform, MeanWaveform.Sketch(second.Values, survey.Cycles));
        Decimated x = new(survey.Trace, survey.Period, FewestPerCycle), y = new(second, survey.Period, FewestPerCycle);
        if (!(Math.Abs(loop.Area) > LeastArea) || loop.SecondSpread < Spread(y.Values) / 2)
        {
            throw new UnanswerableException($"{survey.Trace.Signal.Name} and {Second.Name} do not draw an open loop, so there "
                + "is no angle. Choose a channel of the same oscillator that peaks at another time, or use --method hilbert, "
                + "which looks ahead in time.");
        }

        var protophase = new Protophase(Protophase.KnotsFor(second.Values.Length, survey.Period));
        foreach (var run in Series.Runs(x.Values))
        {
            protophase.AddRun(run.Length, run.Length / x.Period, point =>
                ((double)(run.Start + point) * x.Factor, loop.Angle(x.Values[run.Start + point], y.Values[run.Start + point])));
        }

        return FromProtophase(survey, protophase, reach: Math.Tau * (2 * x.Factor - 1) / survey.Period);
    }

    private static double Spread(ReadOnlySpan<float> values)
    {
        float[] some = Array.FindAll(Series.Excerpts(values, pieces: 8, length: 1024), float.IsFinite);
        return Statistics.RobustDeviation(Array.ConvertAll(some, value => (double)value));
    }

    /// <summary>Conditions the second channel on the first one's cycles, and makes its gaps the first one's too.</summary>
    private Trace Prepare(Survey survey)
    {
        TimeBase own = survey.Trace.Signal.Time, other = Second.Time;
        if (own.Count != other.Count || own.Start != other.Start || own.End != other.End || own.IsUniform != other.IsUniform)
        {
            throw new InputException($"{survey.Trace.Signal.Name} and {Second.Name} were not sampled at the same times. "
                + "Choose two channels with one rate, or another method.");
        }

        var second = new Trace(Second);
        second.Bridge(survey.LongestBridge);
        survey.ExcludeGapsOf(second);
        List<string> steps = [];
        var cycles = survey.Judge(survey.Cycles.Events);
        Conditioner.Apply(second, survey.Period, cycles, fittedGain: null, () => cycles, steps);
        survey.Conditioning.AddRange(steps.ConvertAll(step => $"{Second.Name}: {step}"));
        return second;
    }

    /// <summary>The mean loop, sheared and scaled until it is as round as it can be.</summary>
    private sealed class Loop
    {
        private readonly double _meanX, _meanY, _shear, _scale;

        public Loop(MeanWaveform x, MeanWaveform y)
        {
            (_meanX, _meanY) = (x.Mean, y.Mean);
            int count = x.Levels.Length;
            double xx = 0, xy = 0, yy = 0, area = 0;
            for (int i = 0; i < count; i++)
            {
                double u = x.Levels[i] - _meanX, v = y.Levels[i] - _meanY;
                (xx, xy, yy) = (xx + u * u / count, xy + u * v / count, yy + v * v / count);
                area += (u * (y.Levels[(i + 1) % count] - _meanY) - v * (x.Levels[(i + 1) % count] - _meanX)) / 2;
            }

            (Area, SecondSpread, _shear) = (area / (Math.Tau * Math.Sqrt(xx * yy)), Math.Sqrt(yy), xy / xx);
            _scale = Math.CopySign(Math.Sqrt(xx / (yy - xy * _shear)), area);
        }

        /// <summary>±1 for an upright ellipse; negative when it turns clockwise.</summary>
        public double Area { get; }

        public double SecondSpread { get; }

        public double Angle(double x, double y) => Math.Atan2(_scale * (y - _meanY - _shear * (x - _meanX)), x - _meanX);
    }
}
