using System.Collections.Immutable;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Patterns;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward;

/// <summary>A model's stable cycle and phase sensitivity, in the model's own unit of time, and what follows from them.</summary>
public sealed class Reduction
{
    internal Reduction(OdeModel model, Rhythm rhythm, int grid, double[]? leftRest = null)
    {
        Caveats.Require(rhythm);
        (Model, Rhythm, Grid) = (model, rhythm, grid);
        double[] states = rhythm.Table(grid, z: false), z = rhythm.Table(grid, z: true);
        Variables =
            [.. model.Variables.Select((name, i) => new ReducedVariable(name, rhythm.Column(states, i), rhythm.Column(z, i)))];
        FloquetExponents = [.. rhythm.Findings.Exponents];
        string? rest = leftRest is null ? null : VectorField.Describe(model.Variables, leftRest);
        Warnings = [.. model.Warnings, .. Caveats.Of(rhythm, Variables, rest)];
    }

    public SystemKind Kind => Rhythm.Kind;

    /// <summary>Both sides of each reset or switch, variable by variable. The curves hold the side after it.</summary>
    public IReadOnlyList<Jump> Jumps => Rhythm.Jumps();

    /// <summary>A pattern and its Z over space; null for the other kinds.</summary>
    public Pattern? Pattern => Rhythm is PatternCycle cycle ? new(cycle, Model) : null;

    public OdeModel Model { get; }

    public double Period => Rhythm.Period;

    public double Omega => Rhythm.Omega;

    /// <summary>In the model's order. Phase 0 is at the first one's highest maximum.</summary>
    public IReadOnlyList<ReducedVariable> Variables { get; }

    /// <summary>
    /// The real parts of the non-trivial exponents, per unit time, largest first. Delays, patterns and large stiff
    /// models have the leading ones only, and a direction that a reset wipes out has none.
    /// </summary>
    public ImmutableArray<double> FloquetExponents { get; }

    /// <summary>The maxima, in one period, of the variable that sets phase 0.</summary>
    public int Loops => Rhythm.Findings.Loops;

    /// <summary>How far the cycle ends from its start, as a share of each variable's size.</summary>
    public double ClosureError => Rhythm.Findings.Closure;

    /// <summary>The largest |Z·F/ω − 1| on the cycle.</summary>
    public double NormalisationError => Rhythm.Findings.Normalisation;

    /// <summary>The model's warnings, then the reduction's.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The landmark at phase 0, such as "the highest maximum of v".</summary>
    internal string Origin => Rhythm.Findings.Landmark;

    internal bool IsStiff => Rhythm is LimitCycle { Orbit.IsStiff: true };

    internal int Grid { get; }

    internal Rhythm Rhythm { get; }

    /// <inheritdoc cref="AdjointMethod.WorkLimit"/>
    internal double WorkLimit { private get; init; } = 1;

    /// <summary>The cycle, for what only smooth equations allow.</summary>
    internal LimitCycle Cycle => Rhythm as LimitCycle ?? throw new UnanswerableException(
        $"This needs smooth ordinary differential equations, and {Model.Name} has resets, switches, delays or space. "
        + "Leave it out, or use a smooth model.");

    /// <summary>The cycle, for what needs the variables to be the whole state.</summary>
    internal StateCycle StateCycle => Rhythm as StateCycle ?? throw new UnanswerableException(
        $"The state of {Model.Name} is a whole history or field, so its variables' values alone have no phase. "
        + "Leave out the isochrons.");

    public ReducedVariable this[string variable] => Variables[Model.IndexOf(variable)];

    /// <summary>The phase model for an input that is added to one variable's rate.</summary>
    public PhaseModel ToPhaseModel(string input) => new(Omega, this[input].Z);

    /// <summary>The phase equations of coupled copies of the model. Each Γ keeps its mean.</summary>
    public NetworkModel ToNetworkModel(Ensemble ensemble) => new ResolvedEnsemble(this, ensemble).Network(diffusion: 0);

    /// <summary>
    /// Θ: the phase of the point on the cycle that a state ends up beside, in [0, 2π); NaN where it never gets there.
    /// </summary>
    public double PhaseOf(ReadOnlySpan<double> state) => state.Length == Variables.Count
        ? new PhaseFunction(StateCycle).NewProbe().PhaseOf(state)
        : throw new ArgumentException(Invariant($"Give {Variables.Count} values, one for each variable."), nameof(state));

    /// <summary>Θ on a grid over a plane of two variables.</summary>
    /// <exception cref="UnanswerableException">The cycle attracts too weakly for so many points.</exception>
    public PhaseMap Map(PhaseGrid grid, CancellationToken cancellation = default) => PhaseMapping.Of(this, grid, cancellation);

