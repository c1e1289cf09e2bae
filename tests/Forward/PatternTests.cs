using System.Numerics.Tensors;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Patterns;
using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class PatternTests
{
    private const string Clocks = "u'=u-2*v-u*(u^2+v^2); v'=2*u+v-v*(u^2+v^2); diffuse u=1, v=1; ";

    private static readonly Lazy<Reduction> Spot = new(() => Small("oscillating-spot", ("cells", 100)));
    private static readonly Lazy<Reduction> Spiral = new(() => Small("pinned-spiral", ("cells", 32), ("side", 32)));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("space x=0:4:8; ", 4)]
    [InlineData("space x=0:4:11 periodic; space y=0:2:3; ", 8)]
    public void A_uniform_oscillation_shares_one_Z_over_its_medium(string space, double volume)
    {
        var reduction = Reduce(space + Clocks + "u(0)=1+x/9; @ dt=5");

        Assert.Equal(Math.PI, reduction.Period, 1e-5);
        AssertCurve(phase => -Math.Sin(phase), reduction["u"].Z.Value, 1e-4);
        Assert.All(reduction.Pattern!.Z("v", 0), z => Assert.Equal(1 / volume, z, 1e-4));
        AssertCurve(phase => -Math.Sin(phase) / 2, reduction.Couple("u' = u_source - u").Gamma.Value, 1e-4);
        Assert.Equal("step-shortened", Assert.Single(reduction.Warnings).Code);
    }

    [Fact]
    public void Z_of_a_spot_agrees_with_kicks() => AssertPatternKicks(Spot.Value);

    [Fact]
    public void Z_of_a_spiral_agrees_with_kicks() => AssertPatternKicks(Spiral.Value);

    [Fact]
    public void Z_between_fixed_walls_agrees_with_kicks() =>
        AssertPatternKicks(Reduce("space x=0:9:18 fixed; " + Clocks + "u(0)=x/90"));

    [Theory]
    [InlineData(0.5)]
    [InlineData(2.8)]
    public void Two_spirals_settle_where_the_odd_part_of_Gamma_falls_through_zero(double start)
    {
        const double Strength = 4e-4;
        const int Periods = 30;
        var cycle = (PatternCycle)Spiral.Value.Rhythm;
        var (medium, film, gamma) = (cycle.Medium, cycle.Orbit.Film, Spiral.Value.Couple("u' = u_source - u").Gamma);
        double stable = start;
        for (int k = 0; k < 100_000; k++)
            stable += 0.01 * (gamma.At(stable) - gamma.At(-stable));

        double[] pair = [.. film.At(start), .. film.At(0)];
        new FieldStepper(pair.Length, (_, fields, rates) =>
        {
            medium.Rates(fields[..medium.Size], rates[..medium.Size]);
            medium.Rates(fields[medium.Size..], rates[medium.Size..]);
            for (int cell = 0; cell < medium.Lattice.Cells; cell++)
            {
                double flow = Strength * (fields[medium.Size + cell] - fields[cell]);
                (rates[cell], rates[medium.Size + cell]) = (rates[cell] + flow, rates[medium.Size + cell] - flow);
            }
        }, Token).Advance(pair, Periods * cycle.Period, Periods * cycle.StepsPerPeriod);

        Assert.Equal(0, Angle.WrapSigned(PhaseOf(pair[..medium.Size]) - PhaseOf(pair[medium.Size..]) - stable), 0.1);

        double PhaseOf(double[] field) => Math.Tau / film.Frames.Length
            * film.Frames.Index().MinBy(frame => TensorPrimitives.Distance<double>(frame.Item, field)).Index;
    }

    [Theory]
    [InlineData("space x=0:4:8; u'=-u; diffuse u=1; u(0)=x", "comes to rest")]
    [InlineData("space x=0:4:8; u'=u; diffuse u=1; u(0)=x", "diverges")]
    [InlineData("space x=0:4:4; u'=u-(2+x)*v-u*(u^2+v^2); v'=(2+x^2)*u+v-v*(u^2+v^2); u(0)=1", "does not repeat")]
    [InlineData("space x=0:4:4; u'=u-v-u*(u^2+v^2); v'=u+v-v*(u^2+v^2); u(0)=1", "free to drift")]
    public void A_medium_without_one_rhythm_is_unanswerable(string model, string reason) =>
        Assert.Contains(reason, Assert.Throws<UnanswerableException>(() => Reduce(model)).Message);

    private static Reduction Small(string name, params (string Name, double Value)[] parameters) =>
        new AdjointMethod()
            .Reduce(parameters.Aggregate(OdeModel.BuiltIn(name), (model, set) => model.WithParameter(set.Name, set.Value)));

    /// <summary>Kicks the first third of the cells, and reads the shift along the flow once the rest has died away.</summary>
    private static void AssertPatternKicks(Reduction reduction)
    {
        const double Kick = 1e-4;
        var cycle = (PatternCycle)reduction.Rhythm;
        var (medium, cells) = (cycle.Medium, cycle.Medium.Lattice.Cells / 3);
        var stepper = new FieldStepper(medium.Size, (_, field, rates) => medium.Rates(field, rates), Token);
        double[] phases = [0.5, 2.5, 4.5];
        double[] measured = Array.ConvertAll(phases, phase =>
        {
            double[] up = After(phase, Kick), down = After(phase, -Kick), flow = medium.RatesAt(up);
            return cycle.Omega * (TensorPrimitives.Dot<double>(up, flow) - TensorPrimitives.Dot<double>(down, flow))
                / TensorPrimitives.Dot<double>(flow, flow) / (2 * Kick);
        });
        double[] predicted =
            Array.ConvertAll(phases, phase => reduction.Pattern!.Z("u", phase).Take(cells).Sum() * medium.Lattice.Volume);
        AssertTable(predicted, measured, 0.01);

        double[] After(double phase, double size)
        {
            double[] field = [.. cycle.Orbit.Film.At(phase + cycle.Origin).Select((value, k) => value + (k < cells ? size : 0))];
            stepper.Advance(field, 15 * cycle.Period, 15 * cycle.StepsPerPeriod);
            return field;
        }
    }
}
