using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Collective;

/// <summary>A collective phase model in the place of equations, so that it can be simulated and validated like them.</summary>
internal sealed class CollectiveRhythm(CollectivePhase collective) : Rhythm
{
    public override SystemKind Kind => SystemKind.Smooth;

    public override double Period => Math.Tau / collective.Omega;

    public override Scales Scales { get; } = new([1], [1], [false]);

    public override Findings Findings { get; } =
        new(collective.Exponent is { } exponent ? [exponent] : [], 0, 0, 0, "that of the collective phase");

    public override int StepsPerPeriod => collective.Z.Count;

    public override bool HasFullDynamics => false;

    /// <summary>Its one variable is both the waveform and the input, and takes their name where they share one.</summary>
    public static OdeModel ModelFor(CollectivePhase collective, string waveform) =>
        OdeModel.FromFunction("the collective phase", (_, _, rates) => rates.Clear(),
            [(waveform == collective.Variable ? waveform : "collective", 0)]);

    public override void State(double phase, Span<double> state) => state[0] = collective.Waveform.At(phase);

    public override void Z(double phase, Span<double> z) => z[0] = collective.Z.At(phase);

    public override double[] Mesh() => [0];

    public override (double[] Values, double Error) Average(Perturbation terms, int grid) =>
        throw new InputException("A collective phase model has no Γ, so it cannot be coupled. Give the model itself.");
}
