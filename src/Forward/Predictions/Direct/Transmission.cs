using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>The past that delayed links read. It is kept at even steps, and is linear between them.</summary>
internal sealed class Transmission
{
    private const int SamplesPerCycle = 256;

    private readonly List<double[]> _past = [];
    private readonly double[] _sources;
    private readonly double _delay;

    /// <param name="delay">Of every link; it may be 0.</param>
    /// <param name="interval">The time between two readings, which the steps divide.</param>
    /// <param name="period">Of the fastest oscillator; null where the interval may be one step.</param>
    /// <param name="free">All states at a time before the start, when they run free.</param>
    public Transmission(double delay, double interval, double? period, Func<double, double[]> free)
    {
        _delay = delay;
        Steps = (int)Math.Ceiling(interval / period * SamplesPerCycle ?? 1);
        Step = interval / Steps;
        for (int back = (int)Math.Ceiling(delay / Step); back >= 0; back--)
            _past.Add(free(-back * Step));
        _sources = new double[_past[0].Length];
    }

    /// <summary>In one interval.</summary>
    public int Steps { get; }

    public double Step { get; }

    /// <summary>The states one delay ago. The clock is 0 at the start of the present step.</summary>
    public ReadOnlySpan<double> Sources(double time, ReadOnlySpan<double> state)
    {
        if (_delay == 0)
            return state;

        // A delay shorter than the step reaches between the last kept state and the present.
        double late = time - _delay, position = _past.Count - 1 + late / Step;
        int below = Math.Clamp((int)position, 0, _past.Count - 1);
        ReadOnlySpan<double> next = below + 1 < _past.Count ? _past[below + 1] : state;
        double share = below + 1 < _past.Count ? position - below : time > 0 ? late / time : 1;
        for (int i = 0; i < _sources.Length; i++)
            _sources[i] = double.Lerp(_past[below][i], next[i], share);
        return _sources;
    }

    /// <summary>Takes one step and keeps its end. False where the solver fails.</summary>
    public bool Advance(IIntegrator solver, long mostSteps)
    {
        solver.Resume();
        bool arrived = solver.Advance(Step, mostSteps);
        double[] oldest = _past[0];
        _past.RemoveAt(0);
        solver.State.CopyTo(oldest, 0);
        _past.Add(oldest);
        return arrived;
    }
}
