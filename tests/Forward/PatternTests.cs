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

    [Fact]
    public void A_deviation_that_alternates_does_not_double_the_period()
    {
        const string Rossler = "u'=-v-w; v'=u+0.2*v; w'=0.2+w*(u-2.7); ";
        var medium = Reduce(Rossler + "space x=0:2:8; diffuse u=1, v=1, w=1; u(0)=1+x/3");
        var point = Reduce(Rossler + "init u=1");

        Assert.Equal(point.Period, medium.Period, 1e-4);
        AssertTable(point["u"].Z.Value, medium["u"].Z.Value, 1e-3);
    }

    [Fact]
    public void A_long_medium_that_settles_slowly_is_reduced_with_a_warning()
    {
        // The slowest deviation decays as exp(−π² t / 60²), by 0.9% in a period.
        var reduction = Reduce("space x=0:60:30; " + Clocks + "u(0)=1; v(0)=x/99");

        AssertCurve(phase => -Math.Sin(phase), reduction["u"].Z.Value, 1e-3);
        Assert.Contains(reduction.Warnings, warning => warning.Code == "weakly-attracting");
    }

    [Fact]
    public void A_wave_on_a_ring_has_its_closed_form_at_the_chosen_point()
    {
        // The wave e^(i(kx + ωt)) has ω = 2 + (1 − k²)/2, and the stencil puts (2 sin(kh/2) / h)² in the place of k².
        var reduction = Reduce("space x=0:20:24 periodic at 7; space y=0:1:3 at 1; diffuse u=1, v=1; "
            + "u'=u-2*v-(u+v/2)*(u^2+v^2); v'=v+2*u-(v-u/2)*(u^2+v^2); u(0)=cos(pi*x/10); v(0)=sin(pi*x/10)");
        double k = Math.PI / 10, squared = Math.Pow(2.4 * Math.Sin(k / 2.4), 2), omega = 2 + (1 - squared) / 2;
        var (field, centres) = (reduction.Pattern!.Field("u", 0), reduction.Pattern.Axes[0].Centres);

        Assert.Equal(omega, reduction.Omega, 1e-6);
        Assert.Equal(1, reduction.Pattern.CellError / ((k * k - squared) / 2 / omega), 0.02);
        AssertTable([.. centres.Select(x => Math.Sqrt(1 - squared) * Math.Cos(k * (x - 7)))], field[..24], 1e-3);
    }

    [Theory]
    [InlineData("space x=0:10:n fixed; u'=1-4*u+u^2*v; v'=3*u-u^2*v; diffuse u=1, v=0.5; u(0)=1+0.3*sin(x); v(0)=3", 16, false)]
    [InlineData("space x=0:50:n periodic; u'=u*(u-0.1)*(1-u)-v; v'=0.01*(u-2.5*v); diffuse u=0.15; "
        + "u(0)=heav(x-20)*heav(25-x); v(0)=0.15*heav(20-x)*heav(x-10)", 80, true)]
    public void The_error_of_the_cells_is_that_which_refinement_shows(string model, int cells, bool warns)
    {
        var (coarse, fine) = (Reduce($"par n={cells}; {model}"), Reduce($"par n={2 * cells}; {model}"));

        Assert.Equal(1, (coarse.Pattern!.CellError - fine.Pattern!.CellError) / (coarse.Omega / fine.Omega - 1), 0.2);
        Assert.Equal(warns ? ["coarse-cells"] : [], coarse.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void Another_start_leaves_the_fixed_walls_as_they_are()
    {
        var model = Model("space x=0:9:18 fixed; " + Clocks + "u(0)=x/90");
        var method = new AdjointMethod();

        Assert.Equal(method.Reduce(model, Token).Period, method.Reduce(model.WithStart("u", 0.5), Token).Period, 1e-5);
    }

    [Fact]
    public void A_start_of_zero_replaces_the_shape()
    {
        // This medium rests where it starts at zero, and a shape that is kept would set it going.
        var model = Model("space x=0:4:8; u'=u*(u^2+v^2-0.25)*(1-u^2-v^2)-v; v'=v*(u^2+v^2-0.25)*(1-u^2-v^2)+u; "
            + "diffuse u=1, v=1; u(0)=cos(x/9)");
        var method = new AdjointMethod();

        Assert.Equal(Math.Tau, method.Reduce(model, Token).Period, 1e-4);
        Assert.Throws<UnanswerableException>(() => method.Reduce(model.WithStart("u", 0), Token));
    }

    [Fact]
    public void A_first_variable_that_does_not_move_does_not_set_phase_zero() =>
        AssertCurve(Math.Cos, Reduce("space x=0:4:8; w'=1-w; " + Clocks + "u(0)=1+x/9")["u"].Cycle.Value, 1e-4);

    [Theory]
    [InlineData("space x=0:4:8; u(0)=1+sin(x", "Expected")]
    [InlineData("space x=0:4:8; init u=1+x", "u(0)=FORMULA")]
    [InlineData("space x=0:4:8; diffuse u=2", "already has")]
    [InlineData("space x=0:4:8; diffusion u=2", "Write 'diffuse'")]
    [InlineData("spcae x=0:4:8", "Write 'space'")]
    [InlineData("space x=0:4:8 at 5", "outside")]
    [InlineData("space x=0:4:8 at 1; space y=0:4:8", "its position too")]
    public void A_mistake_in_a_medium_is_named(string lines, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Reduce(Clocks + lines)).Message);

    [Theory]
    [InlineData("space x=0:0.003:3; " + Clocks + "u(0)=1", "Use fewer cells")]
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
