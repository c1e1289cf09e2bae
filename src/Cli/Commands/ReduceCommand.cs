using System.CommandLine;
using System.Globalization;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Forward;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class ReduceCommand : JobCommand
{
    private readonly ModelOptions _model = new();
    private readonly TheoryOptions _theory = new();
    private readonly ValueOption _kicks = new("--kicks", "SIZE,…", "Also give g(θ; I) for kicks of these sizes to the input.");
    private readonly ValueOption _plane =
        new("--plane", "X,Y", "The variables whose plane gets the isochrons. [default: the only two]");
    private readonly ValueOption _points = new("--plane-points", "N", "The points along each side of that plane. [default: 70]");
    private readonly ValueOption _heterogeneity =
        new("--heterogeneity", "TERMS", "Also give the shift of ω for terms such as \"u' = 0.01\".");
    private readonly ValueOption _sweep = new("--sweep", "NAME=FROM:TO:N", "Also reduce at N values of a parameter.");

    public ReduceCommand(Screen screen)
        : base("reduce", "Find a model's cycle, Floquet exponents, Z(θ), isochrons and Γ(φ).", screen)
    {
        Arguments.Add(_model.Model);
        Add([.. _model.All, _kicks, _plane, _points, _heterogeneity, _sweep, .. _theory.All, .. OutputOptions]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("The exact phase reduction of a built-in model", "reduce fitzhugh-nagumo"),
        new("Your own equations, with a parameter changed", "reduce cell.ode --set iapp=45"),
        new("Finite kicks, and a coupling of your own", "reduce stuart-landau --kicks 0.1,0.8 --coupling \"y' = x_source\""),
        new("Along a parameter", "reduce van-der-pol --sweep mu=0.5:5:10"),
        new("Resets, delays and space are told from the file", "reduce mackey-glass"),
        new("Amplitude, and what noise does", "reduce van-der-pol --amplitude --noise-strength 0.1"),
        new("A strong, slow input", "reduce van-der-pol --slow \"mu=1.5+sin(t/40)\" --duration 250"),
        new("A locked network as one oscillator", "reduce van-der-pol --detunings 0,0.002,0.004 --links 1to2,2to1,2to3,3to2"),
    ];

    protected override Job JobFor(ParseResult call) => _model.Apply(call, _theory.Apply(call, new(_model.NameFrom(call))
    {
        Kicks = _kicks.Numbers(call) ?? [],
        Plane = PlaneFrom(call),
        Heterogeneity = _heterogeneity.Text(call),
        Sweep = SweepFrom(call),
    }));

    private PhaseGrid? PlaneFrom(ParseResult call) => (_plane.List(call), _points.Whole(call, 2, 2000)) switch
    {
        (null, null) => null,
        (null, { } points) => new() { Points = points },
        ([var x, var y], var points) => new() { X = x, Y = y, Points = points ?? ReductionJob.MapPoints },
        _ => throw _plane.Needs("two variables, such as v,w", _plane.Text(call)!),
    };

    private Sweep? SweepFrom(ParseResult call) => _sweep.Text(call) is not { } text ? null
        : text.Split(['=', ':'], StringSplitOptions.TrimEntries) is [[_, ..] name, var from, var to, var steps]
            && ValueOption.NumberIn(from) is { } first && ValueOption.NumberIn(to) is { } last && double.IsFinite(last - first)
            && int.TryParse(steps, CultureInfo.InvariantCulture, out int count) && count is >= 2 and <= Sweep.MostCount
        ? new(name, first, last, count)
        : throw _sweep.Needs(Invariant($"a parameter, two ends and from 2 to {Sweep.MostCount} values, such as mu=0.5:5:10"),
            text);
}
