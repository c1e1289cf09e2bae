using PhaseFit.Core.Numerics;

namespace PhaseFit.Core;

/// <summary>An oscillator's phase against time, known within its valid cycles.</summary>
public sealed class Phase
{
    private readonly Cycle[] _cycles;
    private readonly double[] _starts;

    /// <summary>
    /// A phase that grows evenly through each cycle. Cycles come in order; time between two of them is invalid.
    /// </summary>
    public Phase(string name, IEnumerable<Cycle> cycles)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(cycles);
        (Name, _cycles) = (name, [.. cycles]);
        ArgumentOutOfRangeException.ThrowIfZero(_cycles.Length, nameof(cycles));
        for (int k = 0; k < _cycles.Length; k++)
        {
            Guard.Positive(_cycles[k].Length, nameof(cycles));
            if (k > 0 && _cycles[k].Start < _cycles[k - 1].End)
                throw new ArgumentException(Invariant($"Cycle {k} starts before the one before it ends."), nameof(cycles));
        }

        _starts = Array.ConvertAll(_cycles, cycle => cycle.Start);
        Omega = Math.Tau / _cycles.Average(cycle => cycle.Length);
    }

    /// <summary>The channel or the list of events that the phase came from.</summary>
    public string Name { get; }

    /// <summary>The valid cycles. Where one follows another without a break, its start equals the other's end.</summary>
    public IReadOnlyList<Cycle> Cycles => _cycles;

    /// <summary>The mean frequency over the valid cycles, in rad/s.</summary>
    public double Omega { get; }

    /// <summary>The mean signal against phase, in the signal's unit; null for event times.</summary>
    public PeriodicCurve? Waveform { get; internal init; }

    /// <summary>The stretches without a phase, in order.</summary>
    public IReadOnlyList<InvalidSpan> Invalid { get; internal init; } = [];

    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>How the phase was found.</summary>
    internal PhaseAccount Account { get; init; } = new();

    /// <summary>
    /// For each cycle in turn, the shares of its length at which the phase passes 2πj/(m + 1), j = 1…m, with the same m
    /// for all cycles. Empty where the phase grows evenly.
    /// </summary>
    internal float[] InnerKnots { get; init; } = [];

    /// <summary>The signal's size in each cycle over its mean size; empty for event times.</summary>
    internal float[] Amplitudes { get; init; } = [];

    /// <summary>The same phase, with these warnings before its own.</summary>
    internal Phase With(IEnumerable<Warning> warnings) => new(Name, _cycles)
    {
        Waveform = Waveform,
        Invalid = Invalid,
        Warnings = [.. warnings, .. Warnings],
        Account = Account,
        InnerKnots = InnerKnots,
        Amplitudes = Amplitudes,
    };

    /// <summary>The length of the valid cycle at a time; NaN where there is none.</summary>
    internal double LengthAt(double time) =>
        Sorted.LastAtOrBelow(_starts, time) is var k and >= 0 && time <= _cycles[k].End ? _cycles[k].Length : double.NaN;

    /// <summary>
    /// The phase in radians, or NaN outside the valid cycles. It gains 2π a valid cycle and nothing across a break.
    /// </summary>
    public double At(double time) => Within(Sorted.LastAtOrBelow(_starts, time), time);

    /// <summary>For times that rise in small steps: the search goes on from the last call's cycle, which starts as −1.</summary>
    internal double At(double time, ref int cycle)
    {
        if (cycle < 0 || time < _starts[cycle])
            cycle = Sorted.LastAtOrBelow(_starts, time);
        while (cycle + 1 < _starts.Length && _starts[cycle + 1] <= time)
            cycle++;
        return Within(cycle, time);
    }

    private double Within(int k, double time)
    {
        if (k < 0 || !(time <= _cycles[k].End))
            return double.NaN;
        double share = (time - _cycles[k].Start) / _cycles[k].Length;
        if (InnerKnots.Length == 0)
            return Math.Tau * (k + share);
        int inner = InnerKnots.Length / _cycles.Length;
        var knots = InnerKnots.AsSpan(k * inner, inner);
        int passed = Sorted.LastAtOrBelow(knots, (float)share) + 1;
        double from = passed == 0 ? 0 : knots[passed - 1], to = passed == inner ? 1 : knots[passed];
        double beyond = to > from ? Math.Clamp((share - from) / (to - from), 0, 1) : 1;
        return Math.Tau * (k + (passed + beyond) / (inner + 1));
    }
}
