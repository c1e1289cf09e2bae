using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// Where phase 0 is: at the highest maximum of the first variable that moves or, if that rotates, where it passes 0.
/// </summary>
/// <param name="Time">On the orbit's clock.</param>
/// <param name="Variable">The variable that sets it.</param>
/// <param name="Loops">That variable's maxima or turns in one period.</param>
/// <param name="IsTied">Whether another point has an equal claim.</param>
internal sealed record PhaseOrigin(double Time, int Variable, int Loops, bool IsTied)
{
    /// <summary>A variable that ranges over less than this share of its size is constant.</summary>
    private const double Constant = 1e-7;

    /// <summary>
    /// As shares of the range: the least fall after a maximum that counts, and the difference that decides between two.
    /// </summary>
    private const double Prominence = 1e-4, Tie = 1e-8;

    /// <summary>Equal maxima closer than this share of the period are one.</summary>
    private const double SamePlace = 1e-3;

    public static PhaseOrigin Of(Orbit orbit, StateSpace space, int[] windings)
    {
        double[] mesh = orbit.Mesh(perStep: 4);
        double[][] states = Array.ConvertAll(mesh, orbit.At);
        var extent = new Extent(states[0]);
        Array.ForEach(states, state => extent.Include(state));
        int variable = Enumerable.Range(0, orbit.Dimension)
            .FirstOrDefault(i => extent.Range(i) > Constant * orbit.Scales.Sizes[i]);
        double[] values = Array.ConvertAll(states, state => state[variable]);
        int turns = windings[variable];
        return turns == 0
            ? HighestMaximum(orbit, variable, mesh, values, extent.Range(variable))
            : Passage(orbit, new(variable, 0, Math.Sign(turns), space.Turns[variable]), mesh, values, Math.Abs(turns));
    }

    private static PhaseOrigin Passage(Orbit orbit, ReturnSection zero, double[] mesh, double[] values, int turns)
    {
        int k = Enumerable.Range(1, mesh.Length - 1).FirstOrDefault(k => zero.Passed(values[k - 1], values[k]) is not null);
        double time = k == 0 ? 0
            : Bisection.LastTrue(
                mesh[k - 1], mesh[k], values[k - 1], (t, from) => zero.Passed(from, orbit.At(t)[zero.Variable]) is null);
        return new(time, zero.Variable, turns, turns > 1);
    }

    private static PhaseOrigin HighestMaximum(Orbit orbit, int variable, double[] mesh, double[] values, double range)
    {
        bool Rises(double time, int i) => orbit.Field.RatesAt(orbit.At(time))[i] > 0;
        bool[] rises = Array.ConvertAll(mesh, time => Rises(time, variable));
        rises[^1] = rises[0];
        var maxima = Enumerable.Range(1, mesh.Length - 1).Where(k => rises[k - 1] && !rises[k])
            .Select(k => Bisection.LastTrue(mesh[k - 1], mesh[k], variable, Rises))
            .DefaultIfEmpty(mesh[Array.IndexOf(values, values.Max())]).ToList();
        double top = maxima.MaxBy(time => orbit.At(time)[variable]), height = orbit.At(top)[variable];
        bool tied = maxima.Exists(time => height - orbit.At(time)[variable] < Tie * range
            && Math.Abs(Math.IEEERemainder(time - top, orbit.Period)) > SamePlace * orbit.Period);
        return new(top, variable, CountMaxima(values, Prominence * range), tied);
    }

    /// <summary>Counts with hysteresis, once round from the lowest value.</summary>
    private static int CountMaxima(double[] values, double prominence)
    {
        int lowest = Array.IndexOf(values, values.Min()), reversals = 0;
        double extreme = values[lowest];
        for (int k = 1; k <= values.Length; k++)
        {
            double value = values[(lowest + k) % values.Length], beyond = reversals % 2 == 0 ? value - extreme : extreme - value;
            reversals += beyond < -prominence ? 1 : 0;
            extreme = beyond > 0 || beyond < -prominence ? value : extreme;
        }

        return (reversals + 1) / 2;
    }
}
