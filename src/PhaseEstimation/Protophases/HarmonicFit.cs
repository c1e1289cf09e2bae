using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;
using static PhaseFit.PhaseEstimation.Sampling.SmoothRegression;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>
/// A trend and two harmonics whose amplitudes and phases change slowly, fitted together by least squares. Unlike a filter it
/// holds up to both ends, so a recording of a few cycles loses none.
/// </summary>
internal sealed class HarmonicFit
{
    /// <summary>A recording of more cycles can spare its ends.</summary>
    public const int MostCycles = 25;

    // In periods: the quickest changes of the trend, of the fundamental and of the second harmonic that are followed halfway.
    private const double TrendCutOff = 2.2, FundamentalCutOff = 3.5, OvertoneCutOff = 8;

    private const int FewestPerCycle = 12, FewestForOvertone = 6, Rounds = 3;

    private readonly int _factor;
    private readonly double[] _positions, _trend, _amplitude, _angle, _residual;

    // The mean square of the residual over the cycles nearby.
    private readonly float[] _noise;

    /// <param name="trace">The signal.</param>
    /// <param name="period">Roughly the period, in samples.</param>
    public HarmonicFit(Trace trace, double period)
    {
        var decimated = new Decimated(trace, period, FewestPerCycle);
        float[] values = decimated.Values.ToArray();
        MarkIdleEnds(values, decimated.Period);
        _factor = decimated.Factor;
        _positions = [.. Enumerable.Range(0, values.Length).Select(i => (double)i * _factor)];
        _angle = Array.ConvertAll(_positions, position => Math.Tau * position / period);
        _amplitude = new double[values.Length];
        _residual = new double[values.Length];
        _trend = new double[values.Length];

        // Each round takes the mean frequency that the last one found as its carrier.
        double perSample = Math.Tau / decimated.Period;
        for (int round = 0; round < Rounds; round++)
            perSample = Math.Clamp(FitAt(values, perSample), perSample / 1.25, perSample * 1.25);
        _noise = new float[values.Length];
        Series.Smooth(Array.ConvertAll(_residual, each => (float)(each * each)), (int)(1.5 * Math.Tau / perSample), _noise);
        TrimFaintEnds(Math.Tau / perSample);
    }

    /// <summary>Against position.</summary>
    public Polyline Trend => new(_positions, _trend);

    /// <summary>Of the fundamental, against position.</summary>
    public Polyline Amplitude => new(_positions, _amplitude);

    /// <summary>The fundamental's share of all the power that is not the trend's.</summary>
    public double FundamentalShare { get; private set; }

    /// <summary>The larger of the standard deviations of the trend and of the amplitude, over the mean amplitude.</summary>
    public double Unsteadiness =>
        Math.Max(Statistics.StandardDeviation(_trend), Statistics.StandardDeviation(_amplitude)) / Statistics.Mean(_amplitude);

    /// <summary>The angle at which the most whole cycles start: the one just after the first sample's.</summary>
    public double FullestOrigin => _angle[Array.FindIndex(_residual, double.IsFinite)] + 1e-6;

    /// <summary>
    /// The positions at which the fundamental's angle, which is 0 at its peaks, passes a value and each step on.
    /// </summary>
    public double[] Passages(double angle, double step = Math.Tau)
    {
        List<double> passages = [];
        int first = Array.FindIndex(_residual, double.IsFinite), last = Array.FindLastIndex(_residual, double.IsFinite);
        double next = angle + step * Math.Ceiling((_angle[first] - angle) / step);
        for (int i = first + 1; i <= last; i++)
        {
            for (; _angle[i] > next; next += step)
                passages.Add(_positions[i] - _factor * (_angle[i] - next) / (_angle[i] - _angle[i - 1]));
        }

        return [.. passages];
    }

