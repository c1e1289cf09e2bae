using System.Numerics.Tensors;
using PhaseFit.Forward.Cycles;

namespace PhaseFit.Forward.Patterns;

/// <summary>A periodic pattern.</summary>
/// <param name="Film">One period of it.</param>
/// <param name="Period">Its duration.</param>
/// <param name="Steps">The steps in it, a multiple of the frames.</param>
/// <param name="Closure">How far it ends from its start, as a share of its swing.</param>
/// <param name="Sizes">Each variable's largest magnitude.</param>
internal sealed record PatternOrbit(Film Film, double Period, int Steps, double Closure, double[] Sizes);

/// <summary>
/// Follows a medium until it comes back near an earlier state. It then runs period after period in equal steps, correcting the
/// period each time by the overshoot along the flow, until the pattern repeats.
/// </summary>
internal sealed class PatternSearch(Medium medium, Action<string, double>? progress, CancellationToken cancellation)
{
    public const int FewestFrames = 256;

    /// <summary>A field of up to so many values gets so many frames, if its period takes many steps.</summary>
    private const int SmallField = 8192, MostFrames = 1024;

    /// <summary>As shares of the swing: a return worth refining, one that has been lost, and a pattern that repeats.</summary>
    private const double NearReturn = 0.05, Lost = 0.3, Closed = 1e-6;

    /// <summary>Refining has stalled if so many periods do not bring the gap down to this share of its best.</summary>
    private const int Patience = 15;

    private const double Progress = 0.97;

    /// <summary>A pattern that is this near its start after an equal part of its period has that part as its period.</summary>
    private const double Repeated = 1e-3;

    private const int MostParts = 32;

    /// <summary>A search that has covered fewer of the kinetics' own time scales than this was cut short by diffusion.</summary>
    private const double FewTimeScales = 2000;

    /// <summary>A field that moves by less than this share of its peaks is at rest.</summary>
    private const double Still = 1e-7;

    private const double FirstRoundSteps = 400, RoundGrowth = 1.4, Unbounded = 1e30;
    private const int StepsBetweenChecks = 16, MostStalls = 12;

    private readonly FieldStepper _stepper =
        new(medium.Size, (_, field, rates) => medium.Rates(field, rates), cancellation, medium.WorkLimit);
    private readonly double[] _state = [.. medium.Start], _change = new double[medium.Size];
    private readonly double[] _peaks = [.. medium.Variables.Select(_ => 1e-12)];
    private Film? _film;
    private double _elapsed;

    /// <summary>The shortest of the stable steps that the states so far allowed.</summary>
    public double StableStep { get; private set; } = double.PositiveInfinity;

    /// <exception cref="UnanswerableException">The medium rests, diverges, drifts or never repeats.</exception>
    public PatternOrbit Find()
    {
        int stalls = 0;
        for (double steps = FirstRoundSteps; !_stepper.IsSpent && stalls < MostStalls; steps *= RoundGrowth)
        {
            progress?.Invoke("Waiting for the pattern to return", 0);
            if (Return((int)steps) is not var (period, step))
                continue;
            if (Refine(period, step) is { } orbit)
                return orbit;
            stalls++;
        }

        // The reciprocals of the stable steps add, and that of the kinetics is about their time scale.
        double timeScale = 1 / (1 / medium.Steps(_state).Stable - 1 / medium.DiffusionStep);
        throw new UnanswerableException(Invariant($"The pattern does not repeat by time {_elapsed}")
            + (stalls < MostStalls && _elapsed < FewTimeScales * timeScale && medium.DiffusionStep < timeScale / 10
                ? Invariant($": diffusion between such small cells needs steps of {StableStep}. ")
                    + "Use fewer cells."
                : ": it drifts, meanders, is chaotic, or fades or settles too slowly. Pin it with a patch of other kinetics. "
                    + NoCycle.TryOthers)
            + (_stepper.IsSpent ? $" The limit on work ended the search. {NoCycle.RaiseLimit(medium.WorkLimit)}" : ""));
    }

    /// <summary>The time of a near return to the plane through the present state, and the shortest step on the way.</summary>
    private (double Period, double Step)? Return(int steps)
    {
        double step = Check(_state), time = 0, farthest = 0, before = 0;
        double[] anchor = [.. _state], flow = medium.RatesAt(anchor);
        for (int k = 1; k <= steps && !_stepper.IsSpent; k++, time += step)
        {
            step = k % StepsBetweenChecks == 0 ? Math.Min(step, Check(_state)) : step;
            _stepper.Step(_state, 0, step);
            _elapsed += step;
            var (distance, ahead, aside) = Compare(_state, anchor, flow);
            farthest = Math.Max(farthest, distance);
            if (before < 0 && ahead >= 0 && aside < NearReturn * farthest && distance < Lost * farthest && !IsStill(farthest))
                return (time + step * before / (before - ahead), step);
            before = ahead;
        }

        return IsStill(farthest) && !_stepper.IsSpent ? throw Rests() : null;
    }

