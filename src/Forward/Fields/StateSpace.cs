using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Fields;

/// <summary>Knows which variables are angles, and which are proportional: their rate is a multiple of themselves.</summary>
internal sealed class StateSpace
{
    private const int Probes = 4;

    /// <summary>A whole turn may change the rates by this share of what a part of a turn does.</summary>
    private const double Rounding = 1e-7;

    /// <summary>Files write 2π as 6.2832.</summary>
    private const double NearTau = 1e-4;

    /// <summary>An angle may move this share of a turn in one step, so that no passage is stepped over.</summary>
    private const double TurnPerStep = 0.1;

    /// <summary>An angle is a variable that the file folds, or one on which the rates depend with period 2π.</summary>
    public StateSpace(VectorField field, OdeFile file, IReadOnlyList<double> start)
    {
        int[] folded = [.. file.Angles.Select(name => Names.Find(field.Variables, name, "variable"))];
        double declared = Math.Abs(file.AnglePeriod - Math.Tau) < NearTau ? Math.Tau : file.AnglePeriod;
        Turns = new double[field.Dimension];
        Proportional = [.. Enumerable.Range(0, field.Dimension).Select(field.IsProportional)];
        for (int i = 0; i < Turns.Length; i++)
        {
            double turn = folded.Contains(i) ? declared : Math.Tau;
            double whole = Change(field, start, i, turn), part = Change(field, start, i, turn / Math.E);
            if (whole <= Rounding * part && (part > 0 || folded.Contains(i)))
            {
                Turns[i] = turn;
            }
            else if (folded.Contains(i))
            {
                throw new UnanswerableException($"'@ fold' resets {field.Variables[i]}, but the rates do not repeat over "
                    + "that turn, so they jump and Z would be wrong. Set '@ tor_per' to their period, or remove the fold.");
            }
        }
    }

    /// <summary>Each variable's whole turn; 0 for one that is not an angle.</summary>
    public double[] Turns { get; }

    /// <summary>
    /// Such a variable, like a population, can fall by many decades and recover, so only its relative error counts.
    /// </summary>
    public bool[] Proportional { get; }

    /// <summary>a − b, the short way round for an angle.</summary>
    public double Difference(int variable, double a, double b) =>
        Turns[variable] > 0 ? Math.IEEERemainder(a - b, Turns[variable]) : a - b;

    /// <summary>The largest difference of any variable, in units of its scale.</summary>
    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double[] scales)
    {
        double distance = 0;
        for (int i = 0; i < a.Length; i++)
            distance = Math.Max(distance, Math.Abs(Difference(i, a[i], b[i])) / scales[i]);
        return distance;
    }

    public double LongestStep(double[] rates)
    {
        double step = double.PositiveInfinity;
        for (int i = 0; i < rates.Length; i++)
            step = Turns[i] > 0 ? Math.Min(step, TurnPerStep * Turns[i] / Math.Abs(rates[i])) : step;
        return step;
    }

    private static double Change(VectorField field, IReadOnlyList<double> start, int variable, double shift)
    {
        double change = 0;
        var random = new RandomStream(0);
        for (int probe = 0; probe < Probes; probe++)
        {
            double[] point = [.. start.Select(value => value + random.Uniform() * (value == 0 ? 1 : value / 10))];
            double[] before = field.RatesAt(point);
            point[variable] += shift;
            change += field.RatesAt(point).Zip(before, (a, b) => Math.Abs(a - b)).Sum();
        }

        return double.IsFinite(change) ? change : double.NaN;
    }
}
