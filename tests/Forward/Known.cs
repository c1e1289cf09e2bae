using System.Globalization;
using PhaseFit.Support;

namespace PhaseFit.Forward.Tests;

/// <summary>Models, reductions and tables that several tests share.</summary>
internal static class Known
{
    public const string VanDerPol = "x'=y; y'=(1-x^2)*y-x; init x=1; ";

    public const double VanDerPolPeriod = 6.663286859323173, VanDerPolExponent = -1.0593769948418452;

    public static Reduction FitzHughNagumo { get; } = new AdjointMethod().Reduce(OdeModel.BuiltIn("fitzhugh-nagumo"));

    /// <summary>Lines are separated by semicolons.</summary>
    public static OdeModel Model(string lines) => OdeModel.Parse(lines.Replace(';', '\n'));

    public static Reduction Reduce(string lines) => new AdjointMethod().Reduce(Model(lines));

    public static Reduction BuiltIn(string name, int grid = 256) =>
        new AdjointMethod { Grid = grid }.Reduce(OdeModel.BuiltIn(name));

    /// <summary>Holds Z against kicks of both signs, at each phase of the grid but the events' own.</summary>
    public static void AssertKicks(Reduction reduction, string variable, double size, double share)
    {
        var (up, down, z) = (reduction.Kick(variable, size), reduction.Kick(variable, -size), reduction[variable].Z);
        int[] points = [.. Enumerable.Range(0, z.Count)
            .Where(k => !reduction.Jumps.Any(jump => Math.Abs(jump.Phase - z.PhaseOf(k)) < 0.01))];
        AssertTable([.. points.Select(k => z.Value[k])], [.. points.Select(k => (up.Shift[k] - down.Shift[k]) / (2 * size))],
            share);
    }

    public static double[] Rates(string lines)
    {
        var model = Model(lines);
        return model.Compile().RatesAt(model.Start.AsSpan());
    }

    /// <summary>The columns after θ of a table at 64 phases, computed with SciPy's integrators to nine digits or more.</summary>
    public static double[][] Table(string name)
    {
        var rows = File.ReadLines(Path.Combine(Repository.Root, "tests", "Forward", "Reference", name + ".csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToList();
        return [.. Enumerable.Range(1, rows[0].Length - 1).Select(column => rows.Select(row => row[column]).ToArray())];
    }

    public static void AssertCurve(Func<double, double> expected, IReadOnlyList<double> values, double tolerance) =>
        Assert.All(values, (value, k) => Assert.Equal(expected(Math.Tau * k / values.Count), value, tolerance));

    public static void AssertTable(IReadOnlyList<double> expected, IReadOnlyList<double> values, double share)
    {
        Assert.Equal(expected.Count, values.Count);
        Assert.InRange(expected.Zip(values, (a, b) => Math.Abs(a - b)).Max(), 0, share * expected.Max(Math.Abs));
    }
}
