namespace PhaseFit.Support;

/// <summary>A stretch of a cycle in which v′ = Rate · (Rest − v), from one level to another.</summary>
public sealed record Leg(double Rate, double Rest, double From, double To)
{
    public double Duration => TimeTo(To);

    public double TimeTo(double v) => Math.Log((From - Rest) / (v - Rest)) / Rate;

    public bool IsOver(double v) => (v - To) * (To - From) >= 0;
}

/// <summary>
/// Oscillators of one variable that switch or reset at thresholds, simulated from event to event: Runge-Kutta steps, and
/// bisection wherever a step passes a threshold. Phase 0 is the start of the first leg.
/// </summary>
public sealed class ThresholdUnits
{
    private const int Halvings = 36;

    /// <summary>Step × the fastest rate.</summary>
    private const double Stride = 0.1;

    private readonly Leg[] _legs;
    private readonly double _fastest;
    private readonly double[] _v, _next, _slope, _point;

    /// <summary>For each unit, the legs that it has completed.</summary>
    private readonly int[] _passed;

    public ThresholdUnits(Leg[] legs, params double[] phases)
    {
        _legs = legs;
        _fastest = legs.Max(leg => leg.Rate);
        Period = legs.Sum(leg => leg.Duration);
        _v = new double[phases.Length];
        _next = new double[phases.Length];
        _slope = new double[phases.Length];
        _point = new double[phases.Length];
        _passed = new int[phases.Length];
        Inputs = new double[phases.Length];
        Speeds = [.. phases.Select(_ => 1.0)];
        for (int unit = 0; unit < phases.Length; unit++)
            Place(unit, phases[unit]);
    }

    /// <summary>The built-in integrate-and-fire neuron.</summary>
    public static Leg[] Neuron { get; } = [new(1, 1.5, 0, 1)];

    /// <summary>The built-in switching flasher: lit, then dark.</summary>
    public static Leg[] Flasher { get; } = [new(1 / 0.8 + 1 / 0.06, 3.3 / (1 + 0.8 / 0.06), 2, 0.8), new(1 / 0.8, 3.3, 0.8, 2)];

    public double Period { get; }

    /// <summary>What is added to each unit's rate.</summary>
    public double[] Inputs { get; }

    public double[] Speeds { get; init; }

    /// <summary>Each rate gains this times the mean of v less its own.</summary>
    public double Coupling { get; init; }

    /// <summary>With its whole turns.</summary>
    public double Phase(int unit) => Math.Tau * (_passed[unit] / _legs.Length
        + (_legs.Take(_passed[unit] % _legs.Length).Sum(leg => leg.Duration) + LegOf(unit).TimeTo(_v[unit])) / Period);

    public void Place(int unit, double phase)
    {
        double time = (phase / Math.Tau - Math.Floor(phase / Math.Tau)) * Period;
        for (_passed[unit] = 0; time > LegOf(unit).Duration; _passed[unit]++)
            time -= LegOf(unit).Duration;
        var leg = LegOf(unit);
        _v[unit] = leg.Rest + (leg.From - leg.Rest) * Math.Exp(-leg.Rate * time);
    }

    public void Kick(double size)
    {
        for (int unit = 0; unit < _v.Length; unit++)
            _v[unit] += size;
        Switch();
    }

    public void Run(double duration)
    {
        double longest = Stride / (_fastest * Speeds.Max());
        while (duration > 0)
        {
            double step = Math.Min(duration, longest), safe = 0;
            if (Passes(step))
            {
                for (int k = 0; k < Halvings; k++)
                {
                    double middle = (safe + step) / 2;
                    (safe, step) = Passes(middle) ? (safe, middle) : (middle, step);
                }

                Passes(step);
            }

            _next.CopyTo(_v, 0);
            Switch();
            duration -= step;
        }
    }

    private Leg LegOf(int unit) => _legs[_passed[unit] % _legs.Length];

    /// <summary>A leg that starts elsewhere than the last one ends is a reset.</summary>
    private void Switch()
    {
        for (int unit = 0; unit < _v.Length; unit++)
        {
            if (LegOf(unit) is var leg && !leg.IsOver(_v[unit]))
                continue;
            _passed[unit]++;
            if (LegOf(unit).From != leg.To)
                _v[unit] = LegOf(unit).From;
        }
    }

    /// <summary>Takes a trial step, and says whether it passes a threshold.</summary>
    private bool Passes(double step)
    {
        _v.CopyTo(_next, 0);
        for (int stage = 0; stage < 4; stage++)
        {
            double ahead = stage == 0 ? 0 : stage == 3 ? step : step / 2, mean = 0;
            for (int unit = 0; unit < _v.Length; unit++)
                mean += (_point[unit] = _v[unit] + ahead * _slope[unit]) / _v.Length;
            for (int unit = 0; unit < _v.Length; unit++)
            {
                var leg = LegOf(unit);
                _slope[unit] = Speeds[unit] * leg.Rate * (leg.Rest - _point[unit]) + Inputs[unit]
                    + Coupling * (mean - _point[unit]);
                _next[unit] += step * _slope[unit] / (stage is 0 or 3 ? 6 : 3);
            }
        }

        for (int unit = 0; unit < _v.Length; unit++)
        {
            if (LegOf(unit).IsOver(_next[unit]))
                return true;
        }

        return false;
    }
}
