namespace PhaseFit.Support;

/// <summary>A simulated oscillator with a period of 1 s and a known Z, of which only the events are recorded.</summary>
public abstract record EventOscillator
{
    private const int Substeps = 4;

    /// <summary>The intrinsic spread of the phase over a cycle, in radians.</summary>
    public double Noise { get; init; } = 0.02;

    /// <summary>The error of each event's time, in seconds.</summary>
    public double TimingError { get; init; }

    /// <summary>The factor on the oscillator's speed, against time.</summary>
    public Func<double, double> Speed { get; init; } = _ => 1;

    /// <summary>The true phase sensitivity, with phase 0 at the event.</summary>
    public abstract double Z(double phase);

    /// <summary>Drives it with a stimulus that is linear between its samples.</summary>
    public Phase Run(Signal stimulus, int seed) => Run(stimulus, seed, atEvent: _ => { });

    /// <summary>The classic protocol: every so many events start a timer, which fires a pulse after a stepped delay.</summary>
    public (Phase Phase, Signal Stimulus) RunTriggered(int seconds, double area, int every, int seed)
    {
        var values = new double[seconds * Drive.RateHz];
        int count = 0;
        var stimulus = Drive.Of(values);
        var phase = Run(stimulus, seed, time =>
        {
            int sample = (int)((time + 0.03 + count / every * 7 % 20 * 0.05) * Drive.RateHz);
            if (count++ % every == 0 && sample + 2 < values.Length)
                values.AsSpan(sample, 2).Fill(area * Drive.RateHz / 2);
        });
        return (phase, Drive.Of(values));
    }

    private Phase Run(Signal stimulus, int seed, Action<double> atEvent)
    {
        var random = new Random(seed + 7919);
        double dt = 1 / (stimulus.Time.RateHz * Substeps);
        double[] state = Start();
        List<double> events = [];
        for (int step = 0; step < (stimulus.Time.Count - 1) * Substeps; step++)
        {
            double share = (step % Substeps + 0.5) / Substeps;
            double input = (1 - share) * stimulus.Values[step / Substeps] + share * stimulus.Values[step / Substeps + 1];
            double crossing = Advance(state, Speed(step * dt) * dt, input * dt, Noise * Math.Sqrt(dt) * random.NextNormal());
            if (!double.IsNaN(crossing) && (events.Count == 0 || step * dt > events[^1] + 0.2))
            {
                events.Add((step + crossing) * dt + TimingError * random.NextNormal());
                atEvent(events[^1]);
            }
        }

        return new("cell", events.Zip(events.Skip(1), (start, end) => new Cycle(start, end)));
    }

    /// <summary>RMS(curve − Z) / RMS(Z).</summary>
    public double ErrorOf(PeriodicCurve curve) => Math.Sqrt(
        Enumerable.Range(0, curve.Count).Sum(i => Math.Pow(curve.Value[i] - Z(curve.PhaseOf(i)), 2))
        / Enumerable.Range(0, curve.Count).Sum(i => Math.Pow(Z(curve.PhaseOf(i)), 2)));

    /// <summary>The share of phases at which the band holds Z.</summary>
    public double CoverageOf(PeriodicCurve curve) =>
        Enumerable.Range(0, curve.Count)
            .Average(i => curve.Lower[i] <= Z(curve.PhaseOf(i)) && Z(curve.PhaseOf(i)) <= curve.Upper[i] ? 1.0 : 0);

    protected abstract double[] Start();

    /// <summary>
    /// Advances by dt, with ∫ I dt and a kick to the phase; gives the share of the step at which an event came, or NaN.
    /// </summary>
    protected abstract double Advance(double[] state, double dt, double push, double kick);
}

/// <summary>θ' = 2π + Z(θ)·I exactly.</summary>
public sealed record PhaseOscillator(Func<double, double> Sensitivity) : EventOscillator
{
    public static PhaseOscillator Skewed { get; } = new(phase => 0.4 - Math.Sin(phase) + 0.5 * Math.Cos(2 * phase));

    public static PhaseOscillator Deaf { get; } = new(_ => 0);

    /// <summary>A leaky integrate-and-fire neuron: Z grows as e^(t/τ), here with τ = 1 s, and falls back at the spike.</summary>
    public static PhaseOscillator IntegrateAndFire { get; } = new(phase => 0.5 * Math.Exp(phase / Math.Tau));

    public override double Z(double phase) => Sensitivity(phase);

    protected override double[] Start() => [1];

    protected override double Advance(double[] state, double dt, double push, double kick)
    {
        double before = state[0], middle = before + 0.5 * (Math.Tau * dt + push * Z(before) + kick);
        state[0] += Math.Tau * dt + push * Z(Math.Min(middle, Math.Tau)) + kick;
        if (state[0] < Math.Tau)
            return double.NaN;
        state[0] -= Math.Tau;
        return (Math.Tau - before) / (state[0] + Math.Tau - before);
    }
}

/// <summary>
/// r' = κr(1 − r²)/2 and φ' = 2π + (κ·shear/2)(1 − r²), pushed along x, with an event where φ passes 0. Its phase is
/// θ = φ − shear·ln r, so Z = −sin θ − shear·cos θ, and the events are not on an isochron.
/// </summary>
public sealed record StuartLandau(double Relaxation, double Shear) : EventOscillator
{
    public override double Z(double phase) => -Math.Sin(phase) - Shear * Math.Cos(phase);

    protected override double[] Start() => [1, 1];

    protected override double Advance(double[] state, double dt, double push, double kick)
    {
        double before = state[1], pull = Relaxation / 2 * (1 - state[0] * state[0]);
        double angle = before + Math.PI * dt, x = state[0] * Math.Cos(angle) + push, y = state[0] * Math.Sin(angle);
        state[0] = double.Hypot(x, y) * (1 + pull * dt);
        state[1] += Math.IEEERemainder(Math.Atan2(y, x) - angle, Math.Tau) + (Math.Tau + Shear * pull) * dt + kick;
        if (state[1] < Math.Tau)
            return double.NaN;
        state[1] -= Math.Tau;
        return (Math.Tau - before) / (state[1] + Math.Tau - before);
    }
}
