using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Mixing;

/// <summary>Channels and their phases, with any leaks between them taken out as far as that can be done.</summary>
/// <param name="Signals">As recorded, or less the leaks.</param>
/// <param name="Phases">Theirs.</param>
/// <param name="Leaks">One for every ordered pair where the channels are mixed, and else none.</param>
internal sealed record Unmixing(IReadOnlyList<Signal> Signals, IReadOnlyList<Phase> Phases, IReadOnlyList<Leak> Leaks)
{
    private const int MostRounds = 12;

    // In standard errors: a leak that is looked into, one that is taken out with it, and the bound on what is left.
    private const double Clear = 5, Visible = 3;

    // A leak is suspected where it would give this share of what a target's cycles show of the source, and confirmed where
    // taking it out leaves under half of that.
    private const double Suspected = 0.4, Confirmed = 0.5;

    // A mean waveform stands for a channel only so well, so this share of a leak may outlast its removal.
    private const double Lasting = 0.03;

    /// <summary>
    /// Takes each oscillator's mean waveform out of the other channels and finds the phases again, until no leak is left. Unlike
    /// an inverse matrix this also undoes an average reference, whose channels sum to zero. A true link puts a little of its
    /// source into the target too, but is still there when that is gone; then all stays as recorded.
    /// </summary>
    /// <param name="signals">Channels on one clock.</param>
    /// <param name="phases">Theirs.</param>
    /// <param name="estimate">Finds the phase of the channel with an index.</param>
    public static Unmixing Of(IReadOnlyList<Signal> signals, IReadOnlyList<Phase> phases, Func<int, Signal, Phase> estimate)
    {
        var recorded = new Unmixing(signals, phases, []);
        if (signals.Count < 2 || !phases.All(phase => phase.Waveform is { } shape && shape.Value.Max() > shape.Value.Min()))
            return recorded;

        // An angle that the user gave is no waveform, and holds none of another's.
        if (phases.Any(phase => phase.Account.Method == "angle"))
            return recorded;
        var (first, effect) = (new LeakFit(signals, phases), new LeakEffect(phases));
        (int Source, int Target, double Seen)[] suspects =
        [
            .. from pair in recorded.Pairs
               let leak = first.Of(pair.Source, pair.Target)
               where Math.Abs(leak.Gain) > Clear * leak.Error
               let seen = effect.Seen(pair.Source, pair.Target)
               where seen > 0 && effect.Expected(pair.Source, pair.Target, leak.Gain) > Suspected * seen
               select (pair.Source, pair.Target, seen),
        ];
        if (suspects.Length == 0)
            return recorded;

        if (recorded.Undo(first, effect, estimate) is not { } undone)
            return recorded with { Leaks = recorded.LeaksOf(first, effect, new double[signals.Count, signals.Count]) };
        var after = new LeakEffect(undone.Phases);
        return suspects.Any(pair => after.Seen(pair.Source, pair.Target) < Confirmed * pair.Seen) ? undone : recorded;
    }

    public Leak[] Into(string target) => [.. Leaks.Where(leak => leak.Target == target)];

    private IEnumerable<(int Source, int Target)> Pairs =>
        from target in Enumerable.Range(0, Signals.Count)
        from source in Enumerable.Range(0, Signals.Count)
        where source != target
        select (source, target);

    // Null where the rounds do not settle, or a channel has no rhythm left.
    private Unmixing? Undo(LeakFit left, LeakEffect effect, Func<int, Signal, Phase> estimate)
    {
        var gains = new double[Signals.Count, Signals.Count];
        var free = Pairs.Where(pair => IsVisible(pair, left) && !double.IsNaN(effect.Seen(pair.Source, pair.Target))).ToList();
        var current = this;
        for (int round = 0; round < MostRounds; round++)
        {
            foreach (var (source, target) in free)
                gains[source, target] += left.Of(source, target).Gain;
            try
            {
                current = Less(gains, current, estimate);
            }
            catch (UnanswerableException)
            {
                return null;
            }

            // A tenth of what may last anyway is as good as nothing.
            left = new(current.Signals, current.Phases);
            if (free.TrueForAll(pair => Math.Abs(left.Of(pair.Source, pair.Target).Gain)
                <= Math.Max(left.Of(pair.Source, pair.Target).Error, Lasting / 10 * Math.Abs(gains[pair.Source, pair.Target]))))
            {
                return current with { Leaks = current.LeaksOf(left, new(current.Phases), gains) };
            }
        }

        return null;
    }

    private static bool IsVisible((int Source, int Target) pair, LeakFit fit) =>
        Math.Abs(fit.Of(pair.Source, pair.Target).Gain) > Visible * fit.Of(pair.Source, pair.Target).Error;

    // Each channel in turn, so that the next has the better phases already.
    private Unmixing Less(double[,] gains, Unmixing current, Func<int, Signal, Phase> estimate)
    {
        Signal[] signals = [.. current.Signals];
        Phase[] phases = [.. current.Phases];
        for (int target = 0; target < signals.Length; target++)
        {
            int[] sources = [.. Enumerable.Range(0, signals.Length).Where(source => gains[source, target] != 0)];
            if (sources.Length == 0)
                continue;
            var (name, time, unit) = (Signals[target].Name, Signals[target].Time, Signals[target].Unit);
            double[] values = Signals[target].Values.ToArray();
            foreach (int source in sources)
                Subtract(values, time, gains[source, target], signals[source], phases[source]);
            signals[target] = new(name, time, values, unit);
            phases[target] = estimate(target, signals[target]);
        }

        return new(signals, phases, []);
    }

    // Where the source has no phase, its own samples stand in for its waveform.
    private static void Subtract(double[] values, TimeBase time, double gain, Signal source, Phase phase)
    {
        var waveform = phase.Waveform!;
        double mean = waveform.Mean;
        Parallelism.InPieces(values.Length, 1 << 14, (from, to) =>
        {
            for (int i = from, cycle = -1; i < to; i++)
            {
                double angle = phase.At(time[i], ref cycle);
                double wave = double.IsNaN(angle)
                    ? source.Values[Math.Clamp(source.Time.IndexAt(time[i]), 0, source.Time.Count - 1)]
                    : waveform.At(angle);
                values[i] -= double.IsNaN(wave) ? 0 : gain * (wave - mean);
            }
        });
    }

    private Leak[] LeaksOf(LeakFit left, LeakEffect effect, double[,] removed) => [.. Pairs.Select(pair =>
    {
        var (source, target) = pair;
        var (gain, error) = left.Of(source, target);
        double taken = removed[source, target], bound = Math.Abs(gain) + Visible * error + Lasting * Math.Abs(taken);
        double share = taken != 0 || IsVisible(pair, left) ? effect.Share(source, target, taken + gain) : 0;
        return new Leak(Phases[source].Name, Phases[target].Name, share, taken != 0, effect.Expected(source, target, bound));
    })];
}
