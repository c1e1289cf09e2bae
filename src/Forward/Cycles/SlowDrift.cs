using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// Leaps over the thousands of cycles in which a slow variable, such as a cell's sodium, settles. A leap of h cycles is an
/// implicit Euler step of the return map, (1 + 1/h − M) δx = gap. So it keeps to the solution's own way, and turns into Newton's
/// method as h grows.
/// </summary>
internal sealed class SlowDrift(StateSpace space)
{
    /// <summary>A model that settles in fewer turns needs no leap.</summary>
    private const int FewestTurns = 20;

    /// <summary>In sizes: the largest drift in a cycle that is slow, the longest leap, and one that ends the leaps.</summary>
    private const double Slow = 0.01, Longest = 0.1, Settled = 1e-5;

    /// <summary>A drift is steady if it changes by less than this share of itself from one cycle to the next.</summary>
    private const double Steady = 0.3;

    /// <summary>The cycles in the first leap, and in the longest. A slower drift cannot be told from a neutral one.</summary>
    private const double FirstCycles = 10, MostCycles = 1e6;

    private const int MostLeaps = 30, MostTries = 3;

    private int _tries;

    /// <summary>Whether three states a cycle apart, after so many turns in all, show a drift that is worth leaping.</summary>
    public bool Shows(double[] first, double[] second, double[] third, Scales scales, int turns)
    {
        double drift = space.Distance(second, first, scales.Sizes);
        if (turns < FewestTurns || _tries == MostTries || drift > Slow)
            return false;
        double[] foreseen = [.. second.Select((value, i) => value + space.Difference(i, value, first[i]))];
        return space.Distance(third, foreseen, scales.Sizes) < Steady * drift;
    }

    /// <summary>The state as far along the drift as the leaps get.</summary>
    /// <param name="state">Near the cycle.</param>
    /// <param name="period">About the time of a cycle.</param>
    /// <param name="scales">The units of the corrections.</param>
    /// <param name="correct">From a state, a period and a shift; null where the state does not return.</param>
    public double[] Leap(double[] state, double period, Scales scales, Func<double[], double, double, Correction?> correct)
    {
        _tries++;
        double[] reached = state;
        double cycles = FirstCycles;
        for (int leap = 0; leap < MostLeaps && Try(1 + 1 / cycles) is var (change, delay, projection); leap++)
        {
            reached = state;

            // Where a deviation grows, too long a leap would run against the solution, towards what repels it.
            double growth = Arnoldi.RitzLogs(projection, projection.Count).FirstOrDefault(-1);
            if (growth * cycles > 0.5)
            {
                cycles = 0.25 / growth;
                continue;
            }

            double[] step = [.. change.Select((value, i) => value * scales.Unit(i, reached[i]))];
            double move = change.Select((value, i) => Math.Abs(step[i]) / Math.Max(scales.Sizes[i], Math.Abs(reached[i]))).Max();
            double share = Math.Min(1, Longest / move);
            state = [.. reached.Select((value, i) => value + share * step[i])];
            period += share * delay;
            if (move < Settled && (-growth * cycles > 1 || cycles == MostCycles))
                return state;
            cycles = Math.Min(MostCycles, cycles * Math.Clamp(Longest / move, 1, 10));
        }

        return reached;

        Correction? Try(double shift)
        {
            try
            {
                return correct(state, period, shift) is { } found && double.IsFinite(found.Change.Sum()) ? found : null;
            }
            catch (UnanswerableException)
            {
                return null;
            }
        }
    }
}
