using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Collective;

/// <summary>
/// The travelling wave of ∂f/∂t = −∂θ[(∫ Γ(θ − θ′) f(θ′) dθ′) f] + D ∂θ²f, with its adjoint. With f = Σ f_m e^(imθ) / 2π, a frame
/// that turns at the rate ν has f_m′ = −im (Σ Γ_l f_l f_(m−l) − ν f_m) − D m² f_m. A state is f_1, f_2, … as pairs of reals.
/// </summary>
internal sealed class PhaseDensity
{
    private const double StepTolerance = 1e-8;

    /// <summary>In units of the fastest rate: a wave that no longer changes.</summary>
    private const double Steady = 1e-9;

    /// <summary>A smaller |f_1| is no rhythm, and a last mode below this is resolved.</summary>
    private const double Incoherent = 1e-3, Resolved = 1e-6;

    private const int MostSteps = 3000;

    private readonly Complex[] _gamma;
    private readonly double _diffusion;
    private readonly double[] _state, _adjoint = [];

    /// <param name="gamma">Γ_0, Γ_1, …: as many as the modes to keep.</param>
    /// <param name="diffusion">D.</param>
    /// <param name="budget">Bounds the effort.</param>
    /// <exception cref="UnanswerableException">The population has no steady rhythm.</exception>
    public PhaseDensity(Complex[] gamma, double diffusion, Budget budget)
    {
        (_gamma, _diffusion) = (gamma, diffusion);
        int size = 2 * (gamma.Length - 1);
        double fastest = diffusion + gamma.Skip(1).Max(mode => mode.Magnitude);

        // A bunch that the modes resolve, in the frame that keeps f_1 real.
        double[] start =
            [.. Enumerable.Range(0, size).Select(k => k % 2 == 0 ? Math.Pow(Resolved / 100, Math.Pow((k + 2.0) / size, 2)) : 0)];
        double[] ones = [.. start.Select(_ => 1.0)];
        var solver = new DelegateSystem(ones, (_, state, rates) => Rates(state, Turning(state), rates))
            .From(start, StepTolerance);
        for (int step = 0; solver.Rates.Max(Math.Abs) > Steady * fastest && solver.State[0] > Incoherent; step++)
        {
            if (step == MostSteps || Mode(solver.State, size / 2).Magnitude > Incoherent
                || !budget.Step(solver, double.PositiveInfinity))
            {
                break;
            }
        }

        _state = solver.State;
        IsResolved = Mode(_state, size / 2).Magnitude < Resolved;
        if (!IsResolved)
            return;
        if (!(_state[0] > Incoherent) || solver.Rates.Max(Math.Abs) > Steady * fastest)
        {
            throw new UnanswerableException("The population does not lock into one steady rhythm: it spreads out, splits into "
                + "clusters or keeps changing, so it has no collective phase. Strengthen the coupling, or weaken the noise.");
        }

        // The adjoint u solves Aᵀu = 0 with u·v = 1, where v is the change of the state as the wave moves on.
        FrequencyShift = Turning(_state);
        double[] moving = Transported(0, 1), jacobian = new double[size * size];
        new DelegateSystem(ones, (_, state, rates) => Rates(state, FrequencyShift, rates)).Jacobian(0, _state, jacobian);
        _adjoint = LuFactors.Solve((i, j) => jacobian[j * size + i] / fastest + moving[i] * moving[j], moving);

        // The eigenvalue nearest 0 is that of the wave's own phase.
        Exponent = Matrix<double>.Build.DenseOfRowMajor(size, size, jacobian).Evd(Symmetricity.Asymmetric).EigenValues
            .OrderBy(value => value.Magnitude).Skip(1).Max(value => value.Real);
    }

    /// <summary>Whether the modes were enough. Nothing else holds otherwise.</summary>
    public bool IsResolved { get; }

    /// <summary>Ω − ω.</summary>
    public double FrequencyShift { get; }

    /// <summary>The slowest rate at which the density returns to the wave; negative.</summary>
    public double Exponent { get; }

    public Complex Mode(int m) => Mode(_state, m);

    /// <summary>The wave's advance when each phase moves by e^(ilθ), for l of 0 or more: u·δf with δf = −∂θ(e^(ilθ) f).</summary>
    public Complex Gain(int l) =>
        l == 0 ? 1 : new Complex(Vectors.Dot(_adjoint, Transported(l, 1)),
            Vectors.Dot(_adjoint, Transported(l, -Complex.ImaginaryOne)));

    private static Complex Mode(ReadOnlySpan<double> state, int m) => m == 0 ? 1
        : 2 * Math.Abs(m) > state.Length ? 0
        : new Complex(state[2 * Math.Abs(m) - 2], Math.Sign(m) * state[2 * Math.Abs(m) - 1]);

    /// <summary>δf when each phase moves by the real part of c e^(ilθ).</summary>
    private double[] Transported(int l, Complex c) =>
    [
        .. Enumerable.Range(1, _state.Length / 2)
            .Select(m => new Complex(0, -m) * (c * Mode(m - l) + Complex.Conjugate(c) * Mode(m + l)) / 2)
            .SelectMany(change => new[] { change.Real, change.Imaginary }),
    ];

    private double Turning(ReadOnlySpan<double> state) => (Flux(state, 1) / Mode(state, 1)).Real;

    private Complex Flux(ReadOnlySpan<double> state, int m)
    {
        var sum = _gamma[0] * Mode(state, m);
        for (int l = 1; l < _gamma.Length; l++)
        {
            var velocity = _gamma[l] * Mode(state, l);
            sum += velocity * Mode(state, m - l) + Complex.Conjugate(velocity) * Mode(state, m + l);
        }

        return sum;
    }

    private void Rates(ReadOnlySpan<double> state, double turning, Span<double> rates)
    {
        for (int m = 1; m < _gamma.Length; m++)
        {
            var rate = new Complex(0, -m) * (Flux(state, m) - turning * Mode(state, m)) - _diffusion * m * m * Mode(state, m);
            (rates[2 * m - 2], rates[2 * m - 1]) = (rate.Real, rate.Imaginary);
        }
    }
}