    private PatternOrbit? Refine(double period, double step)
    {
        var (best, steps) = (double.PositiveInfinity, 0);
        for (int idle = 0; idle < Patience && !_stepper.IsSpent; idle++)
        {
            bool isLong = Math.Max(steps, period / step) > 2 * FewestFrames;
            int frames = medium.Size <= SmallField && isLong ? MostFrames : FewestFrames;
            steps = frames * (int)Math.Ceiling(Math.Max(steps, period / step) / frames);
            var film = (_film = _film?.Frames.Length == frames ? _film : new(frames, medium.Size)).Frames;
            _stepper.Advance(_state, period, steps, k =>
            {
                if (k % (steps / frames) == 0)
                    _state.CopyTo(film[k / (steps / frames)], 0);
            });

            _elapsed += period;
            double[][] samples = [.. film.Where((_, k) => k % (frames / StepsBetweenChecks) == 0)];
            step = samples.Min(Check);
            double[] flow = medium.RatesAt(film[0]);
            double swing = samples.Max(sample => Compare(sample, film[0], flow).Distance);
            var (distance, ahead, _) = Compare(_state, film[0], flow);
            double gap = IsStill(swing) ? throw Rests() : distance / swing;
            if (gap < Closed && Parts(film, period, steps, swing) is > 1 and var parts)
                return Refine(period / parts, step);
            if (gap < Closed)
            {
                return new(_film, period, steps, gap,
                    [.. _peaks.Select((peak, i) => Math.Max(Still * peak, samples.Max(at => Peak(at, i))))]);
            }

            if (!(gap < Lost && Math.Abs(ahead) < Lost * period))
                return null;
            period -= ahead;
            (best, idle) = gap < Progress * best ? (gap, 0) : (best, idle);
            progress?.Invoke("Closing the pattern's cycle", Math.Clamp(Math.Log(best) / Math.Log(Closed), 0, 1));
        }

        return null;
    }

    /// <summary>
    /// How many times the film repeats itself. While a deviation alternates or turns, a later return is nearer than the first.
    /// </summary>
    private int Parts(double[][] film, double period, int steps, double swing) =>
        Enumerable.Range(2, MostParts - 1).LastOrDefault(parts =>
        {
            var (frame, rest) = Math.DivRem(film.Length, parts);
            double[] field = [.. film[frame]];
            _stepper.Advance(field, period * rest / (parts * film.Length), steps / film.Length);
            return Compare(field, film[0], film[0]).Distance < Repeated * swing;
        }, 1);

    /// <summary>
    /// The RMS distance from an anchor in peaks, the time ahead of it along the flow, and the distance across that.
    /// </summary>
    private (double Distance, double Ahead, double Aside) Compare(double[] state, double[] anchor, double[] flow)
    {
        TensorPrimitives.Subtract<double>(state, anchor, _change);
        double squares = 0, along = 0, speed = double.Epsilon;
        for (int i = 0; i < _peaks.Length; i++)
        {
            ReadOnlySpan<double> change = _change.AsSpan(medium.Part(i)), rates = flow.AsSpan(medium.Part(i));
            double weight = 1 / (_peaks[i] * _peaks[i] * medium.Size);
            squares += weight * TensorPrimitives.Dot(change, change);
            along += weight * TensorPrimitives.Dot(change, rates);
            speed += weight * TensorPrimitives.Dot(rates, rates);
        }

        return (Math.Sqrt(squares), along / speed, Math.Sqrt(Math.Max(0, squares - along * along / speed)));
    }

    /// <summary>Notes a state's peaks, and returns the step to take there.</summary>
    private double Check(double[] state)
    {
        for (int i = 0; i < _peaks.Length; i++)
        {
            if (!((_peaks[i] = Math.Max(_peaks[i], Peak(state, i))) < Unbounded))
            {
                throw new UnanswerableException($"The medium diverges: {medium.Variables[i]} grows without bound or becomes "
                    + $"undefined. If its kinetics speed up abruptly, give a short step with '@ dt='. {NoCycle.TryOthers}");
            }
        }

        var (stable, chosen) = medium.Steps(state);
        StableStep = Math.Min(StableStep, stable);
        return double.IsFinite(chosen) ? chosen : throw Rests();
    }

    private double Peak(double[] state, int variable) =>
        Math.Abs(TensorPrimitives.MaxMagnitude<double>(state.AsSpan(medium.Part(variable))));

    private static bool IsStill(double distance) => distance < Still;

    private static UnanswerableException Rests() =>
        new($"The medium comes to rest, uniform or in a steady pattern. Try another starting shape. {NoCycle.TryOthers}");
}