    /// <summary>g(θ; I): the lasting phase shift after a variable is suddenly moved by a finite amount.</summary>
    public KickResponse Kick(string variable, double size, CancellationToken cancellation = default) =>
        Kicks.Of(this, Model.IndexOf(variable), Option.Finite(size, "The kick"), cancellation);

    /// <summary>For further work on a smooth cycle.</summary>
    internal Budget Budget(CancellationToken cancellation) => new(cancellation, WorkLimit, Variables.Count);

    /// <summary>The diffusive coupling in one variable; null is the first.</summary>
    internal string Diffusive(string? variable)
    {
        string name = Model.Variables[Model.IndexOf(variable)];
        return $"{name}' = {name}_source - {name}";
    }

    /// <summary>A variable, a fixed variable or an aux quantity against phase.</summary>
    internal PeriodicCurve Waveform(string quantity) =>
        Lab.Bench.Waveforms(Model.Observer([quantity]), Rhythm.Table(Grid, z: false), Rhythm.Dimension)[0];

    /// <summary>Γ for terms added to the target's rates, such as "u' = 0.01*(u_source - u)"; separate several by ';'.</summary>
    public AveragedCoupling Couple(string coupling) => Averaging.Gamma(Rhythm, Perturbation.Coupling(Model, coupling), Grid);

    /// <summary>The same for a target that is sped up to turn at this ratio to its source.</summary>
    internal AveragedCoupling Couple(string coupling, Ratio ratio) =>
        Averaging.Gamma(Rhythm, Perturbation.Coupling(Model, coupling), Grid, ratio);

    /// <summary>The first-order change of ω for terms added to the rates, such as "u' = 0.01".</summary>
    public double FrequencyShift(string heterogeneity) =>
        Averaging.Shift(Rhythm, Perturbation.Heterogeneity(Model, heterogeneity));
}

/// <summary>What a model's state is, which decides its adjoint.</summary>
public enum SystemKind
{
    Smooth,

    /// <summary>The cycle meets resets, or switches of the rates.</summary>
    Hybrid,
    Delay,

    /// <summary>Reaction and diffusion. A variable's cycle is its value at one point, and its Z is for uniform input.</summary>
    Pattern,
}

/// <summary>A variable and its Z, just before and just after an event at some phase.</summary>
public sealed record Jump
{
    internal Jump(double phase, string variable, double before, double after, double zBefore, double zAfter) =>
        (Phase, Variable, Before, After, ZBefore, ZAfter) = (phase, variable, before, after, zBefore, zAfter);

    public double Phase { get; }

    public string Variable { get; }

    public double Before { get; }

    public double After { get; }

    public double ZBefore { get; }

    public double ZAfter { get; }
}

/// <summary>One variable against phase.</summary>
public sealed record ReducedVariable
{
    internal ReducedVariable(string name, PeriodicCurve cycle, PeriodicCurve z) => (Name, Cycle, Z) = (name, cycle, z);

    /// <summary>As the model spells it.</summary>
    public string Name { get; }

    /// <summary>Its value on the cycle. An angle that rotates is given within its first turn.</summary>
    public PeriodicCurve Cycle { get; }

    /// <summary>The phase advance per unit of a small kick to it, in radians.</summary>
    public PeriodicCurve Z { get; }
}

/// <summary>The response to a kick of one size.</summary>
public sealed record KickResponse
{
    internal KickResponse(string variable, double size, ImmutableArray<double> shift, IReadOnlyList<Warning> warnings) =>
        (Variable, Size, Shift, Warnings) = (variable, size, shift, warnings);

    /// <summary>The variable that is moved.</summary>
    public string Variable { get; }

    /// <summary>How far.</summary>
    public double Size { get; }

    /// <summary>The advance in [−π, π) for a kick at phase 2πi/n; NaN where the state does not return to the cycle.</summary>
    public ImmutableArray<double> Shift { get; }

    /// <summary>What limits the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}

/// <summary>A coupling averaged over the cycle.</summary>
public sealed record AveragedCoupling
{
    internal AveragedCoupling(PeriodicCurve gamma, double error, IReadOnlyList<Warning> warnings) =>
        (Gamma, Error, Warnings) = (gamma, error, warnings);

    /// <summary>Γ against θ_target − θ_source, with its mean.</summary>
    public PeriodicCurve Gamma { get; }

    /// <summary>The change that the last refinement of the average made, as a share of Γ's largest size.</summary>
    public double Error { get; }

    /// <summary>What limits the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}