    /// <summary>
    /// The rising and the falling crossings, each moved to where its own half cycle of samples puts it. The fit smooths over
    /// cycles, so its own crossings would make the period look surer than it is.
    /// </summary>
    public (double Position, double Variance)[] Crossings() => Array.ConvertAll(Passages(Math.PI / 2, Math.PI), position =>
    {
        int nearest = Math.Clamp((int)Math.Round(position / _factor), 1, _angle.Length - 2);
        double speed = Math.Max(_angle[nearest + 1] - _angle[nearest - 1], 1e-9) / 2, products = 0, squares = 0;
        double reach = Math.PI / 2 / speed, centre = position / _factor;
        for (int i = (int)Math.Max(0, Math.Ceiling(centre - reach)); i <= Math.Min(_angle.Length - 1, centre + reach); i++)
        {
            double slope = -_amplitude[i] * Math.Sin(_angle[i]) * speed;
            if (double.IsNaN(_residual[i]))
                continue;
            products += slope * _residual[i];
            squares += slope * slope;
        }

        double shift = squares > 0 ? Math.Clamp(products / squares, -reach / 2, reach / 2) : 0;
        return (position - _factor * shift, _noise[nearest] / squares);
    });

    private static void MarkIdleEnds(float[] values, double period)
    {
        var active = Silence.Active(values);
        if (active.Start > period / 2)
            values.AsSpan(0, active.Start).Fill(float.NaN);
        if (values.Length - active.End > period / 2)
            values.AsSpan(active.End).Fill(float.NaN);
    }

    // The rhythm starts and ends where one cycle shows it at three standard errors.
    private void TrimFaintEnds(double period)
    {
        bool[] shows = [.. _amplitude.Select((amplitude, i) => amplitude > 3 * Math.Sqrt(2 * _noise[i] / period))];
        int first = Array.IndexOf(shows, true), end = Array.LastIndexOf(shows, true) + 1;
        if (first < 0)
            return;
        _residual.AsSpan(0, first).Fill(double.NaN);
        _residual.AsSpan(end).Fill(double.NaN);
    }

    /// <summary>Fits round a carrier, and gives the mean frequency of the result. Both are in radians a sample.</summary>
    private double FitAt(float[] values, double carrier)
    {
        double period = Math.Tau / carrier;
        List<Term> terms = [Term.Trend(TrendCutOff * period)];
        for (int harmonic = 1; harmonic <= (period < FewestForOvertone ? 1 : 2); harmonic++)
        {
            double cutOff = (harmonic == 1 ? FundamentalCutOff : OvertoneCutOff) * period, speed = harmonic * carrier;
            terms.Add(Term.Amplitude([.. _positions.Select((_, i) => Math.Cos(speed * i))], cutOff));
            terms.Add(Term.Amplitude([.. _positions.Select((_, i) => Math.Sin(speed * i))], cutOff));
        }

        double[][] coefficients = Fit(values, [.. terms]);
        coefficients[0].CopyTo(_trend, 0);
        Complex before = 0;
        double turning = 0, weights = 0, fundamental = 0, all = 0;
        for (int i = 0; i < values.Length; i++)
        {
            var envelope = new Complex(coefficients[1][i], -coefficients[2][i]);
            double turn = i == 0 ? envelope.Phase : Angle.WrapSigned(envelope.Phase - before.Phase);
            _amplitude[i] = envelope.Magnitude;
            _angle[i] = i == 0 ? turn : _angle[i - 1] + carrier + turn;
            _residual[i] = values[i];
            for (int j = 0; j < terms.Count; j++)
                _residual[i] -= coefficients[j][i] * terms[j].At(i);
            if (!float.IsNaN(values[i]))
            {
                turning += before.Magnitude * turn;
                weights += before.Magnitude;
                fundamental += Math.Pow(_amplitude[i] * Math.Cos(_angle[i]), 2);
                all += Math.Pow(values[i] - _trend[i], 2);
            }

            before = envelope;
        }

        FundamentalShare = fundamental / all;
        return weights > 0 ? carrier + turning / weights : carrier;
    }
}
